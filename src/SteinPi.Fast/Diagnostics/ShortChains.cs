using System.Runtime.CompilerServices;
using SteinPi.Numerics;

namespace SteinPi.Diagnostics;

/// <summary>Diagnostics for many chains that are each too short to mix, and so can only be compared with each other.</summary>
/// <param name="Chains">How many.</param>
/// <param name="Steps">The length of each.</param>
/// <param name="InSuperchain">The chains in a superchain, or 0 if they are few enough and long enough to be split instead.</param>
/// <param name="ShareStarts">Whether the chains of a superchain started together, and so may not be independent.</param>
internal readonly record struct ShortChains(int Chains, int Steps, int InSuperchain, bool ShareStarts)
{
    // Autocorrelations summed within so few steps miss most of a slow chain's memory.
    private const int FewestStepsForLags = 32;

    // A drift within so many errors is taken for chance.
    private const double DriftErrors = 3;

    public bool IsNested => InSuperchain > 0;

    public bool IsTooShortForLags => IsNested && Steps < FewestStepsForLags;

    /// <summary>
    /// Nested R-hat (Margossian et al. 2024), and the effective size that the spread between the chains' means implies. The R-hat also
    /// counts any drift from the chains' first halves to their second, which shows a common start that superchains would not.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public (double RHat, double Ess) Compare(Block<double> series)
    {
        Spread chains = default, drifts = default, superchains = default, members = default;
        (double withinChains, double withinSuperchains, int half) = (0, 0, Steps / 2);
        Series.Center(series);
        for (int chain = 0; chain < Chains; chain++)
        {
            ReadOnlySpan<double> steps = series.Row(chain, Steps);
            double mean = Vectors.Sum(steps) / Steps;
            withinChains += Steps > 1 ? (Vectors.Dot(steps, steps) - (Steps * mean * mean)) / (Steps - 1) / Chains : 0;
            chains.Add(mean);
            drifts.Add(half > 0 ? 2 * (mean - (Vectors.Sum(steps[..half]) / half)) : 0);
            members.Add(mean);
            if (members.Count == InSuperchain)
            {
                superchains.Add(members.Mean);
                (withinSuperchains, members) = (withinSuperchains + members.Variance, default);
            }
        }

        double within = withinChains + (withinSuperchains / superchains.Count), total = Vectors.Dot(series, series) / (series.Length - 1);
        double drift = Math.Max(0, (drifts.Mean * drifts.Mean) - (DriftErrors * DriftErrors * drifts.Variance / Chains));

        // Superchains that differ by more than their members imply are the independent units, though they are too few to go by otherwise.
        double ofMean = Math.Max(chains.Variance / Chains, ShareStarts ? superchains.Variance / superchains.Count / DriftErrors : 0);
        return (Math.Sqrt(1 + (Math.Max(superchains.Variance, drift) / within)),
            Math.Min(total / ofMean, series.Length * Math.Log10(series.Length)));
    }

    private struct Spread
    {
        private double _sum, _squares;

        public int Count { get; private set; }

        public readonly double Mean => _sum / Count;

        public readonly double Variance => Math.Max(_squares - (_sum * Mean), 0) / (Count - 1);

        public void Add(double value) => (_sum, _squares, Count) = (_sum + value, _squares + (value * value), Count + 1);
    }
}
