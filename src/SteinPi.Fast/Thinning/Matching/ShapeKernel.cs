using System.Runtime.CompilerServices;
using SteinPi.Numerics;

namespace SteinPi.Thinning;

/// <summary>
/// The kernel under which picks match a distribution. In the coordinates of <see cref="Standardization"/>, and with g(u) = u + Tails·u³,
/// it is Σⱼ [g(min(uⱼ, u′ⱼ)) + Means·uⱼu′ⱼ + Variances·uⱼ²u′ⱼ²] + Covariances·(z·z′)² − Energy·‖z − z′‖.
/// </summary>
/// <remarks>
/// The minima give ∫(F − F′)²·dg between the marginal distribution functions. g stresses the tails, where a small error in F is a large
/// one in a quantile. The last term gives the joint energy distance.
/// </remarks>
internal readonly struct ShapeKernel(int dimension)
{
    public const double Means = 0.8;
    public const double Variances = 0.25;

    private const double Tails = 0.3;

    public double Covariances { get; } = 0.1 / Math.Sqrt(dimension);

    public double Energy { get; } = 0.1 * Math.Sqrt(dimension);

    /// <summary>g(u).</summary>
    public static double Stretch(double u) => u * (1 + Tails * u * u);

    /// <summary>Adds one coordinate's terms to a sum.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static TVector AddMarginal<TSimd, TVector>(TVector u, TVector other, TVector sum)
        where TSimd : struct, ISimd<TVector, double>
        where TVector : struct
    {
        TVector product = TSimd.Multiply(u, other);
        TVector factor = TSimd.MultiplyAdd(product, TSimd.Broadcast(Variances), TSimd.Broadcast(Means));
        TVector least = TSimd.Min(u, other);
        TVector stretch = TSimd.MultiplyAdd(TSimd.Multiply(least, least), TSimd.Broadcast(Tails), TSimd.Broadcast(1));
        return TSimd.MultiplyAdd(least, stretch, TSimd.MultiplyAdd(product, factor, sum));
    }

    /// <summary>‖z − z′‖, from z·z′ and ‖z‖² + ‖z′‖².</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static TVector Distance<TSimd, TVector>(TVector dot, TVector squares)
        where TSimd : struct, ISimd<TVector, double>
        where TVector : struct => TSimd.Sqrt(TSimd.Abs(TSimd.NegatedMultiplyAdd(TSimd.Broadcast(2), dot, squares)));

    /// <summary>Adds the joint terms to the marginal ones.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public TVector AddJoint<TSimd, TVector>(TVector dot, TVector squares, TVector sum)
        where TSimd : struct, ISimd<TVector, double>
        where TVector : struct
    {
        sum = TSimd.MultiplyAdd(TSimd.Multiply(dot, dot), TSimd.Broadcast(Covariances), sum);
        return TSimd.NegatedMultiplyAdd(Distance<TSimd, TVector>(dot, squares), TSimd.Broadcast(Energy), sum);
    }
}
