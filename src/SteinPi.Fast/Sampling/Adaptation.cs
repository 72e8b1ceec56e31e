using SteinPi.Sampling;
using SteinPi.Targets;

namespace SteinPi;

/// <summary>
/// What a run learnt and where its chains ended. Give it to a later run on the same or a similar target to skip warm-up.
/// It never changes, so any number of runs may share it.
/// </summary>
public sealed class Adaptation
{
    // The step size, the mean and axes of the approximation, then the chains' positions.
    private readonly double[] _packed;

    internal Adaptation(int dimension, ReadOnlySpan<double> packed) => (Dimension, _packed) = (dimension, packed.ToArray());

    /// <summary>The number d of unconstrained coordinates.</summary>
    public int Dimension { get; }

    /// <summary>h, in the proposal N(x + ½h²·C·∇log π, h²·C).</summary>
    public double StepSize => _packed[0];

    /// <summary>The preconditioner: a row-major d × d matrix R with C = RᵀR.</summary>
    public ReadOnlySpan<double> Preconditioner => _packed.AsSpan(1 + Dimension, Dimension * Dimension);

    /// <summary>The last point of each chain, a row each.</summary>
    public ReadOnlySpan<double> Positions => _packed.AsSpan(1 + Dimension + Dimension * Dimension);

    internal static void Pack(in Sampler sampler, List<double> packed)
    {
        packed.Clear();
        packed.Add(sampler.Ensemble.StepSize);
        packed.AddRange(sampler.Approximation.Mean.Span);
        packed.AddRange(sampler.Approximation.Axes.Span);
        foreach (ref Chain chain in sampler.Ensemble.Chains.Span)
        {
            packed.AddRange(chain.Current.Point.Span);
        }
    }

    internal void Restore(Ensemble ensemble, Gaussian approximation)
    {
        ensemble.SetStepSize(StepSize);
        ensemble.MoveTo(Positions);
        _packed.AsSpan(1, Dimension).CopyTo(approximation.Mean);
        Preconditioner.CopyTo(approximation.Axes);
    }
}
