namespace SteinPi;

/// <summary>What weighing found, apart from its weights.</summary>
public readonly record struct WeighingReport
{
    /// <summary>The kernel Stein discrepancy of the weighted draws. NaN for calibrated weights on too many to measure.</summary>
    public double Ksd { get; internal init; }

    /// <summary>The certificate: no weights on these draws have a KSD below <c>Ksd·(1 − Gap)</c>. NaN where the KSD is.</summary>
    public double Gap { get; internal init; }

    /// <summary>How the call ended.</summary>
    public SteinStatus Status { get; internal init; }

    /// <summary>The method that found the weights.</summary>
    public WeighingMode Mode { get; internal init; }

    /// <summary>How many of the draws differ.</summary>
    public int Distinct { get; internal init; }

    /// <summary>How many weights are positive.</summary>
    public int Support { get; internal init; }
}
