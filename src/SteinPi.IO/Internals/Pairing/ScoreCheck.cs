using SteinPi.Warnings;

namespace SteinPi.IO.Internals;

/// <summary>
/// Looks for scores that do not fit their draws. Integration by parts gives cov(x_j, ∂_j log p) = −1 under p, so negated scores give
/// +1 and those of other draws give 0.
/// </summary>
internal static class ScoreCheck
{
    private const int LeastRows = 25;
    private const int Batches = 12;

    // Wide bounds, since draws from Π or from a short chain are rightly some way from −1.
    private const double Lowest = -6;
    private const double Highest = -0.3;
    private const double Negated = 0.3;
    private const double StandardErrors = 5;

    /// <summary>A warning, or null if the scores look right or are too few to judge.</summary>
    public static SteinWarning? Judge(RowSample sample, DrawsInfo info)
    {
        int dimension = info.Dimension;
        double[][] rows = sample.LaterHalves(info.Ledger);
        if (rows.Length < LeastRows)
        {
            return null;
        }

        // The mean over coordinates is unchanged by a linear map, so it is sharp even where strong correlations blur each term.
        double mean = 0;
        List<string> suspects = [];
        for (int j = 0; j < dimension; j++)
        {
            (double covariance, double error) = Covariance(rows, dimension, j);
            mean += covariance / dimension;
            if (covariance > Math.Max(Highest, -1 + (StandardErrors * error)) || covariance < Lowest - (StandardErrors * error))
            {
                suspects.Add(info.Names[j]);
            }
        }

        return mean switch
        {
            > Negated and < -Lowest => Concern.ScoresNegated.With([mean]),
            > Highest or < Lowest => Concern.ScoresMisfit.With([mean]),
            _ => suspects.Count > 0 ? Concern.SomeScoresMisfit.With([Problem.List(suspects)], suspects) : null,
        };
    }

    /// <summary>A coordinate's covariance with its score, and a standard error from batch means, for autocorrelation.</summary>
    private static (double Covariance, double Error) Covariance(double[][] rows, int dimension, int j)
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
