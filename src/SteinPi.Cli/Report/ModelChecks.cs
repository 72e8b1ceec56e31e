using SteinPi.Cli.Flags;
using SteinPi.Cli.Output;
using SteinPi.Models;

namespace SteinPi.Cli.Report;

/// <summary>
/// The checks of a model that its draws allow, by Stan's conventions: <c>log_lik</c>, and <c>y_rep</c> for the data's <c>y</c>.
/// </summary>
internal sealed record ModelChecks(LeaveOneOut? Loo, IReadOnlyList<(string Label, PredictiveCheck Check)> Predictive)
{
    public const string LogLikelihoods = "log_lik";

    private const string Replicated = "_rep";
    private const int Simulations = 2000;

    private static readonly (string Name, Func<double[], double> Of)[] s_statistics =
    [
        ("mean", y => y.Average()), ("sd", y => y.Average() is var mean ? Math.Sqrt(y.Average(each => Math.Pow(each - mean, 2))) : 0),
        ("least", y => y.Min()), ("largest", y => y.Max()),
    ];

    /// <param name="job">Its data, if it has any, are the observations.</param>
    /// <param name="names">Of the values.</param>
    /// <param name="values">A row for each draw.</param>
    /// <param name="weights">One for each, or empty.</param>
    public static ModelChecks Of(Job job, IReadOnlyList<string> names, ReadOnlyMemory<double> values, ReadOnlyMemory<double> weights)
    {
        ILookup<string, int> arrays = Enumerable.Range(0, names.Count).ToLookup(column => names[column].Split('.', '[')[0]);
        double[]? Table(ReadOnlyMemory<double> rows, string name) =>
            RowMajor.Columns(rows, names.Count, [.. arrays[name]]) is [_, ..] table && table.All(double.IsFinite) ? table : null;

        List<(string, PredictiveCheck)> predictive = [];
        foreach (string name in arrays.Select(array => array.Key).Where(name => name.EndsWith(Replicated, StringComparison.Ordinal)))
        {
            int[] picks =
                Resampling.Pick(weights.IsEmpty ? [.. Enumerable.Repeat(1.0, values.Length / names.Count)] : weights.Span, Simulations, 0);
            if (Observed(job, name[..^Replicated.Length], arrays[name].Count()) is { } observed
                && Table(RowMajor.Rows(values, names.Count, [.. picks.Order()]), name) is { } table)
            {
                var prediction = new Prediction(table, [.. Enumerable.Range(0, Simulations)], new() { CheckResult = false }, []);
                predictive.AddRange(
                    s_statistics.Select(each => ($"{each.Name} of {name}", prediction.Check(observed, y => each.Of([.. y])))));
            }
        }

        string[] observations = [.. arrays[LogLikelihoods].Select(column => names[column])];
        return new(Table(values, LogLikelihoods) is { } logs ? new(logs, observations, weights.Span) : null, predictive);
    }

    public static IEnumerable<(string Label, string Value)> Facts(LeaveOneOut loo) =>
    [
        ("elpd_loo", $"{loo.Elpd}, with a Monte Carlo error of {Text.Of(loo.MonteCarloError, "G2")}"),
        ("p_loo", loo.EffectiveParameters.ToString()),
        ("Pareto k", $"at most {Text.Of(loo.ParetoK.Max(), "F2")}; {loo.ParetoK.Count(k => k > loo.HighestTrustedK):N0} of " +
            $"{loo.Names.Count:N0} above {Text.Of(loo.HighestTrustedK, "F2")}"),
    ];

    /// <summary>The data's vector of a name and a length, if there is one.</summary>
    private static double[]? Observed(Job job, string name, int length)
    {
        try
        {
            return job.Flags.Text(ModelFlags.Data) is { } path ? StanData.Load(path).GetReals(name, length) : null;
        }
        catch (Exception error) when (error is ArgumentException or InvalidDataException)
        {
            return null;
        }
    }
}
