using SteinPi.Numerics;

namespace SteinPi;

/// <summary>
/// Settings of regularised thinning (Bénard, Staber and Da Veiga, 2023). Pick t minimises the greedy objective plus
/// Σₐ max(0, ∂²ₐ log p) − λ·t·log p. The first term keeps picks off saddles, and the second favours the heavier modes.
/// </summary>
/// <remarks>With neither <see cref="Target"/> nor <see cref="Laplacians"/>, the first term is left out, with a warning.</remarks>
public sealed record Regularization
{
    /// <summary>λ. By default 1/m for m picks.</summary>
    public double? Strength { get; init => field = value is { } strength ? Require.Positive(strength, nameof(Strength)) : null; }

    /// <summary>Supplies the second derivatives, at d Hessian-vector products a state, and log p if the draws lack it.</summary>
    public Target? Target { get; init; }

    /// <summary>
    /// Σₐ max(0, ∂²ₐ log p) for each draw, used in place of the target's. The derivatives are along the geometry's coordinates
    /// z = L⁻¹(x − c), which are the draws' own if the geometry does not standardise.
    /// </summary>
    public ReadOnlyMemory<double> Laplacians { get; init; }
}
