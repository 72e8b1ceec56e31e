namespace SteinPi.Paper;

/// <summary>Weighted draws from P against those from other distributions, on one target as n grows.</summary>
/// <param name="subject">The target.</param>
/// <param name="challengers">Each meets Stein importance sampling under its own kernel.</param>
/// <param name="sizes">The values of n.</param>
/// <param name="replicates">At each.</param>
internal sealed class Contest(Subject subject, IReadOnlyList<Method> challengers, int[] sizes, int replicates)
{
    private Method[] Methods => [.. challengers.SelectMany(method => new[] { Method.Sis(method.Kernel), method }).Distinct()];

    public IEnumerable<Unit> Units => sizes.Select(n => Unit.Discrepancies(subject, Methods, n, replicates));

    public string Finding(Results results) => $"KSD at n = {sizes[^1]}, as a share of SIS's: " +
        $"{string.Join(", ", challengers.Select(method => $"{method} {Share(results, method):F2}"))}.";

    public Check[] Checks(Results results) =>
    [
        results.CheckCertificates(Units),
        new("Every KSD falls from the first n to the last", Curves(results).All(curve => curve.Last.Mean < curve.First.Mean)),
        new("Π beats P at the last n", challengers.All(method => method.Invariant != Invariant.Pi || Share(results, method) < 1)),
    ];

    public Gallery Plot(string name, Results results) =>
        new(name, "n", "KSD", new Panel($"Mean and standard error of {replicates} replicates", Curves(results))) { IsLogarithmic = true };

    private Curve[] Curves(Results results) => [.. Methods.Select(method => results.Curve(method, Units))];

    private double Share(Results results, Method method) =>
        results.Curve(method, Units).Last.Mean / results.Curve(Method.Sis(method.Kernel), Units).Last.Mean;
}
