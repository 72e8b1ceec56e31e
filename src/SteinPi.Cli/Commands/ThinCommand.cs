using System.CommandLine;
using SteinPi.Cli.Flags;
using SteinPi.Cli.Input;
using SteinPi.Cli.Output;
using SteinPi.IO;

namespace SteinPi.Cli.Commands;

internal sealed class ThinCommand() : ToolCommand(
    "thin",
    "Pick a few equally weighted draws: with a low KSD, or that represent the posterior.",
    InputFlags.Draws,
    [
        s_count, s_method, InputFlags.Stream, s_distinct, s_regularize, s_strength, EstimateFlags.NoCheck, .. OutputFlags.KeepingFromFiles,
        .. OnDraws,
    ])
{
    private static readonly Option s_count = Flag.Value("-m", "COUNT", "How many draws to pick. Required.", "--count");
    private static readonly Option s_method = Flag.Value(
        "--method", "greedy|swap|moments|representative",
        "How to pick. By default greedy. representative keeps the shape of the posterior, and can do without scores.");
    private static readonly Option s_distinct = Flag.Switch("--distinct", "Pick no draw twice.");
    private static readonly Option s_regularize = Flag.Switch("--regularize", "Use log p to get the proportions of separated modes right.");
    private static readonly Option s_strength = Flag.Value("--lambda", "X", "The strength of --regularize. By default 1/m.");

    public override string[] Examples =>
    [
        "steinpi thin garch_diagnostic_*.csv -m 200 --method representative --out kept.csv --report kept.html",
        "steinpi thin output_*.csv --model my_model.so --data data.json -m 100",
        "zcat draws.csv.gz | steinpi thin - --scores scores.csv -m 200 --stream",
    ];

    public override void Run(Job job)
    {
        int count = job.Flags.Count(s_count) ?? throw new ArgumentException("thin needs -m COUNT, the number of draws to pick.");
        ThinningMethod method = ChooseMethod(job.Flags);
        bool regularize = job.Flags.IsSet(s_regularize);
        OutputFlags.Check(job.Flags);
        var source = new DrawsSource(job, needsLogDensities: regularize, needsScores: method != ThinningMethod.Representative);
        ThinOptions options = KernelFlags.Apply(job, source.Model, new ThinOptions
        {
            Method = method,
            Distinct = job.Flags.IsSet(s_distinct),
            Regularization = regularize ? new() { Strength = job.Flags.Positive(s_strength), Target = source.Model } : null,
        });
        if (job.Flags.IsSet(InputFlags.Stream))
        {
            ThinStream(job, source, count, options);
        }
        else
        {
            ThinWhole(job, source, count, options);
        }
    }

    /// <summary>Refuses, before anything is read, flags that do not suit the method or each other.</summary>
    private static ThinningMethod ChooseMethod(FlagValues flags)
    {
        var method = Enum.Parse<ThinningMethod>(flags.Choice(s_method) ?? "greedy", ignoreCase: true);
        if (!flags.IsSet(s_regularize))
        {
            flags.Refuse("needs --regularize", s_strength);
        }

        if (method == ThinningMethod.Representative)
        {
            flags.Refuse("cannot go with --method representative", s_regularize, InputFlags.Stream);
        }
        else if (method != ThinningMethod.Greedy)
        {
            flags.Refuse($"cannot go with --method {flags.Text(s_method)}", s_regularize, KernelFlags.GradientFree);
        }

        if (flags.IsSet(InputFlags.Stream))
        {
            flags.Refuse("needs all the draws at once, so it cannot go with --stream", s_regularize, KernelFlags.GradientFree);
        }

        return method;
    }

    private static void ThinWhole(Job job, DrawsSource source, int count, ThinOptions options)
    {
        Batch input = source.ReadAll();
        bool hasKernel = options.Method != ThinningMethod.Representative || (options.GradientFree is null && !input.Draws.Scores.IsEmpty);
        if (!hasKernel)
        {
            job.Flags.Refuse("needs scores, without which --method representative uses no kernel", OutputFlags.SaveGeometry);
        }

        WeightedDraws picks = Stein.Thin(input.Draws, count, EstimateFlags.Apply(job.Flags, input.CoordinateNames, options));
        job.Warn(picks.WarningDetails);

        Presentation presentation = Presentation.Of(job, options, input, picks.Distinct);
        presentation.HasCurve &= hasKernel;
        AddFacts(presentation, input.Info, picks, hasKernel);
        Print(job, presentation, presentation.Save(source, input, picks, isThinned: true), picks, input.Draws.Count, picks.Distinct);
    }

    private static void ThinStream(Job job, DrawsSource source, int count, ThinOptions options)
    {
        Subsample? raw = job.Flags.IsSet(OutputFlags.Report) ? new() : null;
        using IEnumerator<Batch> batches = source.ReadBatches().GetEnumerator();
        (DrawsInfo info, Draws first, _, IReadOnlyList<string>? coordinates) = batches.MoveNext()
            ? batches.Current
            : throw new InvalidDataException("There are no draws.");
        options = EstimateFlags.Apply(job.Flags, batches.Current.CoordinateNames, options);
        using var thinner = new StreamingThinner(first.Dimension, count, options with { Progress = null });
        do
        {
            thinner.Add(batches.Current.Draws.View);
            raw?.Add(batches.Current.Values.Span, info.Dimension);
        }
        while (batches.MoveNext());

        ThinningSnapshot thinned = thinner.Snapshot();
        WeightedDraws picks = thinned.Picks;
        job.Warn(picks.WarningDetails);

        // The rows as read are gone, so a model's constrained values are computed again.
        ReadOnlyMemory<double> values = source.AsRead(info, picks.Draws.Points);
        var asRead =
            new KeptDraws(info.Names, values, [.. picks.Weights], [.. thinned.Indices.Select(info.Locate)]) { IsEquallyWeighted = true };
        KeptDraws kept = asRead.Constrain(job, source, info);
        kept.Save(job);

        var presentation = new Presentation(job, options, () => thinned.Geometry) { Names = coordinates };
        presentation.Facts.Add(Presentation.Describe(thinned.Seen, thinned.Distinct, picks.Draws.Dimension));
        AddFacts(presentation, info, picks, hasKernel: true);
        presentation.Save(
            () => Presentation.Page("Thinned", asRead, raw!.ToArray()) with { RawStride = raw.Stride },
            picks.Draws, picks.Indices, picks.Weights, raw: null);
        Print(job, presentation, kept, picks, thinned.Seen, thinned.Distinct);
    }

    private static void AddFacts(Presentation presentation, DrawsInfo info, WeightedDraws picks, bool hasKernel)
    {
        presentation.AddScale(info);
        presentation.Facts.Add(("picked", $"{picks.Indices.Count:N0}{(hasKernel ? "" : ", without scores, to match the draws")}"));
        if (hasKernel)
        {
            presentation.AddDiscrepancy(Text.Discrepancy(picks.Ksd));
        }
    }

    private static void Print(
        Job job, Presentation presentation, KeptDraws kept, WeightedDraws picks, long rows, long distinct) => job.Print(
        json =>
        {
            json.Shape(rows, distinct, picks.Draws.Dimension);
            json.Number("ksd", picks.Ksd);
            json.WriteString("status", Text.Of(picks.Status));
            json.Integers("indices", kept.Origins.Select(origin => origin.Index));
        },
        output =>
        {
            if (!job.Flags.IsSet(OutputFlags.Out))
            {
                presentation.Facts.Add(("indices", string.Join(' ', kept.Origins.Select(origin => origin.Index))));
            }

            presentation.Print(output, kept);
        });
}
