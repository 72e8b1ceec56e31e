using System.Numerics.Tensors;
using SteinPi.Numerics;
using SteinPi.Warnings;
using static System.FormattableString;

namespace SteinPi;

/// <summary>
/// Leave-one-out cross-validation from one fit, by Pareto smoothed importance sampling (Vehtari, Gelman and Gabry, 2017).
/// </summary>
/// <remarks>The standard errors of its estimates are those of the data: how much they would vary in another set of as many.</remarks>
public sealed class LeaveOneOut
{
    internal const int MostNumbers = 1 << 24;

    // Stretches of draws whose spread gives the Monte Carlo error, and the observations in one cache line of a row.
    private const int Stretches = 32, AtOnce = 8;

    private readonly double[] _pointwise, _shapes;

    /// <summary>Leaves out each observation in turn.</summary>
    /// <param name="logLikelihoods">A row for each draw, in the order of the chains, with a column for each observation.</param>
    /// <param name="names">Those of the observations.</param>
    /// <param name="weights">One for each draw, on any scale. Empty if they are equal.</param>
    /// <exception cref="ArgumentException">A value is not finite, a weight is negative, or the lengths do not agree.</exception>
    public LeaveOneOut(ReadOnlySpan<double> logLikelihoods, IReadOnlyList<string> names, ReadOnlySpan<double> weights = default)
        : this(logLikelihoods, names, weights, [])
    {
    }

    internal LeaveOneOut(
        ReadOnlySpan<double> logLikelihoods, IReadOnlyList<string> names, ReadOnlySpan<double> weights, IReadOnlyList<SteinWarning> earlier)
    {
        ArgumentNullException.ThrowIfNull(names);
        int count = Require.Positive(names.Count), draws = Require.Positive(logLikelihoods.Length / count, nameof(logLikelihoods));
        Require.Length(logLikelihoods, (long)draws * count);
        Require.Finite(logLikelihoods, count);
        Require.Length(weights, weights.IsEmpty ? 0 : draws);
        double[] shares = weights.IsEmpty ? [.. Enumerable.Repeat(1.0, draws)] : [.. weights];
        if (!shares.All(share => share >= 0) || !double.IsNormal(shares.Sum()))
        {
            throw new ArgumentException("The weights must be finite, not negative, and not all zero.", nameof(weights));
        }

        int[] rows = [.. Enumerable.Range(0, draws).Where(row => shares[row] > 0)];
        shares = Array.ConvertAll(rows, row => shares[row]);
        Vectors.Scale(1 / shares.Sum(), shares);
        (Names, _pointwise, _shapes) = ([.. names], new double[count], new double[count]);
        double[] fitted = new double[count];
        MonteCarloError = Run(logLikelihoods, rows, shares, fitted);
        Elpd = Total(_pointwise);
        EffectiveParameters = Total([.. fitted.Zip(_pointwise, (all, without) => all - without)]);
        HighestTrustedK = Pareto.HighestTrustedShape(Math.Max(rows.Length, 2));
        string[] poor = [.. names.Where((_, i) => _shapes[i] > HighestTrustedK)];
        Concern concern = _shapes.Max() > 1 ? Concern.HighParetoK.Gravely : Concern.HighParetoK;
        WarningDetails = poor is [] ? earlier : [.. earlier, concern.Describe(poor, _shapes.Max(), HighestTrustedK)];
    }

    /// <summary>The names of the observations.</summary>
    public IReadOnlyList<string> Names { get; }

    /// <summary>The expected log predictive density: the sum of <see cref="Pointwise"/>. Higher is better.</summary>
    public Estimate Elpd { get; }

    /// <summary>How much better the model fits the data that it has seen. Far above the number of parameters, it is misspecified.</summary>
    public Estimate EffectiveParameters { get; }

    /// <summary>The standard error that the draws leave in <see cref="Elpd"/>. More draws would lower it.</summary>
    public double MonteCarloError { get; }

    /// <summary>The log density of each observation, given the others.</summary>
    public IReadOnlyList<double> Pointwise => _pointwise;

