using SteinPi.Cli.Flags;
using SteinPi.Cli.Input;
using SteinPi.Cli.Report;
using SteinPi.IO;
using SteinPi.Warnings;

namespace SteinPi.Cli.Output;

/// <summary>What the commands have in common once they have a result: its facts, its geometry's file and its report.</summary>
/// <param name="job">The run.</param>
/// <param name="options">The kernel of the result.</param>
/// <param name="fit">Finds the geometry that was used. It is called only if that is needed.</param>
internal sealed class Presentation(Job job, SteinOptions options, Func<FittedGeometry> fit)
{
    public const string UnconstrainedScale = "unconstrained; --constrained gives the model's own";

    private static readonly Concern[] s_doubtsOfMixing =
        [Concern.NotMixed, Concern.Stuck, Concern.TooShort, Concern.SeparatedModes, Concern.Divergences, Concern.RecordedDivergences];

    private readonly Lazy<FittedGeometry> _geometry = new(fit);

    public List<(string Label, string Value)> Facts { get; } = [];

    /// <summary>The names of the geometry's coordinates, if the input has any.</summary>
    public IReadOnlyList<string>? Names { get; init; }

    /// <summary>Whether the report plots the KSD of parts of the result. A gradient-free kernel is scaled anew for each part.</summary>
    public bool HasCurve { get; set; } = options.GradientFree is null;

    public static Presentation Of(Job job, SteinOptions options, Batch input, int distinct) => new(
        job, options, () => Stein.FitGeometry(input.Draws, options))
    {
        Names = input.Coordinates,
        Facts = { Describe(input.Draws.Count, distinct, input.Draws.Dimension) },
    };

    public static (string, string) Describe(long rows, long distinct, int dimension) =>
        ("draws", $"{rows:N0} ({distinct:N0} distinct), d = {dimension}");

    /// <summary>Stan gives its unconstrained values the names of the constrained ones, so a reader must be told which these are.</summary>
    public void AddScale(DrawsInfo info)
    {
        if (info.Space == ParameterSpace.Unconstrained)
        {
            Facts.Add(("scale", job.Flags.IsSet(OutputFlags.Constrained) ? "constrained, except in plots" : UnconstrainedScale));
        }
    }

    /// <summary>A reader takes "converged" to speak of the chains, so it is said only if they too passed the check.</summary>
    public string Ending(SteinStatus status, double? gap)
    {
        bool isInDoubt = s_doubtsOfMixing.Any(job.HasWarned);
        string word = status == SteinStatus.Converged && (isInDoubt || !options.CheckResult) ? "solved" : Text.Of(status);
        string ending = gap is null ? word : $"{word}, gap {Text.Of(gap.Value, "G2")}";
        return isInDoubt ? $"{ending}, but the chains may not have mixed" : ending;
    }

    public void AddDiscrepancy(string value)
    {
        string geometry = job.Flags.IsSet(KernelFlags.Precision) ? "given" : job.Flags.Text(KernelFlags.GeometryName) ?? "whitened";
        Facts.Add(("kernel", $"{(options.GradientFree is null ? "" : "gradient-free ")}{options.Kernel}, {geometry} geometry"));
        Facts.Add(("KSD", value));
    }

    /// <summary>Writes the files of <c>--save-geometry</c> and <c>--report</c>, if they were asked for.</summary>
    /// <param name="page">Makes the report's draws; the facts and warnings are added here.</param>
    /// <param name="draws">The draws that the result refers to.</param>
    /// <param name="indices">The result's rows among them.</param>
    /// <param name="weights">Their weights.</param>
    /// <param name="raw">Draws to compare the result with, if they are at hand.</param>
    public void Save(
        Func<ReportInput> page, Draws draws, IReadOnlyList<int> indices, IReadOnlyList<double> weights, Draws? raw) => job.Write(() =>
    {
        if (job.Flags.Text(OutputFlags.SaveGeometry) is { } geometryPath)
        {
            GeometryFile.Save(geometryPath, _geometry.Value, Names);
        }

        if (job.Flags.Text(OutputFlags.Report) is { } reportPath)
        {
            SteinOptions? fixedKernel = HasCurve ? options with { Geometry = _geometry.Value, Progress = null } : null;
            HtmlReport.Write(reportPath, page() with
            {
                Facts = Facts,
                Warnings = job.Warnings,
                Curve = fixedKernel is not null ? KsdCurves.OfResult(draws, indices, weights, fixedKernel) : null,
                Baseline = fixedKernel is not null && raw is not null ? KsdCurves.OfEvenSpacing(raw, indices.Count, fixedKernel) : null,
            });
        }
    });

    /// <summary>Writes every file for a result from draws that were read whole, and returns it on the user's scale.</summary>
    public KeptDraws Save(DrawsSource source, Batch input, WeightedDraws result, bool isThinned)
    {
        KeptDraws asRead = KeptDraws.From(input, result) with { IsEquallyWeighted = isThinned };
        KeptDraws kept = asRead.Constrain(job, source, input.Info);
        kept.Save(job);
        Save(
            () => Page(isThinned ? "Thinned" : "Weighted", asRead, input.ByChain().Values) with { ChainLengths = input.Info.ChainLengths },
            result.Draws, result.Indices, result.Weights, input.Draws);
        return kept;
    }

    public static ReportInput Page(string label, KeptDraws kept, ReadOnlyMemory<double> raw) => new()
    {
        Title = $"{label} draws",
        Names = kept.Names,
        Raw = raw,
        Processed = kept.Values,
        Weights = kept.IsEquallyWeighted ? default : kept.Weights,
        ProcessedLabel = label,
    };

    public void Print(TextWriter output, KeptDraws kept)
    {
        Text.Summary(output, kept);
        Text.Facts(output, Facts);
    }
}
