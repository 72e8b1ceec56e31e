using System.Text.Json.Serialization;

namespace SteinPi;

/// <summary>The outcome of an inference: what ran, and why. A figure is NaN if it was not computed.</summary>
[JsonNumberHandling(JsonNumberHandling.AllowNamedFloatingPointLiterals)]
public readonly record struct SamplingReport
{
    /// <summary>How the call ended. It is out of time, or interrupted, if any phase was cut short.</summary>
    public SteinStatus Status { get; init; }

    /// <summary>Where the draws came from. In an update, whether the earlier ones were reweighed or moved, or the fit is fresh.</summary>
    public DrawSource Source { get; init; }

    /// <summary>What was done with them; never <see cref="SampleMethod.Auto"/>.</summary>
    public SampleMethod Method { get; init; }

    /// <summary>How the picks were made, if the method is <see cref="SampleMethod.Thin"/>.</summary>
    public ThinningMethod? ThinningMethod { get; init; }

    /// <summary>What the run found on its way. They include everything that the clock decided.</summary>
    public Reasons Reasons { get; init; }

    /// <summary>The chains, or the independent groups, that the draws fall into.</summary>
    public int Chains { get; init; }

    /// <summary>
    /// Whether the target took many points at once: a model in SIMD lanes, or through <see cref="Target.TryLogDensities"/>.
    /// </summary>
    /// <remarks>False with no <see cref="LaneObstacle"/> means that the chains were too few for that to be quicker.</remarks>
    public bool RanInLanes { get; init; }

    /// <summary>
    /// What kept a model out of SIMD lanes, with the line of its code where the program has symbols. Null if nothing did.
    /// </summary>
    public string? LaneObstacle { get; init; }

    /// <summary>The kernel Stein discrepancy of the result. A quick fit does not measure it.</summary>
    public double Ksd { get; init; }

    /// <summary>That of the equally weighted chains, under the same kernel; of an even subsample above 50,000 or 2²⁴/d draws.</summary>
    /// <remarks>With <see cref="SampleMethod.Calibrated"/> the subsample has at most 10,000.</remarks>
    public double RawKsd { get; init; }

    /// <summary>The certificate of optimised weights; null for the other methods.</summary>
    public double? Gap { get; init; }

    /// <summary>The sampler that took the draws. It is <see cref="SamplerKind.Auto"/> only if they needed none.</summary>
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
