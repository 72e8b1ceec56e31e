using System.ComponentModel;
using SteinPi.Numerics;

namespace SteinPi;

/// <summary>A family of Stein kernels, built on the inverse multiquadric (1 + δᵀAδ)^(−β). A <see cref="Geometry"/> supplies A.</summary>
[TypeConverter(typeof(SettingText<SteinKernel>))]
public sealed record SteinKernel
{
    private SteinKernel(int? order, double beta, Diffusion? diffusion)
    {
        if (!(beta is > 0 and < 1))
        {
            throw new ArgumentOutOfRangeException(nameof(beta), $"beta must lie strictly between 0 and 1, not {beta}.");
        }

        (Order, Beta, Diffusion) = (order, beta, diffusion);
    }

    /// <summary>The order of a KGM kernel; null for the others.</summary>
    public int? Order { get; }

    /// <summary>The exponent β.</summary>
    public double Beta { get; }

    internal Diffusion? Diffusion { get; }

    /// <summary>The Langevin–Stein kernel, which controls weak convergence.</summary>
    /// <param name="beta">The exponent, in (0, 1). One half is the fastest.</param>
    public static SteinKernel Langevin(double beta = 0.5) => new(null, beta, null);

    /// <summary>The KGM–Stein kernel, which also controls moments up to its order.</summary>
    /// <param name="order">At least 1.</param>
    /// <param name="beta">The exponent, in (0, 1). One half is the fastest.</param>
    public static SteinKernel Kgm(int order = 3, double beta = 0.5) => new(Require.Positive(order), beta, null);

    /// <summary>The Riemann–Stein kernel. A pair costs O(d²) rather than O(d).</summary>
    /// <param name="diffusion">The matrix M(x), in the draws' own coordinates. The geometry then sets only the distance.</param>
    /// <param name="beta">The exponent, in (0, 1). One half is the fastest.</param>
    public static SteinKernel Riemann(Diffusion diffusion, double beta = 0.5) =>
        new(null, beta, diffusion ?? throw new ArgumentNullException(nameof(diffusion)));

    /// <summary>The kernel's name, such as <c>KGM3</c>.</summary>
    public override string ToString() => Diffusion is not null ? "Riemann" : Order is { } order ? $"KGM{order}" : "Langevin";
}
