using System.Text.Json;
using SteinPi.Cli.Flags;
using SteinPi.Cli.Report;
using SteinPi.IO;

namespace SteinPi.Cli.Output;

/// <summary>Prints a posterior and writes its files, from its own record of what ran.</summary>
internal sealed class PosteriorOutput(Job job, Posterior posterior, SampleOptions options)
{
    // The JSON has these quantiles whichever others are asked for.
    private static readonly (string Key, double Probability)[] s_fixedQuantiles = [("q05", 0.05), ("q50", 0.5), ("q95", 0.95)];

    private readonly SamplingReport _report = posterior.Report;
    private readonly Treatment _treatment = Treatment.Of(posterior.Report);
    private readonly int[] _rows = EstimateFlags.Rows(job.Flags, posterior.Names);

    /// <summary>Null for a saved posterior, whose model, seed and kernel are not known.</summary>
    public string? ModelName { get; init; }

    public MarginalLikelihood? Evidence { get; init; }

    public bool IsUpdate { get; init; }

    /// <summary>Those that were asked for, and then the rest of those that the JSON needs.</summary>
    public static IReadOnlyList<double> Probabilities(FlagValues flags) => EstimateFlags.Probabilities(flags) is var wanted
        ? [.. wanted, .. s_fixedQuantiles.Select(quantile => quantile.Probability).Except(wanted)]
        : [];

    public void Present()
    {
        job.Warn([.. posterior.WarningDetails, .. Evidence?.WarningDetails ?? []]);
        IReadOnlyList<double> wanted = ModelName is null && !job.Flags.IsSet(EstimateFlags.Quantiles)
            ? posterior.Summary.Probabilities
            : EstimateFlags.Probabilities(job.Flags);
        Summary summary = posterior.SummaryAt(wanted).WithFirstQuantiles(wanted.Count, _rows);
        KeptDraws kept = Keep();
        var presentation = new Presentation(job, options, () => posterior.Geometry)
        {
            Names = [.. posterior.UnconstrainedSummary.Quantities.Select(row => row.Name)],
        };
        presentation.HasCurve &= _treatment != Treatment.Calibrated && ModelName is not null;
        AddFacts(presentation);
        if (job.Flags.Text(OutputFlags.Save) is { } path)
        {
            job.Write(() => OutputFile.Write(path, posterior.Save));
        }

        kept.Save(job);
        WeightedDraws result = posterior.Unconstrained;
        presentation.Save(() => Page(kept) with { Estimates = summary }, result.Draws, result.Indices, result.Weights, posterior.Chains);
        job.Print(
            json =>
            {
                Estimates.Write(json, summary, posterior.SummaryAt(wanted, isOfCoordinates: true).WithFirstQuantiles(wanted.Count));
                WriteKeys(json);
            },
            output =>
            {
                Estimates.Print(output, summary, job.Flags.IsSet(EstimateFlags.Only) || ModelName is null ? int.MaxValue : Text.MostRows);
                Text.Facts(output, presentation.Facts);
            });
    }

    private KeptDraws Keep()
    {
        DrawOrigin[] origins =
            [.. posterior.Origins.Select(at => new DrawOrigin(((long)at.Chain * _report.Steps) + at.Step, at.Chain, at.Step))];
        return new(posterior.Names, posterior.Values, [.. posterior.Unconstrained.Weights], origins)
        {
            IsEquallyWeighted = _treatment.IsThinned || _treatment == Treatment.Equal,
        };
    }

