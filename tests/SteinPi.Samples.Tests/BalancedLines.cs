using MathNet.Numerics;
using static SteinPi.Analyses.VaryingSlopes;

namespace SteinPi.Tests;

/// <summary>The varying-slopes model with its means and effects integrated out, which leaves four parameters for a grid.</summary>
/// <remarks>With T the covariance of the true lines and E that of a fit's error, the least-squares lines are N(μ, T + E).</remarks>
internal sealed class BalancedLines
{
    private static readonly Square s_priorOfMean = new(400, 0, 0, 400);

    private readonly Square _unitError;
    private readonly Pair[] _lines;
    private readonly Pair _average;
    private readonly double _residualSquares;

    public BalancedLines(double[] heights)
    {
        double[] weeks = Generate.LinearRange(0, Weeks - 1);
        _unitError = new Square(Weeks, weeks.Sum(), weeks.Sum(), weeks.Sum(w => w * w)).Inverse;
        _lines = [.. heights.Chunk(Weeks).Select(plant => Fit.Line(weeks, plant)).Select(line => new Pair(line.A, line.B))];
        _average = new(_lines.Average(line => line.X), _lines.Average(line => line.Y));
        _residualSquares = heights.Select((y, row) => Math.Pow(y - (_lines[row / Weeks] * new Pair(1, row % Weeks)), 2)).Sum();
    }

    /// <summary>The log posterior; then σ, τ₂, ρ, the mean of μ₂, and the first two moments of each of the two predictions.</summary>
    public (double, double[]) Given(double sigma, double first, double second, double rho)
    {
        Square spread = new(first * first, rho * first * second, rho * first * second, second * second);
        Square error = sigma * sigma * _unitError, total = spread + error, ofAverage = s_priorOfMean + (1.0 / Plants * total);
        double logDensity = -sigma - (0.5 * (first + second)) + Math.Log(1 - (rho * rho))
            - (Plants * (Weeks - 2) * Math.Log(sigma)) - (0.5 * _residualSquares / (sigma * sigma))
            - (0.5 * (((Plants - 1) * Math.Log(total.Determinant)) + _lines.Sum(line => total.Inverse.Form(line - _average))))
            - (0.5 * (Math.Log(ofAverage.Determinant) + ofAverage.Inverse.Form(_average)));

        Square doubt = (s_priorOfMean.Inverse + (Plants * total.Inverse)).Inverse;
        Pair mu = doubt * (Plants * total.Inverse * _average), future = new(1, FutureWeek), shrunk = total.Inverse * (error * future);
        double known = (future * _lines[0]) - (shrunk * (_lines[0] - mu)), unseen = future * mu;
        double knownVariance = (shrunk * (spread * future)) + doubt.Form(shrunk) + (sigma * sigma);
        double unseenVariance = (spread + doubt).Form(future) + (sigma * sigma);
        return (logDensity, [sigma, second, rho, mu.Y, known, knownVariance + (known * known), unseen, unseenVariance + (unseen * unseen)]);
    }

    private readonly record struct Pair(double X, double Y)
    {
        public static Pair operator -(Pair a, Pair b) => new(a.X - b.X, a.Y - b.Y);

        public static double operator *(Pair a, Pair b) => (a.X * b.X) + (a.Y * b.Y);
    }

    private readonly record struct Square(double A, double B, double C, double D)
    {
        public double Determinant => (A * D) - (B * C);

        public Square Inverse => 1 / Determinant * new Square(D, -B, -C, A);

        public static Square operator +(Square a, Square b) => new(a.A + b.A, a.B + b.B, a.C + b.C, a.D + b.D);

        public static Square operator *(double k, Square m) => new(k * m.A, k * m.B, k * m.C, k * m.D);

        public static Pair operator *(Square m, Pair v) => new((m.A * v.X) + (m.B * v.Y), (m.C * v.X) + (m.D * v.Y));

        public double Form(Pair v) => v * (this * v);
    }
}
