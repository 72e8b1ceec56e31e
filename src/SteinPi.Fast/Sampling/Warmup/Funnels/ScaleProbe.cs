using System.Runtime.CompilerServices;
using SteinPi.Numerics;
using SteinPi.Targets;

namespace SteinPi.Sampling;

/// <summary>
/// Nudges a log scale at a few draws. A member's score changes in proportion to its prior's part alone, −A·E·(x − a), so the changes
/// give A and a free of noise, as a deep neck needs them. The scores of coordinates outside the hierarchy do not change.
/// </summary>
internal readonly struct ScaleProbe(Arena arena, Columns columns)
{
    public const int Draws = 64;

    // The most members that vote on the next location, and the least mean part of their misfit that it must explain.
    private const int MostVoters = 32;
    private const double LeastVote = 0.08;

    // Parts of the variance of a prior's score: one that is as good as none, and the most that a member may leave unexplained.
    private const double NoMisfit = 1e-6;
    private const double LargestMisfit = 0.5;

    // Rows of Draws values: the coordinates and their priors' scores over E, each less its mean and what the locations explain.
    private readonly Block<double> _values = arena.Take<double>(columns.Dimension * Draws);
    private readonly Block<double> _priors = arena.Take<double>(columns.Dimension * Draws);
    private readonly Block<double> _variances = arena.Take<double>(columns.Dimension), _votes = arena.Take<double>(columns.Dimension);
    private readonly Block<double> _point = arena.Take<double>(columns.Dimension), _score = arena.Take<double>(columns.Dimension);
    private readonly Block<double> _factors = arena.Take<double>(Draws);

    /// <summary>Measures the changes. Returns false if time is up or the target is not finite.</summary>
    public bool TryMeasure(Context context, Target target, DrawsView window, int scale, double nudge, PhaseLimit limit)
    {
        for (int t = 0; t < Draws; t++)
        {
            if (limit.IsReached())
            {
                return false;
            }

            int row = columns.RowOf(t, window);
            window.Point(row).CopyTo(_point);
            _point[scale] += nudge;
            context.Counters.GradientEvaluations++;
            if (!double.IsFinite(target.LogDensity(_point, _score)) || Vectors.IndexOfNonFinite(_score) >= 0)
            {
                return false;
            }

            Vectors.AddScaled(-1, window.Score(row), _score);
            columns.SetScore(t, _score);
        }

        return true;
    }

    /// <summary>Whether a coordinate's score changed.</summary>
    public bool Moves(int k) => columns.Scores(k).ContainsAnyExcept(0);

    /// <summary>Chooses locations one at a time, each the coordinate that best explains what is left of the others' priors.</summary>
    /// <param name="hierarchy">Its scale, rate and centre.</param>
    /// <param name="nudge">As it was measured.</param>
    /// <param name="moved">The coordinates whose scores moved.</param>
    /// <param name="locations">Room for the result.</param>
    public ReadOnlySpan<int> FindLocations(Hierarchy hierarchy, double nudge, ReadOnlySpan<int> moved, Span<int> locations)
    {
        for (int t = 0; t < Draws; t++)
        {
            _factors[t] = 1 / (hierarchy.Tightness(columns.Points(hierarchy.Scale)[t]) * double.ExpM1(-hierarchy.Rate * nudge));
        }

        foreach (int k in moved)
        {
            ReadPrior(k, Priors(k));
            columns.Points(k).CopyTo(Values(k));
            Series.Center(Values(k));
            _variances[k] = Vectors.Dot(Priors(k), Priors(k));
        }

        int count = 0;
        while (count < locations.Length && Elect(moved, locations[..count]) is var location and >= 0)
        {
            locations[count++] = location;
            foreach (int k in moved)
            {
                Series.Remove(Values(location), Priors(k));
                if (k != location)
                {
                    Series.Remove(Values(location), Values(k));
                }
            }
        }

        return locations[..count];
    }

    /// <summary>Regresses a coordinate's prior score on the locations and itself. Returns A, or zero if it is no member.</summary>
    /// <param name="hierarchy">Its locations.</param>
    /// <param name="k">The coordinate.</param>
    /// <param name="attractor">Receives the slopes of a, and then its intercept.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double FitPrior(Hierarchy hierarchy, int k, Span<double> attractor)
    {
        int own = hierarchy.LocationCount, size = own + 2;
        Span<double> rows = stackalloc double[size * Draws], means = stackalloc double[size], factor = stackalloc double[size * size];
        for (int i = 0; i < size; i++)
        {
            Span<double> row = rows.Slice(i * Draws, Draws);
            columns.Points(i < own ? hierarchy.Location(i) : k).CopyTo(row);
            means[i] = i <= own ? Series.Center(row) : ReadPrior(k, row);
            for (int j = 0; j <= i; j++)
            {
                // An exact fit must not make it singular.
                factor[i * size + j] = Vectors.Dot(row, rows[(j * Draws)..]) * (i == j ? 1 + 1e-12 : 1);
            }
        }

        // The factor's last row holds the prior's parts along the orthogonalised features, and then the length of its residual.
        Span<double> fit = factor[^size..];
        if (!SmallMatrix.TryCholesky(factor, size) || fit[^1] * fit[^1] > LargestMisfit * _variances[k])
        {
            return 0;
        }

        double intercept = means[^1];
        for (int i = own; i >= 0; i--)
        {
            intercept -= (fit[i] /= factor[i * size + i]) * means[i];
            Vectors.AddScaled(-fit[i], factor.Slice(i * size, i), fit);
        }

        fit[..own].CopyTo(attractor);
        attractor[own] = intercept;
        Vectors.Scale(-1 / fit[own], attractor);
        return -fit[own];
    }

    private Span<double> Values(int k) => _values.Row(k, Draws);

    private Span<double> Priors(int k) => _priors.Row(k, Draws);

    /// <summary>Writes −A·(x − a) less its mean, and returns that.</summary>
    private double ReadPrior(int k, Span<double> prior)
    {
        LinearMap.ApplyDiagonal(_factors, columns.Scores(k), prior);
        return Series.Center(prior);
    }

    /// <summary>Each voter gives each coordinate its squared partial correlation with the voter's prior, given the voter's value.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int Elect(ReadOnlySpan<int> moved, ReadOnlySpan<int> elected)
    {
        int voters = Math.Min(moved.Length, MostVoters), best = -1;
        Span<double> misfit = stackalloc double[Draws];
        _votes.Span.Clear();
        for (int voter = 0; voter < voters; voter++)
        {
            int i = moved[(int)((long)voter * moved.Length / voters)];
            Priors(i).CopyTo(misfit);
            Series.Remove(Values(i), misfit);
            (double left, double own) = (Vectors.Dot(misfit, misfit), Vectors.Dot(Values(i), Values(i)));
            foreach (int k in left > NoMisfit * _variances[i] && !elected.Contains(i) ? moved : [])
            {
                double along = Vectors.Dot(misfit, Values(k)), shared = Vectors.Dot(Values(i), Values(k));
                _votes[k] += k == i ? 0 : along * along / (left * (Vectors.Dot(Values(k), Values(k)) - shared * shared / own));
            }
        }

        foreach (int k in moved)
        {
            best = _votes[k] > (best < 0 ? LeastVote * voters : _votes[best]) && !elected.Contains(k) ? k : best;
        }

        return best;
    }
}
