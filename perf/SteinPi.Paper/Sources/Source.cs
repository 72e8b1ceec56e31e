using System.Security.Cryptography;
using System.Text;

namespace SteinPi.Paper;

/// <summary>Replicated draws for one target, and what the experiments do with them. Each call keeps to its own thread.</summary>
/// <param name="geometry">The kernels' centre and precision.</param>
/// <param name="seed">Any text. Sources with different seeds are independent.</param>
internal abstract class Source(FittedGeometry geometry, string seed)
{
    protected FittedGeometry Geometry => geometry;

    /// <summary>n draws from the method's distribution, with the scores of P.</summary>
    public abstract Draws Take(Method method, int n, int replicate);

    public WeightedDraws Weigh(Method method, int n, int replicate) => Stein.Weigh(
        Take(method, n, replicate),
        new() { Kernel = method.Kernel, Geometry = geometry, Tolerance = Settings.Tolerance, Threads = 1, CheckResult = false });

    public Observation Discrepancy(Method method, int n, int replicate)
    {
        if (!method.IsWeighted)
        {
            return new(method.ToString(), n, Stein.Discrepancy(Take(method, n, replicate), OptionsFor(method)));
        }

        WeightedDraws weighted = Weigh(method, n, replicate);
        return new(method.ToString(), n, weighted.Ksd, weighted.Gap!.Value);
    }

    /// <summary>The KSD after each of n greedy picks from n draws.</summary>
    public double[] ThinningDiscrepancies(Method method, int n, int replicate)
    {
        Draws draws = Take(method, n, replicate);
        ThinOptions options = OptionsFor(method);
        return Stein.CumulativeDiscrepancy(draws.Rows(Stein.Thin(draws, n, options).Indices), options);
    }

    /// <summary>A seed of its own for each purpose, the same on every run.</summary>
    protected int SeedFor(string purpose) => BitConverter.ToInt32(SHA256.HashData(Encoding.UTF8.GetBytes($"{seed}; {purpose}")));

    private ThinOptions OptionsFor(Method method) =>
        new() { Kernel = method.Kernel, Geometry = geometry, Threads = 1, CheckResult = false };
}
