namespace SteinPi.Benchmarks;

/// <summary>MALA on a standard normal, with a step that is accepted a little under 60% of the time.</summary>
internal static class GaussianChain
{
    public static Draws Run(int steps, int d)
    {
        var random = new Random(1);
        double step = d <= 2 ? 2.4 : 2.72 / Math.Cbrt(d);
        double[] points = new double[(long)steps * d], state = [.. Enumerable.Range(0, d).Select(_ => Normal(random))];
        for (int row = 0; row < steps; row++)
        {
            double[] proposal = [.. state.Select(x => x * (1 - step / 2) + Math.Sqrt(step) * Normal(random))];
            if (Math.Log(random.NextDouble()) < step / 8 * (state.Sum(x => x * x) - proposal.Sum(x => x * x)))
            {
                state = proposal;
            }

            state.CopyTo(points, row * d);
        }

        return new(points, points.Select(x => -x).ToArray(), d);
    }

    /// <summary>The paper's geometry, the Hessian at the mode, is the identity here.</summary>
    public static Geometry GeometryOf(bool paper) => paper ? Geometry.Isotropic(1, standardize: false) : Geometry.Whitened();

    private static double Normal(Random random) =>
        Math.Sqrt(-2 * Math.Log(1 - random.NextDouble())) * double.CosPi(2 * random.NextDouble());
}
