using System.Text.Json.Serialization;
using SteinPi.Sampling;

namespace SteinPi;

/// <summary>
/// What a run learnt and where its chains ended. Give it to a later run on the same or a similar target to skip warm-up.
/// It never changes, so any number of runs may share it.
/// </summary>
[JsonConverter(typeof(Converter))]
public sealed partial class Adaptation
{
    private const int HeaderLength = 6;

    // The parts of the metric are as Metric has them.
    private readonly double[] _mean, _axes, _stretches, _hierarchies, _positions;
    private double[]? _preconditioner;

    /// <summary>Reads what <c>Pack</c> wrote.</summary>
    internal Adaptation(int dimension, ReadOnlySpan<double> packed)
    {
        (StepSize, Sampler, Moves) = (packed[0], (SamplerKind)packed[1], (int)packed[2]);
        int axes = HeaderLength + dimension, stretches = axes + (int)packed[3], hierarchies = stretches + (int)packed[4];
        int positions = hierarchies + (int)packed[5];
        (_mean, _axes) = ([.. packed[HeaderLength..axes]], [.. packed[axes..stretches]]);
        (_stretches, _hierarchies) = ([.. packed[stretches..hierarchies]], [.. packed[hierarchies..positions]]);
        _positions = [.. packed[positions..]];
    }

    /// <summary>The number d of unconstrained coordinates.</summary>
    public int Dimension => _mean.Length;

    /// <summary>The sampler that was tuned, which <see cref="SamplerKind.Auto"/> goes on with.</summary>
    public SamplerKind Sampler { get; }

    /// <summary>h, in the proposal N(x + ½h²·C·∇log π, h²·C). That is also one leapfrog step of NUTS.</summary>
    public double StepSize { get; }

    /// <summary>The preconditioner: a row-major d × d matrix R with C = RᵀR.</summary>
    /// <remarks>
    /// A diagonal or low-rank one is written out in full when this is first read. Where NUTS has straightened a funnel, it
    /// is the preconditioner at the funnel's typical scale.
    /// </remarks>
    public ReadOnlySpan<double> Preconditioner => IsDense ? _axes : _preconditioner ??= Metric.InFull(_axes, _stretches);

    /// <summary>The last point of each chain, a row each.</summary>
    public ReadOnlySpan<double> Positions => _positions;

    /// <inheritdoc cref="Dynamics.Moves"/>
    internal int Moves { get; }

    internal bool IsDense => _axes.Length == (long)Dimension * Dimension;

    internal static void Pack(in Sampler sampler, List<double> packed)
    {
        (Dynamics dynamics, Metric metric) = (sampler.Dynamics, sampler.Dynamics.Metric);
        packed.Clear();
        packed.AddRange(sampler.Ensemble.StepSize, (int)dynamics.Sampler, dynamics.Moves);
        packed.AddRange(metric.Base.Axes.Length, metric.Stretches.Length, metric.Decentering.Values.Length);
        packed.AddRange(metric.Base.Mean.Span);
        packed.AddRange(metric.Base.Axes.Span);
        packed.AddRange(metric.Stretches);
        packed.AddRange(metric.Decentering.Values);
        foreach (ref Chain chain in sampler.Ensemble.Chains.Span)
        {
            packed.AddRange(chain.Current.Point.Span);
        }
    }

    internal void Pack(List<double> packed)
    {
        packed.Clear();
        packed.AddRange(StepSize, (int)Sampler, Moves, _axes.Length, _stretches.Length, _hierarchies.Length);
        foreach (double[] part in (ReadOnlySpan<double[]>)[_mean, _axes, _stretches, _hierarchies, _positions])
        {
            packed.AddRange(part.AsSpan());
        }
    }

    internal void Restore(Ensemble ensemble, in Dynamics dynamics)
    {
        Metric metric = dynamics.Metric;
        ensemble.SetStepSize(StepSize);
        ensemble.MoveTo(Positions);
        _mean.CopyTo(metric.Base.Mean.Span);
        (metric.IsDense ? Preconditioner : _axes).CopyTo(metric.Base.Axes);
        metric.SetStretches(metric.IsDense ? [] : _stretches);
        while (dynamics.IsNuts && metric.Decentering.Values.Length is var done && done < _hierarchies.Length)
        {
            metric.Decentering.Add(new(_hierarchies.AsSpan(done)));
        }
    }
}
