namespace SteinPi;

/// <summary>How the chains move.</summary>
public enum SamplerKind
{
    /// <summary><see cref="Mala"/> wherever warm-up shows that it mixes, and otherwise <see cref="Nuts"/>.</summary>
    Auto,

    /// <summary>The Metropolis-adjusted Langevin algorithm, as in the paper. A step is one proposal.</summary>
    Mala,

    /// <summary>The no-U-turn sampler. A step costs many gradients, and crosses a posterior that MALA would only creep over.</summary>
    Nuts,

    /// <summary>A population that moves from a wide distribution to the posterior, and so finds distant modes and their masses.</summary>
    Tempered,
}
