namespace SteinPi.Benchmarks;

internal static class MalaChain
{
    /// <summary>One seeded chain on a Gaussian whose standard deviations are 1, 1/2, 1/3, …, with its repeats.</summary>
    public static Draws Run(int steps, int dimension)
    {
        var target = Target.Create(dimension, (point, score) =>
        {
            double logDensity = 0;
            for (int k = 0; k < point.Length; k++)
            {
                score[k] = -point[k] * (k + 1) * (k + 1);
                logDensity += score[k] * point[k] / 2;
            }

            return logDensity;
        });
        return Stein.RunChains(target, new() { Chains = 1, Draws = steps, Invariant = Invariant.P, Seed = 1, MemoryLimit = long.MaxValue });
    }
}
