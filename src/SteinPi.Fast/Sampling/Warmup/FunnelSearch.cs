using System.Runtime.CompilerServices;
using SteinPi.Numerics;
using SteinPi.Targets;

namespace SteinPi.Sampling;

/// <summary>Finds the hierarchies in a window of draws and scores, in O(n·d) and with no further gradients.</summary>
/// <remarks>
/// A log scale gives itself away by its correlation with log p, which no coordinate of a normal target has. The scores of its members
/// and of their locations steepen with it. A fit is kept only if it calms the scale's own score, for the noise in that score is
/// what confines a chain to a narrow band of scales.
/// </remarks>
internal readonly struct FunnelSearch(Arena arena, Columns columns, PhaseLimit limit)
{
    private const int FewestRows = 150;
    private const int MostFailures = 4;

    // In standard errors of the correlation with log p.
    private const double ClearScale = 3;

    // The most that may be left of the scale's score, and of that after one more location.
    private const double LargestRemainder = 0.7;
    private const double LargestRemainderAfterLocation = 0.95;
    private const int MostIdleLocations = 2;

    private readonly MemberRegression _regression = new(arena, columns);
    private readonly Block<Role> _roles = arena.TakeZeroed<Role>(columns.Dimension);
    private readonly Block<int> _ranked = arena.Take<int>(columns.Dimension);
    private readonly Block<double> _keys = arena.Take<double>(columns.Dimension), _scratch = arena.Take<double>(columns.Count);
    private readonly Block<double> _trial = arena.Take<double>(Hierarchy.Length(Hierarchy.MostLocations, columns.Dimension));
    private readonly Block<double> _best = arena.Take<double>(Hierarchy.Length(Hierarchy.MostLocations, columns.Dimension));

    private enum Role : byte
    {
        Free,
        Tried,
        Scale,
        Member,
    }

    /// <summary>Replaces the decentering. Leaves it alone if the window is too short.</summary>
    public static void Run(Context context, DrawsView window, in Decentering decentering, PhaseLimit limit)
    {
        if (window.Count >= FewestRows && !limit.IsReached())
        {
            using Arena.Scope scope = context.Arena.Open();
            new FunnelSearch(context.Arena, new(context.Arena, window), limit).Fill(decentering);
        }
    }

    private static double Cosine(ReadOnlySpan<double> a, ReadOnlySpan<double> b) =>
        Vectors.LongDot(a, b) / Math.Sqrt(Vectors.LongDot(a, a) * Vectors.LongDot(b, b));

    private void Fill(in Decentering decentering)
    {
        decentering.Clear();
        Series.Center(columns.LogDensities);
        for (int found = 0, failures = 0, scale; found < Decentering.MostHierarchies && failures < MostFailures && TryNext(out scale);)
        {
            // Later scales must explain what this one leaves of log p. Its members loosen as it grows if log p falls.
            ReadOnlySpan<double> deviations = columns.Deviations(scale);
            double fall = -Vectors.Dot(deviations, columns.LogDensities) / Vectors.Dot(deviations, deviations);
            Vectors.AddScaled(fall, deviations, columns.LogDensities);
            double least = Fit(scale, Math.CopySign(1, fall), Fit(scale, Math.CopySign(2, fall), LargestRemainder));
            if (least == LargestRemainder)
            {
                (failures, _roles[scale]) = (failures + 1, Role.Tried);
                continue;
            }

            var best = new Hierarchy(_best);
            decentering.Add(best);
            (found, _roles[scale]) = (found + 1, Role.Scale);
            for (int i = 0; i < best.MemberCount; i++)
            {
                _roles[best[i].Index] = Role.Member;
            }
        }
    }

    private bool TryNext(out int scale)
    {
        (scale, double largest) = (-1, ClearScale / Math.Sqrt(columns.Count));
        for (int k = 0; k < columns.Dimension; k++)
        {
            double correlation = _roles[k] == Role.Free ? Math.Abs(Cosine(columns.Deviations(k), columns.LogDensities)) : 0;
            (scale, largest) = correlation > largest ? (k, correlation) : (scale, largest);
        }

        return scale >= 0 && !limit.IsReached();
    }

    /// <summary>Tries ever more locations while they help. Keeps a fit that beats the least remainder, and returns the least.</summary>
    private double Fit(int scale, double rate, double least)
    {
        _regression.Weigh(scale, rate);
        ReadOnlySpan<int> ranked = RankLocations(scale, rate);
        double record = double.PositiveInfinity;
        for (int count = 0, idle = 0; count <= ranked.Length && idle < MostIdleLocations; count++, idle++)
        {
            Hierarchy trial = Hierarchy.Begin(_trial, scale, rate, columns.Means[scale], ranked[..count]);
            _regression.Locate(trial);
            for (int k = 0; k < columns.Dimension && !limit.IsReached(); k++)
            {
                if (k != scale && _roles[k] is Role.Free or Role.Tried && !ranked[..count].Contains(k))
                {
                    _regression.TryAdd(trial, k);
                }
            }

            if (_regression.Remainder(trial) is var remainder && remainder < LargestRemainderAfterLocation * record)
            {
                (record, idle) = (remainder, -1);
            }

            if (record < least)
            {
                least = record;
                trial.Values.CopyTo(_best);
            }
        }

        return least;
    }

    /// <summary>Of the coordinates whose scores grow as the scale tightens, the locations are held hardest, each by many members.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private ReadOnlySpan<int> RankLocations(int scale, double rate)
    {
        int count = 0;
        Span<double> sizes = _scratch;
        for (int k = 0; k < columns.Dimension; k++)
        {
            ReadOnlySpan<double> scores = columns.Scores(k), deviations = columns.Deviations(k);
            for (int t = 0; t < sizes.Length; t++)
            {
                sizes[t] = Math.Abs(scores[t]);
            }

            if (k != scale && _roles[k] != Role.Member
                && -Math.Sign(rate) * Cosine(sizes, columns.Deviations(scale)) > 1 / Math.Sqrt(columns.Count))
            {
                LinearMap.ApplyDiagonal(_regression.Weights, sizes, sizes);
                (_keys[count], _ranked[count++]) = (-Vectors.LongDot(sizes, sizes) * Vectors.LongDot(deviations, deviations), k);
            }
        }

        _keys.Span[..count].Sort(_ranked.Span[..count]);
        return _ranked.Span[..Math.Min(count, Hierarchy.MostLocations)];
    }
}
