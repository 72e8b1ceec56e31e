using SteinPi.Numerics;
using SteinPi.Sampling;

namespace SteinPi.Diagnostics;

/// <summary>
/// Checks Stein weights against importance weights. A chain is right even when the gradient is wrong or the support has a boundary,
/// and Stein weights then are not, so the two disagree by more than the chain's own error.
/// </summary>
internal static class Agreement
{
    /// <summary>The largest difference in any coordinate's mean or variance, in Monte Carlo standard errors.</summary>
    public static double LargestDeviation(Context context, in Trace trace, in Selection weighted, double effectiveSize)
    {
        using Arena.Scope scope = context.Arena.Open();
        Selection importance = Selection.Importance(context.Arena, trace.LogTilts);
        double largest = 0;
        for (int k = 0; k < trace.Dimension && !context.ShouldStop; k++)
        {
            context.ThrowIfCancelled();
            double center = PowersAbout(0, trace.Candidates, k, importance).First;
            Powers chain = PowersAbout(center, trace.Candidates, k, importance), stein = PowersAbout(center, trace.Candidates, k, weighted);

            // Each spread is the larger of two estimates, as a chain that has missed a tail underrates it.
            double ofMean = Math.Abs(stein.First) / Math.Sqrt(Math.Max(chain.Second, stein.Second));
            double ofVariance = Math.Abs(stein.Second - chain.Second) / Math.Sqrt(Math.Max(chain.VarianceOfSquare, stein.VarianceOfSquare));
            largest = double.MaxNumber(largest, double.MaxNumber(ofMean, ofVariance));
        }

        return largest * Math.Sqrt(effectiveSize);
    }

    private static Powers PowersAbout(double center, DrawsView draws, int coordinate, in Selection selection)
    {
        (double first, double second, double fourth) = (0, 0, 0);
        for (int i = 0; i < selection.Rows.Length; i++)
        {
            double x = draws.Points[selection.Rows[i] * draws.Dimension + coordinate] - center, weighted = selection.Weights[i] * x;
            (first, second, fourth) = (first + weighted, second + weighted * x, fourth + weighted * x * x * x);
        }

        return new(first, second, fourth - second * second);
    }

    private readonly record struct Powers(double First, double Second, double VarianceOfSquare);
}
