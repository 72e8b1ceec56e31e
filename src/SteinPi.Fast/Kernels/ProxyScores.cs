using SteinPi.Numerics;

namespace SteinPi.Kernels;

/// <summary>What the gradient-free kernel needs in place of P's scores: a proxy's scores, and a scale exp(r) for each draw.</summary>
internal readonly record struct ProxyScores(Block<double> Scores, Block<double> Scales)
{
    // Beyond these, a few draws carry nearly all of the kernel's weight.
    private const double PoorRange = 10;
    private const double PoorDeviation = 1.5;
    private const int RowsInTask = 256;

    public static ProxyScores Evaluate(Context context, DrawsView draws, GradientFree settings)
    {
        if (draws.LogDensities.IsEmpty)
        {
            throw new ArgumentException("The gradient-free kernel needs the log density of each draw.", nameof(draws));
        }

        if (settings.Proxy is { } proxy && proxy.Dimension != draws.Dimension)
        {
            throw new ArgumentException($"The proxy has dimension {proxy.Dimension} but the draws have {draws.Dimension}.", nameof(settings));
        }

        var job = new EvaluateProxy
        {
            Draws = draws,
            Proxy = settings.Proxy,
            Gaussian = settings.Proxy is null ? WhitenedGeometry.FitGaussian(context, draws) : default,
            Scores = context.Arena.Take<double>(draws.Points.Length),
            LogRatios = context.Arena.Take<double>(draws.Count),
        };
        context.Team.For((draws.Count + RowsInTask - 1) / RowsInTask, job);
        Require.Finite(job.LogRatios, 1, "The proxy's log density");
        Require.Finite(job.Scores, draws.Dimension, "The proxy's score");
        Exponentiate(context, job.LogRatios, settings.Cap);
        return new(job.Scores, job.LogRatios);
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
            context.Warnings.Add(
                $"The proxy fits badly: over the draws, log q − log p spans {range:G3} with standard deviation {deviation:G3}, so " +
                "gradient-free results may be poor. Drop burn-in, or give scores or a closer proxy.");
        }
    }

    private ref struct EvaluateProxy : IJob
    {
        public DrawsView Draws;
        public Target? Proxy;
        public Placement Gaussian;
        public Block<double> Scores;
        public Block<double> LogRatios;

        public readonly void Run(int task, int seat)
        {
            for (int row = task * RowsInTask; row < Math.Min((task + 1) * RowsInTask, Draws.Count); row++)
            {
                Span<double> score = Scores.Row(row, Draws.Dimension);
                double logProxy = Proxy?.LogDensity(Draws.Point(row), score) ?? GaussianLogDensity(Draws.Point(row), score);
                LogRatios[row] = logProxy - Draws.LogDensities[row];
            }
        }

        private readonly double GaussianLogDensity(ReadOnlySpan<double> point, Span<double> score)
        {
            Vectors.Subtract(Gaussian.Center, point, score);
            SmallMatrix.SolveLower(Gaussian.Scale, score);
            double logDensity = -0.5 * Vectors.Dot(score, score);
            SmallMatrix.SolveLowerTransposed(Gaussian.Scale, score);
            return logDensity;
        }
    }
}
