using System.Numerics.Tensors;
using System.Runtime.CompilerServices;
using SteinPi.Numerics;

namespace SteinPi.Thinning;

/// <summary>Two views of weighted points: u, with each column standardised, and z = L⁻¹·u, which is also uncorrelated.</summary>
internal readonly struct Standardization
{
    /// <summary>L·Lᵀ is the correlation matrix with this on its diagonal, so that constant and collinear columns do no harm.</summary>
    public const double Ridge = 1e-8;

    private const int RowsInBatch = 2048;

    private readonly Block<double> _center;
    private readonly Block<double> _inverseDeviations;

    /// <param name="context">Its arena holds the result.</param>
    /// <param name="states">The points and their weights.</param>
    public Standardization(Context context, in WeightedStates states)
    {
        int d = states.Dimension;
        (_center, _inverseDeviations) = (context.Arena.Take<double>(d), context.Arena.Take<double>(d));
        Factor = Matrix<double>.Take(context.Arena, d, d);
        FitColumns(context, states);
        FitCorrelations(context, states);
    }

    /// <summary>L.</summary>
    public Matrix<double> Factor { get; }

    /// <summary>One coordinate of u.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Apply(double value, int column) => (value - _center[column]) * _inverseDeviations[column];

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void FitColumns(Context context, in WeightedStates states)
    {
        // Offsets from the heaviest point are exactly zero in a constant column, and lose nothing to a distant origin.
        ReadOnlySpan<double> origin = states.Point(TensorPrimitives.IndexOfMax(states.Weights));
        Span<double> center = _center, variances = _inverseDeviations;
        center.Clear();
        variances.Clear();
        for (int state = 0; state < states.Count; state++)
        {
            ReadOnlySpan<double> point = states.Point(state);
            for (int k = 0; k < center.Length; k++)
            {
                center[k] += states.Weights[state] * (point[k] - origin[k]);
            }
        }

        Vectors.AddScaled(1, origin, center);
        context.ThrowIfCancelled();
        for (int state = 0; state < states.Count; state++)
        {
            ReadOnlySpan<double> point = states.Point(state);
            for (int k = 0; k < center.Length; k++)
            {
                variances[k] += states.Weights[state] * (point[k] - center[k]) * (point[k] - center[k]);
            }
        }

        for (int k = 0; k < center.Length; k++)
        {
            _inverseDeviations[k] = !double.IsFinite(variances[k])
                ? throw new ArgumentException($"The variance of column {k} of the points overflows. Rescale it.")
                : variances[k] > 0 ? 1 / Math.Sqrt(variances[k]) : 0;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void FitCorrelations(Context context, in WeightedStates states)
    {
        using Arena.Scope scope = context.Arena.Open();
        int d = states.Dimension;
        var batch = Matrix<double>.Take(context.Arena, d, Math.Min(RowsInBatch, states.Count));
        for (int first = 0; first < states.Count; first += RowsInBatch)
        {
            int count = Math.Min(RowsInBatch, states.Count - first);
            for (int i = 0; i < count; i++)
            {
                ReadOnlySpan<double> point = states.Point(first + i);
                Span<double> scaled = batch.Column(i);
                double root = Math.Sqrt(states.Weights[first + i]);
                for (int k = 0; k < d; k++)
                {
                    scaled[k] = root > 0 ? root * Apply(point[k], k) : 0;
                }
            }

            Dense.RankUpdate<double>(context, 1, batch.Slice(0, 0, d, count), first == 0 ? 0 : 1, Factor);
        }

        for (int k = 0; k < d; k++)
        {
            Factor[k, k] += Ridge;
        }

        if (!Dense.Cholesky(context, Factor).Succeeded)
        {
            throw new InvalidOperationException("Internal error: a correlation matrix with a ridge is not positive definite.");
        }
    }
}
