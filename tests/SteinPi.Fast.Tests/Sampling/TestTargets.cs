namespace SteinPi.Tests;

/// <summary>Small targets with known answers.</summary>
internal static class TestTargets
{
    public static Target Normal(int d) => Target.Create(d, (x, score) =>
    {
        double sum = 0;
        for (int k = 0; k < x.Length; k++)
        {
            (score[k], sum) = (-x[k], sum + x[k] * x[k]);
        }

        return -sum / 2;
    });

    /// <summary>A normal target with the given means and standard deviations, in which neighbours have the given correlation.</summary>
    public static Target Correlated(double[] means, double[] scales, double correlation) => Target.Create(means.Length, (x, score) =>
    {
        double sum = 0, previous = 0;
        for (int k = 0; k < x.Length; k++)
        {
            double z = (x[k] - means[k]) / scales[k], variance = k == 0 ? 1 : 1 - correlation * correlation;
            double residual = z - correlation * previous;
            (score[k], sum, previous) = (-residual / variance / scales[k], sum + residual * residual / variance, z);
            if (k > 0)
            {
                score[k - 1] += correlation * residual / variance / scales[k - 1];
            }
        }

        return -sum / 2;
    });

    /// <summary>Unit normals at −8 and 8, with the given weight on the second.</summary>
    public static Target TwoModes(double weight) => Target.Create(1, (x, score) =>
    {
        double left = Math.Log(1 - weight) - Math.Pow(x[0] + 8, 2) / 2, right = Math.Log(weight) - Math.Pow(x[0] - 8, 2) / 2;
        double share = 1 / (1 + Math.Exp(left - right));
        score[0] = -x[0] + 16 * share - 8;
        return Math.Max(left, right) + Math.Log(1 + Math.Exp(-Math.Abs(left - right)));
    });

    /// <summary>Normal values about zero whose log scale has a Laplace-like prior: the density is unbounded, so there is no mode.</summary>
    public static Target Funnel(int d) => Target.Create(d, (x, score) =>
    {
        double precision = Math.Exp(-2 * x[0]), sum = 0, root = Math.Sqrt(1 + x[0] * x[0]);
        for (int k = 1; k < x.Length; k++)
        {
            (score[k], sum) = (-x[k] * precision, sum + x[k] * x[k] * precision);
        }

        score[0] = sum - (x.Length - 1) - x[0] / root;
        return -sum / 2 - (x.Length - 1) * x[0] - root;
    });

    /// <summary>A log scale that is N(0, 1.5²), a location that is N(3, 1), and members that are normal with those.</summary>
    public static Target Hierarchy(int d) => Target.Create(d, (x, score) =>
    {
        double precision = Math.Exp(-2 * x[0]), squares = 0;
        score[1] = 3 - x[1];
        for (int k = 2; k < x.Length; k++)
        {
            score[k] = (x[1] - x[k]) * precision;
            (score[1], squares) = (score[1] - score[k], squares + (x[1] - x[k]) * score[k]);
        }

        score[0] = squares - (x.Length - 2) - x[0] / 2.25;
        return -(squares + x[0] * x[0] / 2.25 + (x[1] - 3) * (x[1] - 3)) / 2 - (x.Length - 2) * x[0];
    });

    /// <summary>The log of a Gamma(3, 1) variable, which is skewed. Its constrained value is that variable.</summary>
    public sealed class LogGamma(bool hasProduct) : Target
    {
        public override int Dimension => 1;

        public override IReadOnlyList<string> Names { get; } = ["rate"];

        public override double LogDensity(ReadOnlySpan<double> point, Span<double> score)
        {
            score[0] = 3 - Math.Exp(point[0]);
            return 3 * point[0] - Math.Exp(point[0]);
        }

        public override bool TryHessianVectorProduct(ReadOnlySpan<double> point, ReadOnlySpan<double> direction, Span<double> product)
        {
            product[0] = hasProduct ? -Math.Exp(point[0]) * direction[0] : double.NaN;
            return hasProduct;
        }

        public override void Constrain(ReadOnlySpan<double> point, Span<double> values) => values[0] = Math.Exp(point[0]);
    }
}
