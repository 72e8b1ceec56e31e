using SteinPi.Numerics;
using SteinPi.Warnings;

namespace SteinPi.IO.Internals;

// Let q be the Gaussian with the draws' mean and covariance, and f = log p − log q. If log p fits the draws, f is nearly uncorrelated
// with any nearly quadratic function, because p and q share their first two moments. If log p includes a log Jacobian g, such as log x
// for a positive x, the slope of f on g is 1. With n effective draws, the log odds of slope 0 against slope 1 are n (var g / 2 − cov(f,
// g)) / (1 + var f). A Jacobian shifts a mean by about sd(g) standard deviations, so one with sd(g) below 0.1 is passed over. A sampler's
// output needs odds of 3 to 1 to be used, and a plain table is doubted at 1 to 20. Only bounds at 0 and 1 are tried, which is why a
// sampler's output always gets a warning.

/// <summary>Looks for a log p that is negated, or that belongs to another scale than its draws.</summary>
/// <remarks>
/// Let q be the Gaussian with the draws' moments. If log p fits the draws, log p − log q is uncorrelated with any function that is
/// nearly quadratic. If it carries the log Jacobian g of a bound, its slope against g is 1, not 0.
/// </remarks>
internal static class LogDensityCheck
{
    private const int LeastRows = 25;
    private const int RowsPerParameter = 5;
    private const double NegatedCorrelation = 0.4;

    // A Jacobian moves a mean by about its own standard deviation, counted in the parameter's.
    private const double HarmlessShift = 0.1;

    // Logarithms of the odds against a Jacobian: 3 to 1 acquits a sampler's output, and 1 to 20 puts a plain table in doubt.
    private const double Acquittal = 1.1;
    private const double Suspicion = -3;

    /// <param name="sample">Draws, each followed by its log p.</param>
    /// <param name="info">The whole reading.</param>
    /// <param name="options">What the user said of the draws.</param>
    /// <param name="isSamplers">Whether log p is a sampler's own, and so unconstrained.</param>
    /// <exception cref="InvalidDataException">log p has, or may well have, a Jacobian that the draws lack.</exception>
    public static void Judge(RowSample sample, DrawsInfo info, ReadOptions options, bool isSamplers)
    {
        (Ledger ledger, int d) = (info.Ledger, info.Dimension);
        double[][] later = sample.LaterHalves(ledger);
        if (later.Length >= LeastRows && Distances(later, d) is double[] far && Correlation(far, Column(later, d)) > NegatedCorrelation)
        {
            ledger.Warn(Concern.LogDensityNegated.With([]));
        }

        ParameterSpace drawsSpace = options.Space ?? info.Space;
        if (!isSamplers || drawsSpace == ParameterSpace.Unconstrained)
        {
            return;
        }

        double[][] rows = sample.ByChain(ledger);
        double[]? excess = Distances(rows, d)?.Select((distance, i) => rows[i][d] + (distance / 2)).ToArray();
        bool isConstrained = drawsSpace == ParameterSpace.Constrained;
        string[] suspects = [.. info.Names.Where((_, j) => Jacobians(Column(rows, j)).Any(jacobian =>
            (excess is null ? 0 : OddsAgainst(jacobian, excess)) < (isConstrained ? Acquittal : Suspicion)))];
        if (isConstrained && suspects.Length > 0 && options.ReliesOnLogDensities)
        {
            throw Problem.In(
                ledger.Files[0].Name,
                $"its values are constrained, {Problem.List(suspects)} may have a bound, and a sampler's log p is unconstrained",
                "Give --model, or the unconstrained draws, such as Stan's diagnostic files. " +
                "If no parameter has bounds, say so with --space unconstrained");
        }

        if (isConstrained || suspects.Length > 0)
        {
            ledger.Warn(Concern.LogDensityOnOtherScale.With([ledger.Files[0].Name], suspects));
        }
    }

    /// <summary>The log Jacobians of the usual bounds within which the values keep, where those would matter.</summary>
    private static IEnumerable<double[]> Jacobians(double[] values)
    {
        Func<double, double>[] jacobians = (values.Min(), values.Max()) switch
        {
            ( > 0, < 1) => [Math.Log, x => Math.Log(x * (1 - x))],
            ( > 0, _) or (_, < 0) => [x => Math.Log(Math.Abs(x))],
            _ => [],
        };
        return jacobians.Select(jacobian => values.Select(jacobian).ToArray()).Where(g => Covariance(g, g) > HarmlessShift * HarmlessShift);
    }

    /// <summary>The log likelihood ratio of a slope of 0 to a slope of 1.</summary>
    private static double OddsAgainst(double[] jacobian, double[] excess)
    {
        double persistence = Math.Max(0, Correlation(jacobian[1..], jacobian[..^1]));
        double effectiveRows = jacobian.Length * (1 - persistence) / (1 + persistence);
        return effectiveRows * ((Covariance(jacobian, jacobian) / 2) - Covariance(jacobian, excess)) / (1 + Covariance(excess, excess));
    }

    /// <summary>Each draw's squared Mahalanobis distance, or null if the covariance is not known well enough.</summary>
    private static double[]? Distances(double[][] rows, int d)
    {
        if (rows.Length < RowsPerParameter * d)
        {
            return null;
        }

        double[] mean = [.. Enumerable.Range(0, d).Select(j => rows.Average(row => row[j]))], factor = new double[d * d];
        double[][] offsets = Array.ConvertAll(rows, row => mean.Select((center, j) => row[j] - center).ToArray());
        foreach (double[] offset in offsets)
        {
            for (int j = 0; j < d; j++)
            {
                Vectors.AddScaled(offset[j] / rows.Length, offset, factor.AsSpan(j * d, d));
            }
        }

        return !SmallMatrix.TryCholesky(factor, d, smallestPivot: 1e-8) ? null : Array.ConvertAll(offsets, offset =>
        {
            SmallMatrix.SolveLower(factor, offset);
            return Vectors.Dot(offset, offset);
        });
    }

    private static double[] Column(double[][] rows, int j) => Array.ConvertAll(rows, row => row[j]);

    private static double Covariance(double[] x, double[] y)
    {
        (double meanX, double meanY) = (x.Average(), y.Average());
        return x.Zip(y, (a, b) => (a - meanX) * (b - meanY)).Average();
    }

    private static double Correlation(double[] x, double[] y) => Covariance(x, y) / Math.Sqrt(Covariance(x, x) * Covariance(y, y));
}