    private void AddFacts(Presentation presentation)
    {
        bool hasChains = _report.AcceptanceRate >= 0 && _report.Source != DrawSource.Tempering;
        string ending = presentation.Ending(_report.Status, _treatment == Treatment.Optimal ? _report.Gap : null);
        string work =
            $"{(ModelName is null ? "" : $", seed {options.Seed}")}; {_report.Gradients:N0} gradients"
            + (_report.RanInLanes ? ", in SIMD lanes" : "");
        (string Label, string? Value)[] facts =
        [
            ("model", ModelName),
            ("update", !IsUpdate ? null : _report.Source switch
            {
                DrawSource.Reweighed => "the earlier draws were reweighed",
                DrawSource.Moved => "the earlier draws were moved",
                _ => "a fresh fit, since the earlier draws were of no use",
            }),
            ("sampler", DescribeSampler(hasChains)),
            hasChains ? ("chains", $"{_report.Chains} × {_report.Steps:N0} steps{work}") : ("draws", $"{posterior.Chains.Count:N0}{work}"),
            ("acceptance", !hasChains ? null : $"{Text.Of(_report.AcceptanceRate, "F2")}; " + (_report.Sampler == SamplerKind.Nuts
                ? $"{_report.Divergences:N0} trajectories diverged"
                : $"{_report.NonFiniteRejections:N0} proposals had no finite density")),
            ("estimates", Text.WithErrors(_treatment.IsThinned ? "those of the picks" : Text.Basis(posterior.Summary))),
            ("result", $"{_treatment.Describe(posterior.Origins.Count)}; {ending}"),
            ("log evidence", Evidence is null ? null : new Estimate(Evidence.Value, Evidence.StandardError).ToString()),
        ];
        presentation.Facts.AddRange(facts.Where(fact => fact.Value is not null).Select(fact => (fact.Label, fact.Value!)));
        if (ModelName is not null && options.Preset != SamplePreset.Quick)
        {
            presentation.AddDiscrepancy($"{Text.Discrepancy(_report.RawKsd)} before, {Text.Discrepancy(_report.Ksd)} after");
        }
    }

    private string DescribeSampler(bool hasChains)
    {
        string invariant = _report.Invariant switch { Invariant.Pi => "Π", Invariant.P => "P", _ => "Π₁" };
        bool chose = options is { Sampler: SamplerKind.Auto, Preset: not SamplePreset.Quick } && ModelName is not null;
        return _report.Sampler switch
        {
            SamplerKind.Tempered => $"tempering{((_report.Reasons & Reasons.SeparatedModes) != 0 ? ", across separated modes" : "")}",
            SamplerKind.Nuts => $"NUTS on {invariant}{(chose && hasChains ? ", since MALA would not mix well here" : "")}",
            SamplerKind.Mala => $"MALA on {invariant}",
            _ => "importance sampling",
        };
    }

    private ReportInput Page(KeptDraws kept)
    {
        long length = posterior.Chains.Count / _report.Chains;
        (ReadOnlyMemory<double> values, ReadOnlyMemory<double> weights) = posterior.AllValues;
        return Presentation.Page(_treatment.Label, kept, values[..(posterior.Chains.Count * posterior.Names.Count)]) with
        {
            Title = "Posterior",
            ChainLengths = [.. Enumerable.Repeat(length, _report.Chains)],
            RawStride = Math.Max(1, _report.Steps / length),
            Checks = ModelChecks.Of(job, posterior.Names, values, weights),
        };
    }

    private void WriteKeys(Utf8JsonWriter json)
    {
        foreach ((string key, double probability) in s_fixedQuantiles)
        {
            double[] quantiles = posterior.Quantile(probability);
            json.Numbers(key, _rows.Select(row => quantiles[row]));
        }

        json.WriteNumber("rows", posterior.Chains.Count);
        json.WriteNumber("dimension", posterior.Chains.Dimension);
        json.Integers("chain_lengths", posterior.Chains.ChainLengths.ToArray().Select(length => (long)length));
        json.WriteString("method", _treatment.Method);
        json.Number("ksd", _report.Ksd);
        json.Number("raw_ksd", _report.RawKsd);
        json.Number("gap", _report.Gap);
        json.WriteString("status", Text.Of(_report.Status));
        json.WriteString("source", Text.Of(_report.Source));
        json.WriteString("sampler", _report.Sampler == SamplerKind.Auto ? "importance" : Text.Of(_report.Sampler));
        json.WriteString("invariant", Text.Of(_report.Invariant));
        json.WriteBoolean("in_lanes", _report.RanInLanes);
        json.WriteNumber("gradients", _report.Gradients);
        json.WriteNumber("divergences", _report.Divergences);
        json.Number("acceptance", _report.AcceptanceRate);
        json.WriteNumber("non_finite", _report.NonFiniteRejections);
        if (Evidence is not null)
        {
            json.Number("log_evidence", Evidence.Value);
            json.Number("log_evidence_se", Evidence.StandardError);
        }
    }
}
