namespace SteinPi;

/// <summary>How the chains' draws become an approximation to the target.</summary>
public enum SampleMethod
{
    /// <summary>The weights that minimise the kernel Stein discrepancy.</summary>
    Weights,

    /// <summary>A few equally weighted draws, picked by Stein thinning.</summary>
    Thin,

    /// <summary>Every draw, equally weighted. This is biased unless the chains run on <see cref="Invariant.P"/>.</summary>
    None,

    /// <summary>Self-normalised importance weights, in proportion to p/π.</summary>
    Importance,

    /// <summary>The importance weights, moved as little as makes Stein's identities hold. It takes linear time.</summary>
    Calibrated,
}
