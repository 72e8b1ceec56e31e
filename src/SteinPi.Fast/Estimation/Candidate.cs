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
    // A candidate whose residuals are this many times larger in square than the smallest is not looked at further.
    private const double OutOfContention = 12;

    // The jackknife over a few folds is noisy, so it counts only where it exceeds the batches' variance by more than chance.
    private const double JackknifeShare = 0.7;

    private readonly Block<double> _masses, _numbers;

    public Candidate(in Batches batches, Block<double> numbers) => (_masses, _numbers) = (batches.Masses, numbers);

    private Candidate(Block<double> masses, Block<double> numbers) => (_masses, _numbers) = (masses, numbers);

    public double Value => _numbers[_numbers.Length - 1];

    /// <summary>The estimate from held-out predictions alone. It is a little noisier, but fitting does not bias it.</summary>
    public double HeldOutValue => Vectors.Sum(BatchSums);

    private Span<double> BatchSums => _numbers.Span[.._masses.Length];

    private Span<double> WithoutFolds => _numbers.Span[_masses.Length..^1];

    public static int Length(in Batches batches) => batches.Count + batches.Folds + 1;

    /// <summary>
    /// Averages candidates with weights that fall as the sixth power of their loss. One that is clearly best takes all; among near
    /// equals the average is steadier than a choice. None whose residuals are larger than the plain estimate's gets any weight.
    /// </summary>
    /// <param name="arena">Holds the result.</param>
    /// <param name="candidates">The plain estimate first.</param>
    /// <param name="isSmooth">
    /// Whether to judge by absolute residuals. For a smooth target their squares would be ruled by the one excursion that a held-out
    /// fit had to extrapolate to, though the fit on all the folds has seen it.
    /// </param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static Candidate Blend(Arena arena, ReadOnlySpan<Candidate> candidates, bool isSmooth)
    {
        Span<double> losses = stackalloc double[candidates.Length], residuals = stackalloc double[candidates[0]._masses.Length];
        double plain = 0, smallest = double.PositiveInfinity, least = double.PositiveInfinity, total = 0;
        for (int i = 0; i < candidates.Length; i++)
        {
            double squares = candidates[i].WriteResiduals(residuals), sizes = isSmooth ? Vectors.SumOfSizes(residuals) : 0;
            plain = i == 0 ? squares : plain;
            bool isSound = squares <= plain && double.IsFinite(Vectors.Sum(candidates[i].WithoutFolds) + candidates[i].Value);
            smallest = double.MinNumber(smallest, losses[i] = !isSound ? double.NaN : isSmooth ? sizes * sizes : squares);
        }

        if (!double.IsFinite(smallest) || plain == 0)
        {
            return candidates[0];
        }

        for (int i = 0; i < candidates.Length; i++)
        {
            losses[i] *= losses[i] <= OutOfContention * smallest ? Time(residuals, candidates[i].WriteResiduals(residuals)) : double.NaN;
            least = double.MinNumber(least, losses[i]);
        }

        var blend = new Candidate(candidates[0]._masses, arena.TakeZeroed<double>(candidates[0]._numbers.Length));
        for (int i = 0; i < candidates.Length; i++)
        {
            double ratio = losses[i] == least ? 1 : least / losses[i], cube = ratio * ratio * ratio, weight = cube * cube;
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
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Record(int fold, ReadOnlySpan<double> batchSums, double estimate)
    {
        batchSums.CopyTo(BatchSums[(fold * batchSums.Length)..]);

        // Nothing is left without the only fold.
        _numbers[_masses.Length + fold] = WithoutFolds.Length == 1 && fold == 0 ? 0 : estimate;
    }

    /// <summary>The candidate for this target plus a multiple of another's.</summary>
    public Candidate Plus(Arena arena, double factor, in Candidate other)
    {
        Block<double> numbers = arena.Copy<double>(_numbers);
        Vectors.AddScaled(factor, other._numbers, numbers);
        return new(_masses, numbers);
    }

    /// <summary>
    /// The error by batch means, or by the jackknife if that is clearly larger. It is widened as Student's t would be, and further
    /// where a few batches decide it: then the chains have probably missed still larger residuals.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public Uncertainty Judge()
    {
        Span<double> residuals = stackalloc double[_masses.Length];
        (int count, int folds) = (residuals.Length, WithoutFolds.Length);
        double squares = WriteResiduals(residuals), mean = Vectors.Sum(WithoutFolds) / folds, jackknife = 0, fourths = 0;
        if (squares == 0)
        {
            return new(count > 1 ? 0 : double.NaN, count);
        }

        foreach (double estimate in WithoutFolds)
        {
            jackknife += (estimate - mean) * (estimate - mean) * (folds - 1) / folds;
        }

        foreach (double residual in residuals)
        {
            double share = residual * residual / squares;
            fourths += share * share;
        }

        // Normal residuals give 3/count for the fourth powers, and a single one that stands out gives 1.
        double time = Time(residuals, squares), freedom = Math.Max(1, Math.Min(count - 1, 3 / fourths) / time);
        double variance = double.MaxNumber(squares * time * count / (count - 1), JackknifeShare * jackknife);
        return new(Math.Sqrt(variance) * (1 + 2 / freedom + 2 * fourths * fourths), freedom);
    }

    /// <summary>The autocorrelation time in batches, by Geyer's initial monotone sequence. It is at least 1.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static double Time(ReadOnlySpan<double> residuals, double squares)
    {
        double total = -squares, ceiling = double.PositiveInfinity;
        for (int lag = 0; lag <= residuals.Length / 4 && lag + 1 < residuals.Length; lag += 2)
        {
            double even = lag == 0 ? squares : Vectors.Dot(residuals[lag..], residuals);
            ceiling = Math.Min(ceiling, even + Vectors.Dot(residuals[(lag + 1)..], residuals));
            if (!(ceiling > 0))
            {
                break;
            }

            total += 2 * ceiling;
        }

        return total > squares ? total / squares : 1;
    }

    /// <summary>Writes each batch's sum less its share of the whole, and returns the sum of their squares.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double WriteResiduals(Span<double> residuals)
    {
        BatchSums.CopyTo(residuals);
        Vectors.AddScaled(-HeldOutValue, _masses, residuals);
        return Vectors.Dot(residuals, residuals);
    }
}

/// <summary>A standard error, and how many independent terms it rests on in effect.</summary>
internal readonly record struct Uncertainty(double StandardError, double Freedom);
