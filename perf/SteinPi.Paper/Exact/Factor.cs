using MathNet.Numerics.Distributions;

namespace SteinPi.Paper;

/// <summary>A distribution on the line: its log density and score at a point, and its exact answers.</summary>
internal sealed record Factor(Func<double, (double LogDensity, double Score)> At, Marginal Marginal)
{
    public static Factor StandardNormal { get; } = new(x => (-x * x / 2, -x), Marginal.StandardNormal);

    public static Factor Laplace { get; } =
        new(x => (-Math.Abs(x), x < 0 ? 1 : -1), new(0, Math.Sqrt(2), x => x < 0 ? Math.Exp(x) / 2 : 1 - Math.Exp(-x) / 2));

    public static Factor LogGamma(double shape) => new(x => (shape * x - Math.Exp(x), shape - Math.Exp(x)), Marginal.LogGamma(shape));

    public static Factor Mixture(params (double Weight, double Mean, double Deviation)[] parts)
    {
        double mean = parts.Sum(part => part.Weight * part.Mean);
        double variance = parts.Sum(part => part.Weight * (Math.Pow(part.Mean - mean, 2) + Math.Pow(part.Deviation, 2)));
        return new(At, new(mean, Math.Sqrt(variance), x => parts.Sum(part => part.Weight * Normal.CDF(part.Mean, part.Deviation, x))));

        (double, double) At(double x)
        {
            double density = 0, slope = 0;
            foreach ((double weight, double center, double deviation) in parts)
            {
                double term = weight * Normal.PDF(center, deviation, x);
                density += term;
                slope += term * (center - x) / (deviation * deviation);
            }

            return (Math.Log(density), slope / density);
        }
    }
}
