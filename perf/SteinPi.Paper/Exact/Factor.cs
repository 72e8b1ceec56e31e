using MathNet.Numerics.Distributions;

namespace SteinPi.Paper;

/// <summary>A distribution on the line: its log density and score at a point, and its exact answers.</summary>
internal sealed record Factor(Func<double, (double LogDensity, double Score)> At, Marginal Marginal)
{
    public static Factor StandardNormal { get; } = new(x => (-x * x / 2, -x), Marginal.StandardNormal);

    public static Factor Laplace { get; } =
        new(x => (-Math.Abs(x), x < 0 ? 1 : -1), new(0, Math.Sqrt(2), x => x < 0 ? Math.Exp(x) / 2 : 1 - Math.Exp(-x) / 2));

    public static Factor LogGamma(double shape) => new(x => (shape * x - Math.Exp(x), shape - Math.Exp(x)), Marginal.LogGamma(shape));

    /// <summary>A density that is zero outside an interval. Its answers come from the midpoint rule, to about 10⁻⁶.</summary>
    public static Factor Between(double lower, double upper, Func<double, (double LogDensity, double Score)> at)
    {
        const int Cells = 200_000;
        double width = (upper - lower) / Cells, total = 0;
        double[] middles = [.. Enumerable.Range(0, Cells).Select(cell => lower + (cell + 0.5) * width)];
        double[] masses = [.. middles.Select(x => Math.Exp(at(x).LogDensity))], below = [0, .. masses.Select(mass => total += mass)];
        double mean = middles.Zip(masses, (x, mass) => x * mass).Sum() / total;
        double variance = middles.Zip(masses, (x, mass) => (x - mean) * (x - mean) * mass).Sum() / total;
        return new(x => x > lower && x < upper ? at(x) : (double.NegativeInfinity, 0), new(mean, Math.Sqrt(variance), Cdf));

        double Cdf(double x)
        {
            double position = Math.Clamp((x - lower) / width, 0, Cells);
            int cell = Math.Min((int)position, Cells - 1);
            return (below[cell] + (position - cell) * masses[cell]) / total;
        }
    }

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
