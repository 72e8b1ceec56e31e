using System.CommandLine;

namespace SteinPi.Paper;

/// <summary>Counts the wrong answers that no warning flags, and the warnings about right ones.</summary>
internal sealed class CheckCommand : Command
{
    private const int BatchesOfRawError = 20;

    private static readonly (string Name, Func<Scenario, Draws, int, Result?> Run)[] s_methods =
    [
        ("sample", (scenario, _, seed) => scenario.Model is null ? null : Sample(scenario, seed)),
        ("summary", (_, draws, _) =>
            Of(Stein.Summarize(draws, new() { Chains = Scenario.Chains, Probabilities = Marginals.Probabilities, Threads = 1 }))),
        ("calibrated", (_, draws, _) => Of(Stein.Calibrate(draws, new() { Threads = 1 }))),
        ("optimal", (_, draws, _) => Of(Stein.Weigh(draws, new() { Threads = 1 }))),
        ("greedy", (_, draws, _) => Of(Stein.Thin(draws, 100, new() { Threads = 1 }))),
        ("representative", (_, draws, _) => Of(Stein.Thin(draws, 100, new() { Method = ThinningMethod.Representative, Threads = 1 }))),
    ];

    private readonly Option<int> _seeds = new("--seeds") { Description = "Runs of each scenario", DefaultValueFactory = _ => 5 };
    private readonly Option<string[]> _match = new("--match")
    {
        Description = "Use just the scenarios whose names contain one of these",
        AllowMultipleArgumentsPerToken = true,
    };

    private readonly Option<string[]> _methods = new("--methods") { Description = "Use just these", AllowMultipleArgumentsPerToken = true };
    private readonly Option<bool> _verbose = new("--verbose") { Description = "List each miss and false alarm" };

    public CheckCommand()
        : base("check", "Count unflagged wrong answers and false alarms, on sound and unsound inputs with exact answers.")
    {
        _methods.AcceptOnlyFromAmong([.. s_methods.Select(method => method.Name)]);
        Options.Add(_seeds);
        Options.Add(_match);
        Options.Add(_methods);
        Options.Add(_verbose);
        SetAction(Run);
    }

    private static Result Of(WeightedDraws draws) => new(Marginals.Of(draws), draws.WarningDetails);

    private static Result Of(Summary summary) => new(Marginals.Of(summary), summary.WarningDetails);

    private static Result Sample(Scenario scenario, int seed)
    {
        Posterior posterior = Stein.Sample(scenario.Model!, Contender.Shared(seed) with { Draws = Scenario.Steps });
        return Of(posterior.Summary) with { OwnChains = posterior.Chains };
    }

    private static Marginals RawErrors(Draws draws)
    {
        int length = draws.Count / BatchesOfRawError;
        return Truth.Average([.. Enumerable.Range(0, BatchesOfRawError).Select(batch => Marginals.Of(draws.Slice(batch * length, length)))])
            .StandardErrors;
    }

    private static IEnumerable<Outcome> Try(Scenario scenario, int seed, string[] methods)
    {
        Marginals truth = Truth.Of(scenario.Posterior).Values;
        Draws draws = scenario.Draw(seed);
        foreach ((string method, Func<Scenario, Draws, int, Result?> run) in s_methods.Where(each => methods.Contains(each.Name)))
        {
            if (run(scenario, draws, seed) is (var values, var warnings, var ownChains))
            {
                Marginals rawErrors = RawErrors(ownChains ?? draws);
                Errors excess = Marginals.From(draws.Dimension, (row, k) => Math.Abs(values[row, k] - truth[row, k])
                    / Math.Max(4 * rawErrors[row, k], truth[Marginals.DeviationRow, k] / 10)).Reduce(each => each.Aggregate(Math.Max));
                yield return new(scenario, seed, method, Math.Max(excess.Mean, excess.Deviation), [.. warnings.Select(each => each.Code)]);
            }
        }
    }

    private static string Cell(Outcome[] runs) => runs is [] ? "" : string.Concat(runs.Select(run =>
        run.IsMissed ? 'X' : run.IsFalseAlarm ? 'f' : run.IsWrong ? 'w' : run.Codes is [] ? '.' : 'r'));

    private static void Conclude(Outcome[] all, string[] methods)
    {
        Markdown.Header("method", "runs", "wrong", "wrong and unflagged", "false alarms", "of right runs on good input");
        foreach (string method in methods.Append("all"))
        {
            Outcome[] runs = [.. all.Where(run => method == "all" || run.Method == method)];
            Markdown.Row(
                method, $"{runs.Length}", $"{runs.Count(run => run.IsWrong)}", $"{runs.Count(run => run.IsMissed)}",
                $"{runs.Count(run => run.IsFalseAlarm)}", $"{runs.Count(run => run.Scenario.IsGood && !run.IsWrong)}");
        }
    }

    private int Run(ParseResult parsed)
    {
        (int seeds, string[] parts) = (parsed.GetValue(_seeds), parsed.GetValue(_match) ?? []);
        string[] methods = [.. s_methods.Select(method => method.Name)];
        methods = parsed.GetValue(_methods) is [_, ..] chosen ? chosen : methods;
        Scenario[] scenarios = [.. Scenario.All().Where(scenario => parts is [] || parts.Any(scenario.Name.Contains))];
        if (seeds < 1 || scenarios is [])
        {
            Console.Error.WriteLine(seeds < 1 ? "error: --seeds must be at least 1." : "error: --match fits none of the scenarios.");
            return 2;
        }

        Console.WriteLine("A run is wrong if a mean or a standard deviation is off by four raw standard errors and a tenth of an sd.");
        Console.WriteLine("X: wrong and unflagged. w: wrong, with a warning. f: a false alarm. r: right, with a warning. A dot: right.");
        Markdown.Header(["scenario", .. methods]);
        List<Outcome> all = [];
        foreach (Scenario scenario in scenarios)
        {
            Outcome[] runs = [.. Enumerable.Range(1, seeds).SelectMany(seed => Try(scenario, seed, methods))];
            Markdown.Row([scenario.Name, .. methods.Select(method => Cell([.. runs.Where(run => run.Method == method)]))]);
            all.AddRange(runs);
        }

        Conclude([.. all], methods);
        if (parsed.GetValue(_verbose))
        {
            Markdown.Header("scenario", "seed", "method", "error over the limit", "warnings");
            foreach (Outcome run in all.Where(run => run.IsMissed || run.IsFalseAlarm))
            {
                Markdown.Row(run.Scenario.Name, $"{run.Seed}", run.Method, Markdown.Number(run.Excess), string.Join(", ", run.Codes));
            }
        }

        return 0;
    }

    private sealed record Result(Marginals Values, IReadOnlyList<SteinWarning> Warnings, Draws? OwnChains = null);

    private sealed record Outcome(Scenario Scenario, int Seed, string Method, double Excess, string[] Codes)
    {
        public bool IsWrong => Excess is not <= 1;

        public bool IsMissed => IsWrong && Codes is [];

        /// <summary>A notice that calibrated weights replaced the optimal ones casts no doubt on the answer.</summary>
        public bool IsFalseAlarm => Scenario.IsGood && !IsWrong && Codes.Any(code => code != "fell_back_to_calibrated");
    }
}
