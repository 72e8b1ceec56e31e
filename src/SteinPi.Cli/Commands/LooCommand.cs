using System.CommandLine;
using SteinPi.Cli.Flags;
using SteinPi.Cli.Input;
using SteinPi.Cli.Output;
using SteinPi.Cli.Report;
using SteinPi.IO.Internals;

namespace SteinPi.Cli.Commands;

internal sealed class LooCommand() : ToolCommand(
    "loo",
    "Estimate how well a model predicts each observation when that is left out, and compare it with another.",
    InputFlags.Draws,
    [s_variable, s_against, .. ModelFlags.All, ModelFlags.Derived, OutputFlags.Report, .. InputFlags.Layout])
{
    private static readonly Option s_variable = Flag.Value(
        "--variable", "NAME", "The array of log likelihoods. By default log_lik, or the whole of ArviZ's log_likelihood.");
    private static readonly Option s_against = Flag.Values("--against", "FILE", "The draws of another model of the same observations.");

    public override string[] Examples =>
    [
        "steinpi loo output_*.csv --against simpler_*.csv",
        "steinpi loo posterior.npz --model my_model.so --data data.json --derived --report loo.html",
    ];

    public override void Run(Job job)
    {
        OutputFlags.Check(job.Flags, s_against);
        if (job.Flags.IsSet(ModelFlags.Model))
        {
            job.Flags.Refuse("cannot go with --model, which is one model", s_against);
        }

        LeaveOneOut loo = Run(job, job.Flags.Files(InputFlags.Draws));
        Estimate? gain = job.Flags.IsSet(s_against) ? loo.Minus(Run(job, job.Flags.Files(s_against))) : null;
        List<(string Label, string Value)> facts = [.. ModelChecks.Facts(loo)];
        if (gain is { } difference)
        {
            facts.Add(("difference", $"{difference}, in favour of {(difference.Value >= 0 ? "this model" : "the other")}"));
        }

        if (job.Flags.Text(OutputFlags.Report) is { } path)
        {
            job.Write(() => HtmlReport.Write(
                path, new()
                {
                    Title = "Leave-one-out",
                    Names = [],
                    Raw = default,
                    Facts = facts,
                    Warnings = job.Warnings,
                    Checks =
                    new(loo, [])
                }));
        }

        job.Print(
            json =>
            {
                json.Strings("names", loo.Names);
                (string Key, Estimate? Figure)[] figures =
                    [("elpd_loo", loo.Elpd), ("p_loo", loo.EffectiveParameters), ("elpd_diff", gain)];
                foreach ((string key, Estimate? figure) in figures.Where(each => each.Figure is not null))
                {
                    json.Number(key, figure?.Value);
                    json.Number($"{key}_se", figure?.StandardError);
                }

                json.Number("elpd_loo_mcse", loo.MonteCarloError);
                json.Numbers("pointwise", loo.Pointwise);
                json.Numbers("pareto_k", loo.ParetoK);
            },
            output => Text.Facts(output, facts));
    }

    private static LeaveOneOut Run(Job job, string[] paths)
    {
        string variable = job.Flags.Text(s_variable) ?? ModelChecks.LogLikelihoods;
        LeaveOneOut loo;
        if (SavedPosterior.Load(job, paths) is { } saved)
        {
            Target? model = ModelFlags.Load(job);
            _ = EstimateFlags.Find(model is null ? saved.Names : [.. model.Names, .. model.KeptNames], [variable], s_variable);
            loo = saved.Loo(model, variable);
        }
        else
        {
            bool isArviZ = !job.Flags.IsSet(ModelFlags.Model) && paths.All(path => Formats.IsHdf5(Formats.Peek(Paths.Split(path).File)));
            string[] parts = [.. paths.Select(path => isArviZ && File.Exists(path) ? $"{path}:log_likelihood" : path)];
            Batch input = DrawsSource.ForSummary(job, parts).ReadAll().ByChain();
            IReadOnlyList<string> names = input.Quantities!.Names;
            int[] columns = isArviZ && !job.Flags.IsSet(s_variable)
                ? [.. Enumerable.Range(0, names.Count)]
                : EstimateFlags.Find(names, [variable], s_variable);
            double[] table = RowMajor.Columns(input.Quantities.Values, names.Count, columns);
            if (Numerics.Vectors.IndexOfNonFinite(table) is >= 0 and int bad)
            {
                throw new InvalidDataException(
                    $"{input.Info.Describe(bad / columns.Length)}: the log likelihood {names[columns[bad % columns.Length]]} is " +
                    "not finite.");
            }

            loo = new(table, [.. columns.Select(column => names[column])], input.Draws.Weights.Span);
        }

        job.Warn(loo.WarningDetails);
        return loo;
    }
}
