using System.Runtime.CompilerServices;
using SteinPi.Numerics;
using SteinPi.Targets;

namespace SteinPi.Sampling;

/// <summary>
/// Draws of one density on their way to another. Updating, tempering, the evidence and the quickest fits all begin alike: score the
/// points under the new density, weight them by its ratio to the old, and judge the weights.
/// </summary>
internal readonly struct Population
{
    /// <summary>Makes room.</summary>
    public Population(Arena arena, int d, int count)
    {
        (Dimension, Points, Scores) = (d, arena.Take<double>((long)count * d), arena.Take<double>((long)count * d));
        (LogDensities, LogRatios) = (arena.Take<double>(count), arena.Take<double>(count));
    }

    public int Dimension { get; }

    public int Count => LogDensities.Length;

    public Block<double> Points { get; }

    /// <summary>Of the new density, as are the log densities.</summary>
    public Block<double> Scores { get; }

    public Block<double> LogDensities { get; }

    /// <summary>The logarithms of the weights, of which some may be −∞. Until <c>Reweigh</c>, they lack the new density's part.</summary>
    public Block<double> LogRatios { get; }

    /// <summary>Independent draws from a reference, in equal groups, reweighed to a target.</summary>
    public static Population Draw(Context context, Target target, in Mixture reference, int groups, int inGroup, ref RandomStream random)
    {
        int d = target.Dimension;
        var population = new Population(context.Arena, d, groups * inGroup);
        for (int group = 0; group < groups; group++)
        {
            reference.Draw(population.Points.Row(group, inGroup * d), ref random);
        }

        population.Reweigh(context, target, reference);
        return population;
    }

    /// <summary>Weights points that a reference's density is to be divided out of.</summary>
    public void Reweigh(Context context, Target target, in Mixture reference)
    {
        for (int row = 0; row < Count; row++)
        {
            LogRatios[row] = -reference.LogDensity(Points.Row(row, Dimension), []);
        }

        Reweigh(context, target);
    }

    /// <summary>Scores the points, and adds log p to their ratios. A point that has no finite density or score gets no weight.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Reweigh(Context context, Target target)
    {
        Scoring.Run(context, target, Points, Scores, LogDensities);
        context.Counters.GradientEvaluations += Count;
        for (int row = 0; row < Count; row++)
        {
            Span<double> score = Scores.Row(row, Dimension);
            bool isInside = double.IsFinite(LogDensities[row] + Vectors.Dot(score, score));
            LogRatios[row] = isInside && !double.IsNaN(LogRatios[row]) ? LogRatios[row] + LogDensities[row] : double.NegativeInfinity;
            score[..(isInside ? 0 : Dimension)].Clear();
        }
    }

    public Weighing Judge(Arena arena)
    {
        using Arena.Scope scope = arena.Open();
        Span<double> weights = arena.Take<double>(Count), logs = arena.Copy<double>(LogRatios);
        double logSum = LogWeights.Normalize(logs, weights), efficiency = LogWeights.EffectiveCount(weights) / Count;
        double heaviest = Count * System.Numerics.Tensors.TensorPrimitives.Max<double>(weights);
        return new(efficiency, double.IsFinite(logSum) ? Pareto.Smooth(arena, logs, weights).K : double.PositiveInfinity, heaviest)
        {
            Outside = (double)LogRatios.Span.Count(double.NegativeInfinity) / Count,
        };
    }

    /// <summary>Fills another population with equally weighted picks, in random order.</summary>
    public void Resample(Arena arena, in Population picks, ref RandomStream random)
    {
        using Arena.Scope scope = arena.Open();
        Span<double> weights = arena.Take<double>(Count);
        Span<int> rows = arena.Take<int>(picks.Count);
        LogWeights.Normalize(LogRatios, weights);
        Resampling.Pick(weights, rows, ref random);
        for (int i = 0; i < rows.Length; i++)
        {
            Points.Row(rows[i], Dimension).CopyTo(picks.Points.Row(i, Dimension));
            Scores.Row(rows[i], Dimension).CopyTo(picks.Scores.Row(i, Dimension));
            (picks.LogDensities[i], picks.LogRatios[i]) = (LogDensities[rows[i]], 0);
        }
    }

    /// <summary>Shuffles the rows within each of so many groups, so that their order says nothing of their modes.</summary>
    public void Shuffle(int groups, ref RandomStream random)
    {
        for (int row = 0, length = Count / groups; row < Count; row++)
        {
            int other = row - (int)(random.NextUniform() * ((row % length) + 1));
            foreach (Block<double> part in (ReadOnlySpan<Block<double>>)[Points, Scores, LogDensities, LogRatios])
            {
                for (int k = 0, width = part.Length / Count; k < width; k++)
                {
                    (part[(row * width) + k], part[(other * width) + k]) = (part[(other * width) + k], part[(row * width) + k]);
                }
            }
        }
    }

    /// <summary>The same rows as so many chains of equal length. A point that has no weight gives its place to its neighbour.</summary>
    public Trace ToTrace(Arena arena, int chains)
    {
        var trace = new Trace(arena, Dimension, chains, Count / chains);
        for (int row = 0, inside = LogRatios.Span.IndexOfAnyExcept(double.NegativeInfinity); row < trace.States.Count; row++)
        {
            inside = double.IsFinite(LogRatios[row]) ? row : inside;
            trace.Set(row, Points.Row(inside, Dimension), Scores.Row(inside, Dimension), LogDensities[inside], -LogRatios[row]);
        }

        return trace;
    }
}

/// <summary>How good some importance weights are.</summary>
/// <param name="Efficiency">Their effective number, over their number.</param>
/// <param name="ParetoK">The shape of their upper tail.</param>
/// <param name="Heaviest">The largest, over their mean.</param>
internal readonly record struct Weighing(double Efficiency, double ParetoK, double Heaviest)
{
    /// <summary>The part of the points at which the new density is not finite.</summary>
    public double Outside { get; init; }
}
