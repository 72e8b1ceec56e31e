namespace SteinPi;

/// <summary>What weighing by a given Gram matrix found, apart from its weights.</summary>
public readonly record struct GramWeighingReport
{
    /// <summary>wᵀKw − 2·zᵀw. Without z it is the squared discrepancy.</summary>
    public double Objective { get; internal init; }

    /// <summary>The certificate: no weights have an objective below <c>Objective − 2·Gap·max(wᵀKw, |zᵀw|)</c>.</summary>
    /// <remarks>With g = K·w − z it is (wᵀg − min g) / max(wᵀKw, |zᵀw|), which without z is the gap of weighed draws.</remarks>
    public double Gap { get; internal init; }

    /// <summary>How the call ended.</summary>
    public SteinStatus Status { get; internal init; }

    /// <summary>How many weights are positive.</summary>
    public int Support { get; internal init; }
}
