namespace SteinPi;

/// <summary>What thinning found, apart from its picks.</summary>
public readonly record struct ThinningReport
{
    /// <summary>The kernel Stein discrepancy of the picks, equally weighted. NaN for representative picks without scores.</summary>
    public double Ksd { get; internal init; }

    /// <summary>How many of the draws differ.</summary>
    public int Distinct { get; internal init; }
}
