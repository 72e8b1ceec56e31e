using System.CommandLine;

namespace SteinPi.Paper;

/// <summary>Measures what users need from a sampler: right means, standard deviations and quantiles.</summary>
internal sealed class AccuracyCommand : Command
{
    private static readonly Dictionary<string, Study> s_studies = new()
    {
        ["weights"] = ErrorStudy.Weights.Run,
        ["estimates"] = new EstimatesStudy(SamplerKind.Mala).Run,
        ["estimates-nuts"] = new EstimatesStudy(SamplerKind.Nuts).Run,
        ["verdict"] = new VerdictStudy(new()).Run,
        ["verdict-quick"] = new VerdictStudy(SampleOptions.Quick).Run,
        ["large"] = LargeStudy.Run,
        ["equal-time"] = ErrorStudy.EqualTime.Run,
        ["equal-time-default"] = ErrorStudy.EqualTimeOfDefault.Run,
        ["thinning"] = ThinningStudy.Run,
        ["choices"] = ErrorStudy.Choices.Run,
    };

    private readonly Argument<string> _checkout = new("posteriordb") { Description = "A checkout of PosteriorDB, with reference/" };
    private readonly Option<string> _study = new("--study") { Description = "What to compare", DefaultValueFactory = _ => "weights" };
    private readonly Option<int> _seeds =
        new("--seeds") { Description = "Runs of each method on each posterior", DefaultValueFactory = _ => 5 };
    private readonly Option<string[]> _match = new("--match")
    {
        Description = "Use just the posteriors whose names contain one of these; 'exact' picks those with exact answers",
        AllowMultipleArgumentsPerToken = true,
    };

    private readonly Option<string> _cache = new("--cache")
    {
        Description = "Where to keep the long reference runs and the peer's estimates",
        DefaultValueFactory = _ => Path.Join(Path.GetTempPath(), "steinpi-accuracy"),
    };

    public AccuracyCommand()
        : base("accuracy", "Measure the errors of posterior estimates against exact answers and PosteriorDB's references.")
    {
        _study.AcceptOnlyFromAmong([.. s_studies.Keys, "ksd"]);
        Arguments.Add(_checkout);
        Options.Add(_study);
        Options.Add(_seeds);
        Options.Add(_match);
        Options.Add(_cache);
        SetAction(Run);
    }

    private delegate void Study(IEnumerable<KnownPosterior> posteriors, int seeds, DiskCache cache);

    private int Run(ParseResult parsed)
    {
        (string study, int seeds, string[] parts) =
            (parsed.GetRequiredValue(_study), parsed.GetValue(_seeds), parsed.GetValue(_match) ?? []);
        string[] names =
            [.. (study == "ksd" ? PosteriorDb.Names : KnownPosterior.Names).Where(name => parts is [] || parts.Any(name.Contains))];
        if (seeds < 1 || names is [])
        {
            Console.Error.WriteLine(seeds < 1 ? "error: --seeds must be at least 1." : "error: --match fits none of the posteriors.");
            return 2;
        }

        var database = new PosteriorDb(parsed.GetRequiredValue(_checkout));
        var cache = new DiskCache(parsed.GetRequiredValue(_cache));
        IEnumerable<KnownPosterior> posteriors = names.Select(name => KnownPosterior.Load(name, database, cache));
        if (s_studies.TryGetValue(study, out Study? run))
        {
            run(posteriors, seeds, cache);
        }
        else
        {
            KsdStudy.Run(database, names.Select(database.Load), seeds);
        }

        return 0;
    }
}
