namespace SteinPi.Paper;

/// <summary>A target whose marginal distributions are known exactly.</summary>
internal abstract class ExactPosterior : Target
{
    /// <summary>The benchmark's posteriors. All their names start with <c>exact-</c>.</summary>
    public static IReadOnlyList<(string Name, Func<ExactPosterior> Create)> All { get; } =
    [
        ("exact-regression_3", () => new FlatRegression(dimension: 3, observations: 20)),
        ("exact-regression_10", () => new FlatRegression(dimension: 10, observations: 100)),
        ("exact-regression_30", () => new FlatRegression(dimension: 30, observations: 200)),
        ("exact-regression_100", () => new FlatRegression(dimension: 100, observations: 500)),
        ("exact-log_gamma_skewed", () => new Independent(Factor.LogGamma(1), Factor.LogGamma(2), Factor.LogGamma(3))),
        ("exact-log_gamma_mild", () => new Independent([.. Enumerable.Range(0, 8).Select(k => Factor.LogGamma(5 + 5 * k))])),
        ("exact-student_5", () => new CorrelatedStudent(dimension: 4, freedom: 5)),
        ("exact-student_12", () => new CorrelatedStudent(dimension: 8, freedom: 12)),
        ("exact-funnel_1", () => new Funnel(dimension: 10, spread: 1)),
        ("exact-funnel_2", () => new Funnel(dimension: 10, spread: 2)),
        ("exact-banana", () => new Banana()),
        ("exact-laplace", () => new Independent(Factor.Laplace, Factor.Laplace)),
        ("exact-mixture_modes", () => Independent.BesideNormals(4, Factor.Mixture((0.2, -2, 1), (0.8, 2, 1)))),
        ("exact-mixture_scales", () => Independent.BesideNormals(2, Factor.Mixture((0.5, 0, 0.2), (0.5, 0, 1)))),
        ("exact-mixture_shoulders", () => new Independent(
            Factor.Mixture((0.7, 0, 1), (0.3, 2, 0.7)), Factor.Mixture((0.3, -2.5, 0.8), (0.45, 0, 1), (0.25, 2.5, 0.8)))),
    ];

    public abstract Marginal MarginalOf(int axis);
}
