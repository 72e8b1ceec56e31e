using SteinPi.Numerics;
using SteinPi.Targets;
using SteinPi.Warnings;

namespace SteinPi.Kernels;

/// <summary>What the gradient-free kernel needs in place of P's scores: a proxy's scores, and a scale exp(r) for each draw.</summary>
internal readonly record struct ProxyScores(Block<double> Scores, Block<double> Scales)
{
    // Beyond these, a few draws carry nearly all of the kernel's weight.
    private const double PoorRange = 10;
    private const double PoorDeviation = 1.5;

    public static ProxyScores Evaluate(Context context, DrawsView draws, GradientFree settings)
    {
        if (draws.LogDensities.IsEmpty)
        {
            throw new ArgumentException("The gradient-free kernel needs the log density of each draw.", nameof(draws));
        }

        if (settings.Proxy is { } proxy && proxy.Dimension != draws.Dimension)
        {
            throw new ArgumentException(
                $"The proxy has dimension {proxy.Dimension} but the draws have {draws.Dimension}.", nameof(settings));
        }

        Block<double> scores = context.Arena.Take<double>(draws.Points.Length), logRatios = context.Arena.Take<double>(draws.Count);
        if (settings.Proxy is null)
        {
            ScoreFittedGaussian(context, draws, scores, logRatios);
        }
        else
        {
            Scoring.Run(context, settings.Proxy, draws, scores, logRatios);
        }

        Require.Finite(logRatios, 1, "The proxy's log density");
        Require.Finite(scores, draws.Dimension, "The proxy's score");
        Vectors.AddScaled(-1, draws.LogDensities, logRatios);
        Exponentiate(context, logRatios, settings.Cap);
        return new(scores, logRatios);
    }

    private static void ScoreFittedGaussian(Context context, DrawsView draws, Block<double> scores, Span<double> logDensities)
    {
        Placement gaussian = WhitenedGeometry.FitGaussian(context, draws);
        for (int row = 0; row < draws.Count; row++)
        {
            context.ThrowIfCancelled();
            Span<double> score = scores.Row(row, draws.Dimension);
            Vectors.Subtract(gaussian.Center, draws.Point(row), score);
            SmallMatrix.SolveLower(gaussian.Scale, score);
            logDensities[row] = -0.5 * Vectors.Dot(score, score);
            SmallMatrix.SolveLowerTransposed(gaussian.Scale, score);
        }
    }

    private static void Exponentiate(Context context, Span<double> logRatios, double cap)
    {
        double least = double.PositiveInfinity, range = 0, sum = 0, squares = 0;
        foreach (double ratio in logRatios)
        {
            least = Math.Min(least, ratio);
        }

        foreach (ref double ratio in logRatios)
        {
            double r = ratio - least;
            (range, sum, squares) = (Math.Max(range, r), sum + r, squares + r * r);
            ratio = Math.Exp(Math.Min(r, cap));
        }

        double mean = sum / logRatios.Length, deviation = Math.Sqrt(Math.Max(squares / logRatios.Length - mean * mean, 0));
        if (range > PoorRange || deviation > PoorDeviation)
        {
            context.Warnings.Add(Concern.PoorProxy, range, deviation);
        }
    }
}
