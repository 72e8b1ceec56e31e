using System.Numerics;
using System.Runtime.CompilerServices;
using SteinPi.Numerics;
using SteinPi.Targets;

namespace SteinPi.Sampling;

// FunnelSearch runs after each window of at least 150 draws:
//
// 1. The coordinate most correlated with what is left of log p is a candidate for v, and the sign of the correlation is that of the rate.
// 2. ScaleProbe nudges v at 64 draws. A member's score changes in proportion to its prior's part alone, −A·E·(x − a), and the scores of
// other coordinates do not change. A regression on the draws' own scores would be free, but its noise in a bends the neck, and the chains
// then miss the tail of v.
// 3. Locations are chosen one at a time, each as the coordinate that best explains what is left of those changes. A regression then gives
// each member's A and a, and one of the rest of its score on x gives its share and pull.
// 4. Of the rates of size 2 and 1, and each number of locations, the fit that leaves least of the mean square of v's own score is kept,
// if that is under 90%, or 50% with only one or two members. The next hierarchy is sought in the new coordinates, so that levels can
// nest. The search ends after six candidates have failed.
//
// A negative rate also fits a non-centred model whose data are strong, and moves it part of the way back to centred.

/// <summary>Finds the hierarchies in a window of draws and scores, in O(n·d) and a few gradients for each.</summary>
/// <remarks>
/// A log scale gives itself away by its correlation with log p, which no coordinate of a normal target has. A fit is kept only if it
/// calms the scale's own score, for the noise in that score is what confines a chain to a narrow band of scales.
/// </remarks>
internal readonly ref struct FunnelSearch(Context context, Target target, DrawsView window, PhaseLimit limit)
{
    public const int FewestDraws = 150;

    private const int MostDraws = 1024;
    private const int MostFailures = 6;

    // In standard errors of the correlation with log p.
    private const double ClearScale = 3;

    // In standard deviations of the scale.
    private const double Nudge = 0.1;

    // The most that may be left of the mean square of the scale's score. With one or two members, a small gain is mostly chance.
    private const double LargestRemainder = 0.9;
    private const double LargestRemainderOfFew = 0.5;

    private readonly DrawsView _window = window;
    private readonly Columns _columns = new(context.Arena, window, MostDraws);
    private readonly ScaleProbe _probe = new(context.Arena, new(context.Arena, window, ScaleProbe.Draws));
    private readonly Block<Role> _roles = context.Arena.TakeZeroed<Role>(window.Dimension);
    private readonly Block<int> _moved = context.Arena.Take<int>(window.Dimension);
    private readonly Block<double> _trial = context.Arena.Take<double>(Hierarchy.Length(Hierarchy.MostLocations, window.Dimension));
    private readonly Block<double> _best = context.Arena.Take<double>(Hierarchy.Length(Hierarchy.MostLocations, window.Dimension));
    private readonly Block<double> _series = context.Arena.Take<double>(4 * MostDraws);

    private enum Role : byte
    {
        Free,
        Tried,
        Scale,
        Member,
    }

    private Span<double> Tightness => _series.Row(0, _columns.Count);

    private Span<double> Attractors => _series.Row(1, _columns.Count);

    private Span<double> ScaleScores => _series.Row(2, _columns.Count);

    private Span<double> Deviations => _series.Row(3, _columns.Count);

    /// <summary>Replaces the decentering. Each hierarchy is sought in the coordinates that the earlier ones have left.</summary>
    public void Fill(in Decentering decentering)
    {
        decentering.Clear();
        _columns.PullBack(_window, decentering);
        for (int found = 0, failures = 0; found < Decentering.MostHierarchies && failures < MostFailures && TryNext(out int scale);)
        {
            _roles[scale] = TryFit(scale) ? Role.Scale : Role.Tried;
            (found, failures) = _roles[scale] == Role.Scale ? (found + 1, failures) : (found, failures + 1);
            if (_roles[scale] == Role.Scale)
            {
                var best = new Hierarchy(_best);
                for (int i = 0; i < best.MemberCount; i++)
                {
                    _roles[best[i].Index] = Role.Member;
                }

                decentering.Add(best);
                _columns.PullBack(_window, decentering);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector<double> At(ReadOnlySpan<double> values, int start) => new(values[start..]);

    private double ReadDeviations(int k)
    {
        _columns.Points(k).CopyTo(Deviations);
        return Series.Center(Deviations);
    }

    private bool TryNext(out int scale)
    {
        Span<double> logDensities = _columns.LogDensities;
        Series.Center(logDensities);
        (scale, double most) = (-1, ClearScale * ClearScale / _columns.Count * Vectors.Dot(logDensities, logDensities));
        for (int k = 0; k < _columns.Dimension && !limit.IsReached(); k++)
        {
            ReadDeviations(k);
            double explained = Math.Pow(Vectors.LongDot(Deviations, logDensities), 2) / Vectors.LongDot(Deviations, Deviations);
            (scale, most) = _roles[k] == Role.Free && explained > most ? (k, explained) : (scale, most);
        }

        return scale >= 0;
    }

    /// <summary>Tries both usual rates. They are positive, so that the members loosen as the scale grows, if log p then falls.</summary>
    private bool TryFit(int scale)
    {
        double center = ReadDeviations(scale), sign = -Math.CopySign(1, Vectors.Dot(Deviations, _columns.LogDensities));
        double nudge = Nudge * Math.Sqrt(Vectors.Dot(Deviations, Deviations) / _columns.Count), least = LargestRemainder;
        Series.Remove(Deviations, _columns.LogDensities);
        if (!_probe.TryMeasure(context, target, _window, scale, nudge, limit))
        {
            return false;
        }

        int count = 0;
        for (int k = 0; k < _columns.Dimension; k++)
        {
            _moved[count] = k;
            count += k != scale && _roles[k] != Role.Member && _probe.Moves(k) ? 1 : 0;
        }

        Span<int> room = stackalloc int[Hierarchy.MostLocations];
        foreach (double rate in (ReadOnlySpan<double>)[2 * sign, sign])
        {
            ReadOnlySpan<int> moved = _moved.Span[..count];
            ReadOnlySpan<int> locations = _probe.FindLocations(Hierarchy.Begin(_trial, scale, rate, center, []), nudge, moved, room);

            // A scale that is not quite a logarithm leaves a misfit in which false locations are elected.
            for (int used = 0; used <= locations.Length; used++)
            {
                Hierarchy trial = Hierarchy.Begin(_trial, scale, rate, center, locations[..used]);
                if (AddMembers(trial, moved, locations[..used]) is var remainder && remainder < least
                    && (trial.MemberCount > 2 || remainder < LargestRemainderOfFew))
                {
                    least = remainder;
                    trial.Values.CopyTo(_best);
                }
            }
        }

        return least < LargestRemainder;
    }

    /// <summary>Returns what part of the mean square of the scale's score is left once the members move with it.</summary>
    private double AddMembers(Hierarchy hierarchy, scoped ReadOnlySpan<int> moved, scoped ReadOnlySpan<int> locations)
    {
        Span<double> before = _columns.Scores(hierarchy.Scale), attractor = stackalloc double[locations.Length + 1];
        before.CopyTo(ScaleScores);
        for (int t = 0; t < _columns.Count; t++)
        {
            Tightness[t] = hierarchy.Tightness(_columns.Points(hierarchy.Scale)[t]);
        }

        foreach (int k in moved)
        {
            if (_roles[k] != Role.Scale && !locations.Contains(k) && !limit.IsReached()
                && _probe.FitPrior(hierarchy, k, attractor) is var precision and > 0)
            {
                Attractors.Fill(attractor[^1]);
                for (int i = 0; i < locations.Length; i++)
                {
                    Vectors.AddScaled(attractor[i], _columns.Points(locations[i]), Attractors);
                }

                (double share, double pull) = FitData(k, precision);
                if (share > 0 && double.IsFinite(pull + Attractors[0]))
                {
                    hierarchy.Add(k, share, attractor[^1], pull, attractor[..^1]);
                    MoveWithScale(k, hierarchy.Rate, share, pull);
                }
            }
        }

        return Vectors.Dot(ScaleScores, ScaleScores) / Vectors.Dot(before, before);
    }

    /// <summary>Regresses the rest of a member's score on its value. The weights keep the neck from drowning the mouth.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private (double Share, double Pull) FitData(int k, double priorPrecision)
    {
        ReadOnlySpan<double> values = _columns.Points(k), scores = _columns.Scores(k), tightness = Tightness, attractors = Attractors;
        Vector<double> origin = new(values[0]), weights = default, sumX = default, sumS = default, sumXx = default, sumXs = default;
        for (int t = 0; t < values.Length; t += Vector<double>.Count)
        {
            Vector<double> w = Vector<double>.One / (Vector<double>.One + At(tightness, t)), x = At(values, t) - origin;
            Vector<double> s = At(scores, t) + priorPrecision * At(tightness, t) * (At(values, t) - At(attractors, t));
            (weights, sumX, sumS, sumXx, sumXs) = (weights + w, sumX + w * x, sumS + w * s, sumXx + w * x * x, sumXs + w * x * s);
        }

        // Data cannot take precision away, so a fit that says so is read as one with no data.
        double meanX = Vector.Sum(sumX) / Vector.Sum(weights), meanS = Vector.Sum(sumS) / Vector.Sum(weights);
        double fromData = (meanX * Vector.Sum(sumS) - Vector.Sum(sumXs)) / (Vector.Sum(sumXx) - meanX * Vector.Sum(sumX));
        double precision = priorPrecision + fromData;
        return fromData > 0 ? (priorPrecision / precision, (meanS + fromData * (meanX + values[0])) / precision) : (1, 0);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void MoveWithScale(int k, double rate, double share, double pull)
    {
        Span<double> values = _columns.Points(k), scores = _columns.Scores(k), tightness = Tightness, attractors = Attractors;
        Span<double> sums = ScaleScores;
        for (int t = 0; t < sums.Length; t += Vector<double>.Count)
        {
            var given = new Conditional(new(share), new(pull), At(tightness, t), At(attractors, t));
            (At(sums, t) + rate * given.ScaleGradient(At(values, t), At(scores, t))).CopyTo(sums[t..]);
        }
    }
}
