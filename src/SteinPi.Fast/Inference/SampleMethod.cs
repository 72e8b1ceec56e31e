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

    /// <summary>In options, <see cref="Weights"/> where they repay their time, and otherwise <see cref="Calibrated"/>.</summary>
    Auto,
}

/// <summary>How much work a run does, and how it chooses the settings that its options leave open.</summary>
public enum SamplePreset
{
    /// <summary>The paper's pipeline, on chains of a fixed length.</summary>
    Default,

    /// <summary>See <see cref="SampleOptions.Quick"/>.</summary>
    Quick,

    /// <summary>
    /// The paper's own warm-up, with no fallback. <see cref="SampleOptions.Published"/> gives it with the paper's settings.
    /// </summary>
    Published,
}
