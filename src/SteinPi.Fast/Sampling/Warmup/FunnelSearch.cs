using System.Numerics;
using System.Runtime.CompilerServices;
using SteinPi.Numerics;
using SteinPi.Targets;

namespace SteinPi.Sampling;

/// <summary>Finds the hierarchies in a window of draws and scores, and fits a <see cref="Decentering"/> to them in O(n·d).</summary>
/// <remarks>
/// A log scale gives itself away by its correlation with log p, which no coordinate of a normal target has. Its members are the
/// coordinates whose scores steepen with it. The fit is kept only if it calms the scale's own score, for the noise in that score
/// is what confines a chain to a narrow band of scales.
/// </remarks>
internal readonly ref struct FunnelSearch
{
    private const int FewestRows = 150;
    private const int MostRows = 1024;
    private const int MostScales = 16;
    private const int MostFailures = 4;
    private const int Features = 5;

    // Both in standard errors: of a scale's correlation with log p, and of the steepening of a member's score.
    private const double ClearScale = 3;
    private const double ClearMember = 3;

    // The most that may be left of the variance of the scale's score.
    private const double LargestRemainder = 0.7;

    private readonly int _n, _d;
    private readonly PhaseLimit _limit;

    // A row for each coordinate. The points and the log densities are less their means.
    private readonly Span<double> _points, _scores, _means;
    private readonly Span<double> _logDensities, _tightness, _features, _sum;
    private readonly Span<Role> _roles;
    private readonly Span<Member> _trial, _best;

    private FunnelSearch(Arena arena, DrawsView window, PhaseLimit limit)
    {
        (_n, _d, _limit) = (Math.Min(window.Count, MostRows) & -Vector<double>.Count, window.Dimension, limit);
        _points = Transposed(arena, window.Points, _d, _n);
        _scores = Transposed(arena, window.Scores, _d, _n);
        _logDensities = Transposed(arena, window.LogDensities, 1, _n);
        _means = arena.Take<double>(_d);
        _tightness = arena.Take<double>(_n);
        _sum = arena.Take<double>(_n);
        _features = arena.Take<double>((Features + 1) * _n);
        _roles = arena.TakeZeroed<Role>(_d);
        _trial = arena.Take<Member>(_d);
        _best = arena.Take<Member>(_d);
        Series.Center(_logDensities);
        for (int k = 0; k < _d; k++)
        {
            _means[k] = Series.Center(Point(k));
        }
    }

    private enum Role : byte
    {
        Free,
        Tried,
        Parent,
        Member,
    }

    /// <summary>Replaces the decentering. Leaves it alone if the window is too short.</summary>
    public static void Run(Context context, DrawsView window, in Decentering decentering, PhaseLimit limit)
    {
        if (window.Count < FewestRows || limit.IsReached())
        {
            return;
        }

        using Arena.Scope scope = context.Arena.Open();
        var search = new FunnelSearch(context.Arena, window, limit);
        decentering.Clear();
        for (int tried = 0, failures = 0; tried < MostScales && failures < MostFailures; tried++)
        {
            int scale = search.NextScale();
            if (scale < 0)
            {
                return;
            }

            ReadOnlySpan<Member> members = search.BestMembers(scale);
            failures += members.IsEmpty ? 1 : 0;
            foreach (ref readonly Member member in members)
            {
                decentering.Add(member);
                search._roles[member.Index] = Role.Member;
                search._roles[scale] = search._roles[member.Location] = Role.Parent;
            }
        }
    }

    /// <summary>The columns of n evenly spaced rows.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static Span<double> Transposed(Arena arena, ReadOnlySpan<double> rows, int d, int n)
    {
        Span<double> columns = arena.Take<double>((long)n * d);
        for (int t = 0; t < n; t++)
        {
            ReadOnlySpan<double> row = rows.Slice((int)((long)t * (rows.Length / d) / n) * d, d);
            for (int k = 0; k < d; k++)
            {
                columns[k * n + t] = row[k];
            }
        }

        return columns;
    }

    private static double Cosine(ReadOnlySpan<double> a, ReadOnlySpan<double> b) =>
        Vectors.LongDot(a, b) / Math.Sqrt(Vectors.LongDot(a, a) * Vectors.LongDot(b, b));

    private Span<double> Point(int k) => _points.Slice(k * _n, _n);

    private Span<double> Score(int k) => _scores.Slice(k * _n, _n);

    private Span<double> Feature(int f) => _features.Slice(f * _n, _n);

    /// <summary>The coordinate that best explains what earlier ones left of log p, or −1.</summary>
    private int NextScale()
    {
        (int best, double largest) = (-1, ClearScale / Math.Sqrt(_n));
        for (int k = 0; k < _d; k++)
        {
            double correlation = _roles[k] == Role.Free ? Math.Abs(Cosine(Point(k), _logDensities)) : 0;
            (best, largest) = correlation > largest ? (k, correlation) : (best, largest);
        }

        return _limit.IsReached() ? -1 : best;
    }

    /// <summary>Tries both usual rates, with and without a location. The rate is positive if log p falls as the scale grows.</summary>
    private ReadOnlySpan<Member> BestMembers(int scale)
    {
        (int count, double least) = (0, LargestRemainder * Vectors.Dot(Score(scale), Score(scale)));
        double fall = -Vectors.Dot(Point(scale), _logDensities) / Vectors.Dot(Point(scale), Point(scale)), sign = Math.CopySign(1, fall);
        Vectors.AddScaled(fall, Point(scale), _logDensities);
        _roles[scale] = Role.Tried;
        foreach (double rate in (ReadOnlySpan<double>)[2 * sign, sign])
        {
            Weigh(scale, rate);
            foreach (int location in (ReadOnlySpan<int>)[scale, FindLocation(scale, sign)])
            {
                Span<Member> members = location < 0 ? [] : FitMembers(scale, location, rate);
                if (Remainder(scale, members) is var remainder && remainder < least)
                {
                    (count, least) = (members.Length, remainder);
                    members.CopyTo(_best);
                }
            }
        }

        return _best[..count];
    }

    /// <summary>A score's noise grows about as its precision's root, so the weights keep the neck from drowning the mouth.</summary>
    private void Weigh(int scale, double rate)
    {
        for (int t = 0; t < _n; t++)
        {
            _tightness[t] = Math.Exp(-rate * Point(scale)[t]);
            Feature(0)[t] = 1 / Math.Sqrt(1 + _tightness[t]);
            Feature(1)[t] = Feature(0)[t] * _tightness[t];
        }
    }

    /// <summary>The coordinate whose score most nearly cancels those that grow as the scale tightens, or −1.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int FindLocation(int scale, double sign)
    {
        Span<double> scratch = Feature(Features);
        _sum.Clear();
        for (int k = 0; k < _d; k++)
        {
            ReadOnlySpan<double> score = Score(k);
            for (int t = 0; t < score.Length; t++)
            {
                scratch[t] = Math.Abs(score[t]);
            }

            if (k != scale && _roles[k] != Role.Member && -sign * Cosine(scratch, Point(scale)) > 1 / Math.Sqrt(_n))
            {
                LinearMap.ApplyDiagonal(Feature(0), score, scratch);
                Vectors.AddScaled(1 / Math.Sqrt(Vectors.LongDot(scratch, scratch)), scratch, _sum);
            }
        }

        (int best, double lowest) = (-1, 0);
        for (int k = 0; k < _d; k++)
        {
            LinearMap.ApplyDiagonal(Feature(0), Score(k), scratch);
            double correlation = k == scale || _roles[k] == Role.Member ? 0 : Cosine(scratch, _sum);
            (best, lowest) = correlation < lowest ? (k, correlation) : (best, lowest);
        }

        return best;
    }

    /// <summary>A location that is the scale itself stands for none.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private Span<Member> FitMembers(int scale, int location, double rate)
    {
        LinearMap.ApplyDiagonal(Feature(1), Point(location), Feature(2));
        Vectors.Scale(location == scale ? 0 : 1, Feature(2));
        int count = 0;
        for (int k = 0; k < _d && !_limit.IsReached(); k++)
        {
            if (k != scale && k != location && _roles[k] is Role.Free or Role.Tried
                && TryFit(new(k, scale, location, rate, _means[scale], 0, 0, 0, 0), out _trial[count]))
            {
                count++;
            }
        }

        return _trial[..count];
    }

    /// <summary>Regresses the score on 1, E, E·location, x and E·x. The last two give the parts of the precision.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool TryFit(in Member candidate, out Member member)
    {
        const int Size = Features + 1;
        member = candidate;
        LinearMap.ApplyDiagonal(Feature(0), Point(candidate.Index), Feature(3));
        LinearMap.ApplyDiagonal(Feature(1), Point(candidate.Index), Feature(4));
        LinearMap.ApplyDiagonal(Feature(0), Score(candidate.Index), Feature(5));
        Span<double> gram = stackalloc double[Size * Size];
        for (int i = 0; i < Size; i++)
        {
            for (int j = 0; j <= i; j++)
            {
                gram[i * Size + j] = Vectors.LongDot(Feature(i), Feature(j));
            }

            // An exact fit, or the want of a location, must not make it singular.
            gram[i * Size + i] = gram[i * Size + i] * (1 + 1e-10) + 1e-300;
        }

        // The factor's last row holds the score's parts along the orthogonalised features, and then the length of its residual.
        Span<double> fit = gram.Slice(Features * Size, Size);
        if (!SmallMatrix.TryCholesky(gram, Size) || -fit[4] < ClearMember * fit[5] / Math.Sqrt(_n))
        {
            return false;
        }

        for (int i = Features - 1; i >= 0; i--)
        {
            fit[i] /= gram[i * Size + i];
            Vectors.AddScaled(-fit[i], gram.Slice(i * Size, i), fit);
        }

        (double fromScale, double fromData, double push) = (-fit[4], -fit[3], fit[0]);
        double precision = fromScale + fromData, mean = _means[candidate.Index];
        (double share, double offset, double pull) = fromData > 0
            ? (fromScale / precision, fit[1] / fromScale, (push + fromData * mean) / precision)
            : (1, (fit[1] + push) / precision, 0);
        double slope = fit[2] / (share * precision), intercept = mean + offset - slope * _means[candidate.Location];
        member = candidate with { Share = share, Intercept = intercept, Slope = slope, Pull = pull };
        return precision > 0 && share > 0 && double.IsFinite(intercept + pull);
    }

    /// <summary>The sum of squares that the scale's score would have with these members.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double Remainder(int scale, ReadOnlySpan<Member> members)
    {
        Score(scale).CopyTo(_sum);
        foreach (ref readonly Member member in members)
        {
            ReadOnlySpan<double> values = Point(member.Index), scores = Score(member.Index), locations = Point(member.Location);
            Vector<double> mean = new(_means[member.Index]), meanLocation = new(_means[member.Location]);
            var lanes = new MemberLanes(member);
            for (int t = 0; t < _n; t += Vector<double>.Count)
            {
                var given = new Conditional(lanes, new(_tightness[t..]), new Vector<double>(locations[t..]) + meanLocation);
                Vector<double> change = member.Rate * given.ScaleGradient(new Vector<double>(values[t..]) + mean, new(scores[t..]));
                (new Vector<double>(_sum[t..]) + change).CopyTo(_sum[t..]);
            }
        }

        return Vectors.Dot(_sum, _sum);
    }
}
