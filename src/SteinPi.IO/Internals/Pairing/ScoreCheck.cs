using System.Runtime.CompilerServices;

namespace SteinPi.IO.Internals;

/// <summary>
/// Looks for scores that do not fit their draws. Integration by parts gives cov(x_j, ∂_j log p) = −1 under p, so negated scores give
/// +1 and those of other draws give 0. It judges an evenly spaced sample of the rows, in bounded memory.
/// </summary>
internal sealed class ScoreCheck(int dimension)
{
    private const int LeastRows = 25;
    private const int Batches = 12;

    // Wide bounds, since draws from Π or from a short chain are rightly some way from −1.
    private const double Lowest = -6;
    private const double Highest = -0.3;
    private const double Negated = 0.3;
    private const double StandardErrors = 5;

    private readonly int _capacity = 2 * Math.Clamp((1 << 17) / dimension, 64, 2048);
    private readonly List<double[]> _sample = [];
    private long _stride = 1;
    private long _seen;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(ReadOnlySpan<double> point, ReadOnlySpan<double> score)
    {
        if ((_seen++ & (_stride - 1)) == 0)
        {
            Keep([.. point, .. score]);
        }
    }

    /// <summary>A warning, or null if the scores look right or are too few to judge.</summary>
    public string? Judge(DrawsInfo info)
    {
        // The earlier half of each chain may be burn-in.
        double[][] rows = [.. _sample.Where((_, i) => info.Ledger.IsInLaterHalf(i * _stride))];
        if (rows.Length < LeastRows)
        {
            return null;
        }

        // The mean over coordinates is unchanged by a linear map, so it is sharp even where strong correlations blur each term.
        double mean = 0;
        List<string> suspects = [];
        for (int j = 0; j < dimension; j++)
        {
            (double covariance, double error) = Covariance(rows, j);
            mean += covariance / dimension;
            if (covariance > Math.Max(Highest, -1 + (StandardErrors * error)) || covariance < Lowest - (StandardErrors * error))
            {
                suspects.Add(info.Names[j]);
            }
        }

        return Word(mean, suspects);
    }

    private static string? Word(double mean, List<string> suspects)
    {
        const string Causes = "or be on another scale, or the chains may not have mixed.";
        string found = FormattableString.Invariant($"their covariance with the draws averages {mean:+0.00;-0.00}, and should be near -1");
        return mean switch
        {
            > Negated and < -Lowest => $"The scores look negated: {found}. They were used as given; they must be the gradient of log p.",
            > Highest or < Lowest => $"The scores do not fit the draws: {found}. They may belong to other draws {Causes}",
            _ when suspects.Count > 0 => $"The scores of {Problem.List(suspects)} do not fit the draws: each one's covariance with its "
                + $"coordinate is far from -1. They may be negated, belong to other columns {Causes}",
            _ => null,
        };
    }

    private void Keep(double[] row)
    {
        _sample.Add(row);
        if (_sample.Count == _capacity)
        {
            for (int i = 0; i < _capacity / 2; i++)
            {
                _sample[i] = _sample[2 * i];
            }

            _sample.RemoveRange(_capacity / 2, _capacity / 2);
            _stride *= 2;
        }
    }

    /// <summary>A coordinate's covariance with its score, and a standard error from batch means, for autocorrelation.</summary>
    private (double Covariance, double Error) Covariance(double[][] rows, int j)
    {
        double center = 0;
        foreach (double[] row in rows)
        {
            center += row[j] / rows.Length;
        }

        double[] batches = new double[Batches];
        double covariance = 0, spread = 0;
        for (int i = 0; i < rows.Length; i++)
        {
            double term = (rows[i][j] - center) * rows[i][dimension + j] / rows.Length;
            batches[i * Batches / rows.Length] += term * Batches;
            covariance += term;
        }

        foreach (double batch in batches)
        {
            spread += (batch - covariance) * (batch - covariance);
        }

        return (covariance, Math.Sqrt(spread / (Batches * (Batches - 1))));
    }
}
