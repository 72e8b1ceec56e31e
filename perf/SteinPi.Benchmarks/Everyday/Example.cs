using SteinPi.AutoDiff;

namespace SteinPi.Benchmarks;

/// <summary>A model as a user would write it, on simulated data. Its twin in Stan is <c>perf/peers/stan/NAME.stan</c>.</summary>
/// <param name="Name">Also that of its twin.</param>
/// <param name="HasLoops">Whether it is written in scalar loops, and not in operations on vectors.</param>
/// <param name="Data">What its twin reads.</param>
/// <param name="Model">The model itself.</param>
internal sealed record Example(string Name, bool HasLoops, object Data, Model Model)
{
    public static IReadOnlyList<Example> All(long seed = 1) =>
    [
        Series.Kalman(seed), Series.Holt(seed), Series.Garch(seed), Series.RandomWalk(seed), Series.Volatility(seed),
        Curves.Marketing(seed), Curves.DoseResponse(seed), Curves.Mixture(seed), Curves.Growth(seed),
        Regressions.SeasonalCounts(seed), Regressions.Logistic(seed), Regressions.Groups(seed), Regressions.Horseshoe(seed),
    ];

    public static T[] Make<T>(int count, Func<int, T> element) => [.. Enumerable.Range(0, count).Select(element)];
}
