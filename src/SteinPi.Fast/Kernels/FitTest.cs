namespace SteinPi;

/// <summary>The outcome of a test that draws come from the distribution that their scores describe.</summary>
public readonly record struct FitTest
{
    /// <summary>The chance of so large a discrepancy if they do, from 0.0001 to 1. A small one is evidence of bias.</summary>
    public double PValue { get; init; }

    /// <summary>The kernel Stein discrepancy of the draws.</summary>
    public double Ksd { get; init; }

    /// <summary>
    /// Whether the p-value may mislead, because the chains move too slowly for their length or one stretch of them, such as burn-in,
    /// outweighs the rest. The workspace's warnings say which.
    /// </summary>
    public bool IsUnreliable { get; init; }
}
