using System.CommandLine;
using System.CommandLine.Parsing;

namespace SteinPi.Paper;

/// <summary>Runs the paper's experiments. The exit code is 1 if a sanity check fails.</summary>
internal sealed class ReproduceCommand : Command
{
    private readonly Argument<string?> _checkout = new("posteriordb")
    {
        Description = "A checkout of PosteriorDB. Without one, only the experiments on the paper's own small targets run",
        Arity = ArgumentArity.ZeroOrOne,
    };

    private readonly Option<string> _out = new("--out")
    {
        Description = "The folder for the CSV files, index.html and the results from which a run resumes",
        DefaultValueFactory = _ => Path.Join("artifacts", "paper"),
    };

    private readonly Option<bool> _quick = new("--quick") { Description = "Small sizes, on three posteriors. Implies --fresh" };
    private readonly Option<bool> _full = new("--full") { Description = "Wasserstein curves at the paper's sizes: hours more" };
    private readonly Option<bool> _fresh = new("--fresh") { Description = "Ignore stored results, as after a change of code" };
    private readonly Option<string[]> _only = new("--only") { Description = "Run just this experiment. Repeatable" };
    private readonly Option<string[]> _posterior = new("--posterior") { Description = "Use just this one. Repeatable", HelpName = "name" };
    private readonly Option<int?> _replicates = AtLeast(2, "--replicates", "Replicates of each measurement");
    private readonly Option<int?> _seed = AtLeast(0, "--seed", "Results depend on it and not on the threads. By default 1");
    private readonly Option<int?> _threads = AtLeast(1, "--threads", "By default all processors");

    public ReproduceCommand()
        : base("reproduce", "Reproduce the paper's table and figures.")
    {
        _only.AcceptOnlyFromAmong([.. Catalogue.Names]);
        _posterior.AcceptOnlyFromAmong([.. PosteriorDb.Names]);
        Arguments.Add(_checkout);
        foreach (Option option in (Option[])[_out, _quick, _full, _fresh, _only, _posterior, _replicates, _seed, _threads])
        {
            Options.Add(option);
        }

        Validators.Add(Validate);
        SetAction(Run);
    }

    private static Option<int?> AtLeast(int least, string name, string description) => new(name)
    {
        Description = description,
        CustomParser = result =>
        {
            if (!int.TryParse(result.Tokens[0].Value, out int value) || value < least)
            {
                result.AddError($"{name} must be a whole number, at least {least}.");
            }

            return value;
        },
    };

    private void Validate(CommandResult result)
    {
        if (result.GetValue(_quick) && result.GetValue(_full))
        {
            result.AddError("Give either --quick or --full.");
        }

        string? needy = result.GetResult(_only)?.Tokens.Select(token => token.Value).FirstOrDefault(Catalogue.NeedsPosteriorDb);
        if (needy is not null && result.GetValue(_checkout) is null)
        {
            result.AddError($"The experiment {needy} needs the path of a PosteriorDB checkout.");
        }
    }

    private int Run(ParseResult parsed)
    {
        (TextWriter output, TextWriter progress) = (parsed.InvocationConfiguration.Output, parsed.InvocationConfiguration.Error);
        PosteriorDb? database = parsed.GetValue(_checkout) is { } root ? new(root) : null;
        if (database is null)
        {
            progress.WriteLine("No PosteriorDB checkout was given, so the experiments on it are left out.");
        }

        IReadOnlyList<string> names = parsed.GetValue(_only) is [_, ..] only ? only : Catalogue.Names;
        IExperiment[] experiments = [.. Catalogue.Create(names, ReadSettings(parsed), database)];
        string folder = Directory.CreateDirectory(parsed.GetRequiredValue(_out)).FullName;
        var runner = new Runner(new(Path.Join(folder, "units")), progress, parsed.GetValue(_threads) ?? Environment.ProcessorCount);
        bool resume = !parsed.GetValue(_fresh) && !parsed.GetValue(_quick);
        Results results = runner.Run(experiments.SelectMany(experiment => experiment.Units), resume);

        Section[] sections = [.. experiments.Select(experiment => experiment.Report(results))];
        foreach (Section section in sections)
        {
            section.Print(output);
        }

        output.WriteLine($"Wrote {Page.Write(folder, sections)} and the CSV files beside it.");
        return sections.SelectMany(section => section.Checks).All(check => check.Passed) ? 0 : 1;
    }

    private Settings ReadSettings(ParseResult parsed)
    {
        Settings preset = parsed.GetValue(_quick) ? Settings.Quick : parsed.GetValue(_full) ? Settings.Full : new();
        return preset with
        {
            Posteriors = parsed.GetValue(_posterior) is [_, ..] names ? [.. PosteriorDb.Names.Intersect(names)] : preset.Posteriors,
            Replicates = parsed.GetValue(_replicates) ?? preset.Replicates,
            WassersteinReplicates = parsed.GetValue(_replicates) ?? preset.WassersteinReplicates,
            Seed = parsed.GetValue(_seed) ?? preset.Seed,
        };
    }
}
