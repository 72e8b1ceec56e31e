using System.Runtime.CompilerServices;
using SteinPi.Numerics;

namespace SteinPi.Estimation;

/// <summary>
/// One estimate of a mean, with what its error is judged by. It holds the sum over each batch of the target less the features'
/// prediction, whose coefficients never saw that batch's fold; the estimate without each fold; and the estimate from all. These are
/// linear in the target, so candidates can be averaged or combined.
/// </summary>
internal readonly struct Candidate
{
    private const int Sharpness = 6;
    private const double OutOfContention = 20;

    private readonly Block<double> _masses, _numbers;

    public Candidate(in Batches batches, Block<double> numbers) => (_masses, _numbers) = (batches.Masses, numbers);

    private Candidate(Block<double> masses, Block<double> numbers) => (_masses, _numbers) = (masses, numbers);

    public double Value => _numbers[_numbers.Length - 1];

    /// <summary>The estimate from held-out predictions alone. It is a little noisier, but fitting does not bias it.</summary>
    public double HeldOutValue => Sum(BatchSums);

    private Span<double> BatchSums => _numbers.Span[.._masses.Length];

    private Span<double> WithoutFolds => _numbers.Span[_masses.Length..^1];

    public static int Length(in Batches batches) => batches.Count + batches.Folds + 1;

    /// <summary>
    /// Averages candidates with weights that fall steeply with their loss. One that is clearly best takes all; among near equals
    /// the average is steadier than a choice. The first must be the plain estimate, which stands in if none is finite.
    /// </summary>
    public static Candidate Blend(Arena arena, ReadOnlySpan<Candidate> candidates)
    {
        Span<double> losses = stackalloc double[candidates.Length];
        double smallest = double.PositiveInfinity, least = double.PositiveInfinity, total = 0;
        for (int i = 0; i < candidates.Length; i++)
        {
            smallest = double.MinNumber(smallest, losses[i] = candidates[i].Size());
        }

        if (!double.IsFinite(smallest) || losses[0] == 0)
        {
            return candidates[0];
        }

        for (int i = 0; i < candidates.Length; i++)
        {
            losses[i] *= losses[i] <= OutOfContention * smallest ? candidates[i].Spread(arena).Time : double.NaN;
            least = double.MinNumber(least, losses[i]);
        }

        var blend = new Candidate(candidates[0]._masses, arena.TakeZeroed<double>(candidates[0]._numbers.Length));
        for (int i = 0; i < candidates.Length; i++)
        {
            double weight = losses[i] == least ? 1 : Math.Pow(least / losses[i], Sharpness);
            if (weight > 1e-4)
            {
                Vectors.AddScaled(weight, candidates[i]._numbers, blend._numbers);
                total += weight;
            }
        }

        Vectors.Scale(1 / total, blend._numbers);
        return blend;
    }

    /// <summary>Stores what one fit found. A fold past the last stands for the fit on all.</summary>
    public void Record(int fold, ReadOnlySpan<double> batchSums, double estimate)
    {
        batchSums.CopyTo(BatchSums[(fold * batchSums.Length)..]);
        _numbers[_masses.Length + fold] = WithoutFolds.Length == 1 && fold == 0 ? 0 : estimate;
    }

    /// <summary>The candidate for this target plus a multiple of another's.</summary>
    public Candidate Plus(Arena arena, double factor, in Candidate other)
    {
        Block<double> numbers = arena.Copy<double>(_numbers);
        Vectors.AddScaled(factor, other._numbers, numbers);
        return new(_masses, numbers);
    }

    /// <summary>The larger of the errors by batches and by the jackknife, widened where few batches decide it.</summary>
    public Uncertainty Judge(Arena arena)
    {
        (double variance, _, double freedom) = Spread(arena);
        int folds = WithoutFolds.Length;
        double mean = Sum(WithoutFolds) / folds, jackknife = 0;
        foreach (double estimate in WithoutFolds)
        {
            jackknife += (estimate - mean) * (estimate - mean) * (folds - 1) / folds;
        }

        return new(Math.Sqrt(double.MaxNumber(variance, Tune.A * jackknife)) * (1 + Tune.B / freedom), freedom);
    }

    /// <summary>
    /// A robust size of the residuals, (Σ√|r|)⁴. Their squares would be ruled by the one excursion that a held-out fit had to
    /// extrapolate to, though the fit on all the folds has seen it.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double Size()
    {
        ReadOnlySpan<double> sums = BatchSums, masses = _masses;
        double mean = HeldOutValue, roots = 0;
        for (int i = 0; i < sums.Length; i++)
        {
            roots += Math.Sqrt(Math.Abs(sums[i] - mean * masses[i]));
        }

        return double.IsFinite(Sum(WithoutFolds) + Value) ? roots * roots * (roots * roots) : double.NaN;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static double Sum(ReadOnlySpan<double> values)
    {
        double sum = 0;
        foreach (double value in values)
        {
            sum += value;
        }

        return sum;
    }

    /// <summary>
    /// The variance of the total of the batches' residuals, by Geyer's initial monotone sequence; their autocorrelation time; and
    /// the degrees of freedom: the number of batches if they are independent and normal, and fewer if they are correlated or a few stand out.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private (double Variance, double Time, double Freedom) Spread(Arena arena)
    {
        using Arena.Scope scope = arena.Open();
        Span<double> residuals = arena.Copy<double>(BatchSums);
        Vectors.AddScaled(-HeldOutValue, _masses, residuals);
        int count = residuals.Length;
        double squares = Vectors.Dot(residuals, residuals), variance = -squares, ceiling = double.PositiveInfinity, fourths = 0;
        for (int lag = 0; lag <= count / 4 && lag + 1 < count; lag += 2)
        {
            ceiling = Math.Min(ceiling, Vectors.Dot(residuals[lag..], residuals) + Vectors.Dot(residuals[(lag + 1)..], residuals));
            if (!(ceiling > 0))
            {
                break;
            }

            variance += 2 * ceiling;
        }

        if (squares == 0)
        {
            return (count > 1 ? 0 : double.NaN, 1, count);
        }

        foreach (double residual in residuals)
        {
            double share = residual * residual / squares;
            fourths += share * share;
        }

        variance = Math.Max(variance, squares);
        return (variance * count / (count - 1), variance / squares, Math.Max(1, Math.Min(count - 1, 3 / fourths) * squares / variance));
    }
}

/// <summary>A standard error, and how many independent terms it rests on in effect.</summary>
internal readonly record struct Uncertainty(double StandardError, double Freedom);

internal static class Tune
{
    public static double Get(string name, double usual) => Environment.GetEnvironmentVariable(name) is { } text ? double.Parse(text, System.Globalization.CultureInfo.InvariantCulture) : usual;
    public static readonly double A = Get("TA", 1), B = Get("TB", 2.5), S = Get("TS", 0), O = Get("TO", 0), R = Get("TR", 1e-12), Q = Get("TQ", 50), P = Get("TP", 6), U = Get("TU", 2), V = Get("TV", 256), W = Get("TW", 16), C = Get("TC", 1e-8), X = Get("TX", 999), Y = Get("TY", 3), D = Get("TD", 0.5), G = Get("TG", 1), L = Get("TL", 2), M = Get("TM", 0.16), N = Get("TN", 640);
}
