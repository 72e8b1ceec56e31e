namespace SteinPi;

/// <summary>Which weights to find.</summary>
public enum WeighingMethod
{
    /// <summary>Those with the least kernel Stein discrepancy: the paper's method. They take at least n² time.</summary>
    Optimal,

    /// <summary>Equal weights, moved as little as makes Stein's identities hold. They take linear time, and give better estimates.</summary>
    Calibrated,
}
