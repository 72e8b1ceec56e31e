namespace SteinPi;

/// <summary>How thinning chooses its draws.</summary>
public enum ThinningMethod
{
    /// <summary>The paper's Algorithm 3: each pick in turn lowers the discrepancy most. The fastest.</summary>
    Greedy,

    /// <summary>The greedy picks, then exchanged for other draws while that lowers the discrepancy. The lowest discrepancy.</summary>
    Swap,

    /// <summary><see cref="Swap"/> with added Stein terms for each coordinate's mean and variance.</summary>
    Moments,

    /// <summary>
    /// Picks that match the calibrated weights, in each coordinate and jointly, or the draws themselves if they have no scores. The
    /// choice wherever picks stand in for the posterior. It needs all the draws at once.
    /// </summary>
    Representative,
}
