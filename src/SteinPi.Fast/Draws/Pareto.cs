using System.Numerics.Tensors;
using System.Runtime.CompilerServices;
using SteinPi.Numerics;

namespace SteinPi;

/// <summary>What smoothing found of a set of importance weights.</summary>
/// <param name="K">
/// The shape of their upper tail: moments of order 1/k and above do not exist. It is +∞ where no tail can be fitted, as it has under
/// five draws or many are tied. Equal weights are such a case, and a harmless one.
/// </param>
/// <param name="EffectiveCount">The relative efficiency over Σw², of the smoothed weights.</param>
/// <param name="LogSum">The logarithm of the smoothed weights' sum, before they were scaled.</param>
internal readonly record struct ParetoFit(double K, double EffectiveCount, double LogSum);

/// <summary>
/// Pareto smoothed importance sampling (Vehtari, Simpson, Gelman, Yao and Gabry, 2024): the largest weights give way to the quantiles of
/// a generalised Pareto distribution that is fitted to them.
/// </summary>
internal static class Pareto
{
    private const int ShortestTail = 5;

    // The prior on the shape is worth this many draws, all saying one half.
    private const double PriorDraws = 10;

    /// <summary>The largest k at which this many draws give a trustworthy average.</summary>
    public static double HighestTrustedShape(double draws) => Math.Min(1 - 1 / Math.Log10(draws), 0.7);

    /// <summary>Smooths importance weights, and scales them to sum to 1.</summary>
    /// <param name="arena">Scratch memory.</param>
    /// <param name="logWeights">Known up to a constant. It is left as the logarithms of <paramref name="weights"/>.</param>
    /// <param name="weights">Receives the smoothed weights.</param>
    /// <param name="relativeEfficiency">Effective draws for each draw, which is under 1 for most chains and lengthens the tail.</param>
    public static ParetoFit Smooth(Arena arena, Span<double> logWeights, Span<double> weights, double relativeEfficiency = 1)
    {
        int n = logWeights.Length, length = (int)Math.Ceiling(Math.Min(0.2 * n, 3 * Math.Sqrt(n / relativeEfficiency)));
        double k = length < ShortestTail ? double.PositiveInfinity : SmoothTail(arena, logWeights, length, weights);
        double logSum = LogWeights.Normalize(logWeights, weights);
        if (double.IsFinite(logSum))
        {
            TensorPrimitives.Subtract(logWeights, logSum, logWeights);
        }

        return new(k, relativeEfficiency * LogWeights.EffectiveCount(weights), logSum);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static double SmoothTail(Arena arena, Span<double> logWeights, int length, Span<double> scratch)
    {
        using Arena.Scope scope = arena.Open();
        Span<double> tail = arena.Take<double>(length);
        Span<int> places = arena.Take<int>(length);
        double cutoff = FindTail(logWeights, tail, places, scratch), largest = tail[^1];
        if (tail[0] == largest)
        {
            return double.PositiveInfinity;
        }

        // Weights are measured against the largest, and the tail by its excess over the cutoff.
        double floor = Math.Exp(cutoff - largest);
        foreach (ref double value in tail)
        {
            value = Math.Exp(value - largest) - floor;
        }

        (double shape, double scale) = Fit(arena, tail);
        if (!double.IsFinite(shape))
        {
            return double.PositiveInfinity;
        }

        for (int i = 0; i < length; i++)
        {
            double exponential = -Math.Log(1 - (i + 0.5) / length);
            double excess = scale * (Math.Abs(shape) < 1e-8 ? exponential : (Math.Exp(shape * exponential) - 1) / shape);
            logWeights[places[i]] = largest + Math.Min(Math.Log(floor + excess), 0);
        }

        return shape;
    }

    /// <summary>Writes the largest values in rising order, with their places. Of equal values the later count as the larger.</summary>
    /// <returns>The largest value outside the tail.</returns>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static double FindTail(ReadOnlySpan<double> values, Span<double> tail, Span<int> places, Span<double> scratch)
    {
        values.CopyTo(scratch);
        double cutoff = OrderStatistic.Select(scratch, values.Length - tail.Length - 1);
        int free = tail.Length;
        for (int i = 0; i < values.Length; i++)
        {
            if (values[i] > cutoff)
            {
                (tail[--free], places[free]) = (values[i], i);
            }
        }

        tail[free..].Sort(places[free..]);
        for (int i = values.Length - 1; free > 0; i--)
        {
            if (values[i] == cutoff)
            {
                (tail[--free], places[free]) = (cutoff, i);
            }
        }

        return cutoff;
    }

    /// <summary>Zhang and Stephens's estimate: the posterior mean of shape/scale over a grid, under its profile likelihood.</summary>
    private static (double Shape, double Scale) Fit(Arena arena, ReadOnlySpan<double> excesses)
    {
        int n = excesses.Length, points = 30 + (int)Math.Sqrt(n);
        double quartile = excesses[(int)(n / 4.0 + 0.5) - 1];
        Span<double> ratios = arena.Take<double>(points), likelihoods = arena.Take<double>(points);
        for (int j = 0; j < points; j++)
        {
            ratios[j] = (Math.Sqrt(points / (j + 0.5)) - 1) / (3 * quartile) - 1 / excesses[^1];
            double likeliest = MeanLogOnePlus(ratios[j], excesses);
            likelihoods[j] = n * (Math.Log(ratios[j] / likeliest) - likeliest - 1);
        }

        LogWeights.Normalize(likelihoods, likelihoods);
        double ratio = Vectors.Dot(ratios, likelihoods), shape = MeanLogOnePlus(ratio, excesses);
        return ((n * shape + PriorDraws / 2) / (n + PriorDraws), shape / ratio);
    }

    /// <summary>The mean of log(1 + ratio·x) over rising x, by one logarithm for each run of factors that cannot overflow.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static double MeanLogOnePlus(double ratio, ReadOnlySpan<double> x)
    {
        int run = (int)Math.Max(1, 1000 / (Math.Abs((double)Math.ILogB(1 + ratio * x[^1])) + 1));
        double sum = 0;
        for (int first = 0; first < x.Length; first += run)
        {
            double product = 1;
            foreach (double value in x[first..Math.Min(first + run, x.Length)])
            {
                product *= 1 + ratio * value;
            }

            sum += Math.Log(product);
        }

        return sum / x.Length;
    }
}
