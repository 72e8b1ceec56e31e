namespace SteinPi;

/// <summary>The settings of thinning.</summary>
public sealed record ThinOptions : SteinOptions
{
    /// <summary>Whether to pick each state at most once. By default a state may be picked again, which gives it more weight.</summary>
    public bool Distinct { get; init; }

    /// <summary>Set this for regularised thinning, which gets the proportions of separated modes right. It needs log densities.</summary>
    public Regularization? Regularization { get; init; }
}
