using System.Text.Json.Serialization;

namespace SteinPi;

/// <summary>How an inference went. A figure is NaN if no time was left to compute it.</summary>
[JsonNumberHandling(JsonNumberHandling.AllowNamedFloatingPointLiterals)]
public readonly record struct SamplingReport
{
    /// <summary>How the call ended. It is out of time, or interrupted, if any phase was cut short.</summary>
    public SteinStatus Status { get; init; }

    /// <summary>The kernel Stein discrepancy of the result.</summary>
    public double Ksd { get; init; }

    /// <summary>That of the equally weighted chains, under the same kernel; of an even subsample above 50,000 or 2²⁴/d draws.</summary>
    /// <remarks>With <see cref="SampleMethod.Calibrated"/> the subsample has at most 10,000.</remarks>
    public double RawKsd { get; init; }

    /// <summary>The certificate of optimised weights; null for the other methods.</summary>
    public double? Gap { get; init; }

    /// <summary>The sampler that took the draws; never <see cref="SamplerKind.Auto"/>.</summary>
    public SamplerKind Sampler { get; init; }

    /// <summary>The distribution that the chains ran on.</summary>
    public Invariant Invariant { get; init; }

    /// <summary>The evaluations of the gradient, warm-up included. A Hessian-vector product counts as two.</summary>
    public long Gradients { get; init; }

    /// <summary>The trajectories of NUTS after warm-up that ended where no step was short enough. Zero for MALA.</summary>
    public long Divergences { get; init; }

    /// <summary>The steps of each chain after warm-up: as many as were asked for, unless sampling was cut short.</summary>
    public int Steps { get; init; }

    /// <summary>The part of the proposals after warm-up that was accepted.</summary>
    public double AcceptanceRate { get; init; }

    /// <summary>The proposals after warm-up that were rejected because the density or its gradient was not finite.</summary>
    public long NonFiniteRejections { get; init; }

    /// <summary>The largest rank-normalised split R-hat of any constrained value.</summary>
    public double MaxRHat { get; init; }

    /// <summary>
    /// The smallest bulk effective sample size of any constrained value. It describes the chains, not the weighted result.
    /// </summary>
    public double MinEss { get; init; }

    /// <summary>1/Σw²: roughly how many draws carry the result.</summary>
    public double EffectiveSupport { get; init; }
}
