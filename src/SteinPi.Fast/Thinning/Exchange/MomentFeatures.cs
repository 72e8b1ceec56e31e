using System.Runtime.CompilerServices;
using SteinPi.Numerics;

namespace SteinPi.Thinning;

/// <summary>
/// Two features for each coordinate that have mean zero under P. With the draws' mean c, covariance C and deviations σ, y = (x − c)/σ
/// and h = C·s/σ, they are h and (y·h + 1)/2. For a Gaussian their means over the picks are the errors in its mean and deviation.
/// </summary>
internal struct MomentFeatures(Arena arena, int dimension)
{
    // Of the kernel's size. On PosteriorDB, more costs the discrepancy and quantiles, and less costs the standard deviations.
    private const double Share = 0.3;
    private const int MostRowsInFit = 1 << 13;

    private readonly Block<double> _center = arena.Take<double>(dimension);
    private readonly Block<double> _deviations = arena.Take<double>(dimension);

    // C/σ, row by row.
    private readonly Block<double> _scoreMap = arena.Take<double>((long)dimension * dimension);
    private double _weight;

    public readonly int Count => 2 * dimension;

    /// <summary>Takes c and C from the draws without their burn-in, and the features' weight from the greedy picks.</summary>
    public void Fit(Context context, DrawsView draws, DrawsView picks, ReadOnlySpan<double> diagonalOfPicks)
    {
        using Arena.Scope scope = context.Arena.Open();
        var sample = new RowStore(context.Arena, Math.Min(draws.Count, MostRowsInFit), dimension);
        for (int i = 0; i < sample.Capacity; i++)
        {
            sample.Set(i, draws, (int)((long)i * draws.Count / sample.Capacity), i);
        }

        ReadOnlySpan<double> points = BurnIn.Trim(context, sample.All).Points;
        Moments.Mean(context, points, dimension).Span.CopyTo(_center);
        Moments.Covariance(context, points, _center).Span.CopyTo(_scoreMap);
        for (int k = 0; k < dimension; k++)
        {
            // A constant column is left with constant features, which change no choice.
            _deviations[k] = _scoreMap[k * dimension + k] is var variance and > 0 ? Math.Sqrt(variance) : 1;
            Vectors.Scale(1 / _deviations[k], _scoreMap.Row(k, dimension));
        }

        Span<double> mapped = context.Arena.Take<double>(dimension);
        double kernel = 0, features = 0;
        for (int pick = 0; pick < picks.Count; pick++)
        {
            SmallMatrix.Multiply(_scoreMap, picks.Score(pick), mapped);
            (kernel, features) = (kernel + diagonalOfPicks[pick], features + Vectors.Dot(mapped, mapped));
        }

        // A few picks at the mode have no scores to speak of, where d is typical.
        _weight = Math.Sqrt(Share * kernel / Math.Max(features, 0.5 * dimension * picks.Count));
    }

    /// <summary>Fills in the features of points that were packed from these rows, or from all if none is named.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public readonly void Evaluate(DrawsView draws, ReadOnlySpan<int> rows, in FeaturedPoints points)
    {
        for (int i = 0; i < points.Count; i++)
        {
            int row = rows.IsEmpty ? i : rows[i];
            ReadOnlySpan<double> point = draws.Point(row), score = draws.Score(row);
            for (int k = 0; k < dimension; k++)
            {
                double h = Vectors.Dot(_scoreMap.Row(k, dimension), score), y = (point[k] - _center[k]) / _deviations[k];
                points.Feature(2 * k)[i] = _weight * h;
                points.Feature(2 * k + 1)[i] = _weight * (y * h + 1) / 2;
            }
        }
    }
}