    /// <summary>For each observation, the shape of its weights' tail. It is 0 for one whose likelihood is the same in every draw.</summary>
    public IReadOnlyList<double> ParetoK => _shapes;

    /// <summary>The largest k that so many draws can bear. It is never above 0.7.</summary>
    public double HighestTrustedK { get; }

    /// <summary>The posterior's warnings, and one that names the observations whose k is too high.</summary>
    public IReadOnlyList<SteinWarning> WarningDetails { get; }

    /// <summary>Whether no warning is <see cref="WarningSeverity.Unreliable"/>, as a k above 1 is.</summary>
    public bool IsReliable => SteinWarning.AreReliable(WarningDetails);

    /// <summary>How much better this model predicts than another, with the standard error of the paired difference.</summary>
    /// <param name="other">Of the same observations, in the same order.</param>
    public Estimate Minus(LeaveOneOut other)
    {
        ArgumentNullException.ThrowIfNull(other);
        return other.Names.Count == Names.Count
            ? Total([.. _pointwise.Zip(other._pointwise, (own, others) => own - others)])
            : throw new ArgumentException($"This model has {Names.Count} observations, and the other {other.Names.Count}.", nameof(other));
    }

    /// <summary>The estimates and the largest k, with any warnings.</summary>
    public override string ToString() => string.Join(
        Environment.NewLine,
        WarningDetails.Select(warning => $"{warning.Label}: {warning}")
            .Prepend(Invariant($"elpd {Elpd}, effective parameters {EffectiveParameters}, largest k {_shapes.Max():F2}")));

    private static Estimate Total(double[] terms)
    {
        double sum = terms.Sum(), squares = terms.Sum(term => Math.Pow(term - (sum / terms.Length), 2));
        return new(sum, Math.Sqrt(squares * terms.Length / (terms.Length - 1)));
    }

    /// <summary>Fills in each observation's figures, and its log density given all the data. Returns the Monte Carlo error.</summary>
    private double Run(ReadOnlySpan<double> table, int[] rows, double[] shares, double[] fitted)
    {
        using var arena = new Arena();
        (int n, int count) = (rows.Length, fitted.Length);
        Block<double> columns = arena.Take<double>((long)AtOnce * n);
        Span<double> logShares = arena.Take<double>(n), logs = arena.Take<double>(n), weights = arena.Take<double>(n);
        Span<double> influences = arena.TakeZeroed<double>(n);
        TensorPrimitives.Log(shares, logShares);
        for (int i = 0; i < count; i++)
        {
            if (i % AtOnce == 0)
            {
                Transpose(table[i..], count, rows, Math.Min(AtOnce, count - i), columns);
            }

            Span<double> own = columns.Row(i % AtOnce, n);
            TensorPrimitives.Add(logShares, own, logs);
            fitted[i] = _pointwise[i] = LogWeights.Normalize(logs, weights);
            if (own.ContainsAnyExcept(own[0]))
            {
                TensorPrimitives.Subtract(logShares, own, logs);
                _shapes[i] = Pareto.Smooth(arena, logs, weights).K;

                // The estimate is a ratio of two averages. Each draw sways it by its share of the one less its share of the other.
                Vectors.AddScaled(-1, weights, influences);
                TensorPrimitives.Add(logs, own, logs);
                _pointwise[i] = LogWeights.Normalize(logs, weights);
                Vectors.AddScaled(1, weights, influences);
            }
        }

        (int parts, double squares) = (Math.Min(Stretches, n), 0);
        for (int part = 0; part < parts; part++)
        {
            squares += Math.Pow(Vectors.Sum(influences[(int)((long)part * n / parts)..(int)((part + 1L) * n / parts)]), 2);
        }

        return Math.Sqrt(squares * parts / (parts - 1));
    }

    private static void Transpose(ReadOnlySpan<double> table, int width, int[] rows, int taken, Span<double> columns)
    {
        for (int row = 0; row < rows.Length; row++)
        {
            for (int k = 0; k < taken; k++)
            {
                columns[(k * rows.Length) + row] = table[(rows[row] * width) + k];
            }
        }
    }
}
