using SteinPi.Diagnostics;
using SteinPi.Sampling;

namespace SteinPi;

/// <summary>The result of <see cref="Stein.Sample"/>: weighted draws, their summaries on the constrained scale, and diagnostics.</summary>
public sealed partial class Posterior
{
    private readonly double[] _weights;

    internal Posterior(in Inference inference, IReadOnlyList<string> names, Adaptation adaptation, IReadOnlyList<SteinWarning> warnings)
    {
        (Names, Adaptation, WarningDetails, Report) = (names, adaptation, warnings, inference.Report);
        (Trace trace, int[] rows) = (inference.Trace, inference.Selection.Rows.Span.ToArray());
        DrawsView candidates = trace.Candidates;
        int d = trace.Dimension;
        var kept = new Draws(
            Gather(candidates.Points, d, rows), Gather(candidates.Scores, d, rows), d, Gather(candidates.LogDensities, 1, rows));
        _weights = inference.Selection.Weights.Span.ToArray();
        Unconstrained = new(kept, [.. Enumerable.Range(0, rows.Length)], _weights)
        {
            Ksd = Report.Ksd,
            Gap = Report.Gap,
            Status = Report.Status,
            Distinct = inference.Selection.Distinct,
            WarningDetails = warnings,
        };
        Values = Gather(inference.Values, inference.Width, rows);
        Origins = Array.ConvertAll(rows, trace.Origin);
        Chains = trace.CopyStates();
        Geometry = inference.Placement.ToGeometry();
        (RHat, Ess) = (inference.Mixing.RHat.Span.ToArray(), inference.Mixing.Ess.Span.ToArray());
    }

    /// <summary>The names of the constrained values, which every summary follows.</summary>
    public IReadOnlyList<string> Names { get; }

    /// <summary>
    /// The kept draws in unconstrained coordinates, with their weights, scores and log densities, and summaries on that scale.
    /// </summary>
    public WeightedDraws Unconstrained { get; }

    /// <summary>The constrained values: a row for each of the kept draws, and a column for each of <see cref="Names"/>.</summary>
    public ReadOnlyMemory<double> Values { get; }

    /// <summary>The chain and step behind each of the kept draws.</summary>
    public IReadOnlyList<ChainStep> Origins { get; }

    /// <summary>The raw chains, one after another and of equal length. An even subsample if they were too long to keep.</summary>
    public Draws Chains { get; }

    /// <summary>The geometry under which the draws were weighed or thinned, and both discrepancies measured.</summary>
    public FittedGeometry Geometry { get; }

    /// <summary>The status, the discrepancy before and after, the acceptance rate and the worst diagnostics.</summary>
    public SamplingReport Report { get; }

    /// <summary>The rank-normalised split R-hat of each constrained value over <see cref="Chains"/>. NaN for a constant one.</summary>
    public IReadOnlyList<double> RHat { get; }

    /// <summary>The bulk effective sample size of each constrained value over <see cref="Chains"/>. NaN for a constant one.</summary>
    public IReadOnlyList<double> Ess { get; }

    /// <summary>What a user should know before trusting the result. Usually empty.</summary>
    public IReadOnlyList<string> Warnings => field ??= [.. WarningDetails.Select(warning => warning.ToString())];

    /// <summary>Each of <see cref="Warnings"/> as data: its code, the parameters concerned and a remedy.</summary>
    public IReadOnlyList<SteinWarning> WarningDetails { get; }

    /// <summary>Lets a later run skip warm-up.</summary>
    public Adaptation Adaptation { get; }

    private WeightedSummary Summary => new(Values.Span, Names.Count, [], _weights);

    /// <summary>The weighted mean of each constrained value.</summary>
    public double[] Mean()
    {
        double[] mean = new double[Names.Count];
        Summary.Mean(mean);
        return mean;
    }

    /// <summary>The weighted standard deviation of each constrained value.</summary>
    public double[] StandardDeviation()
    {
        double[] deviation = new double[Names.Count];
        Summary.StandardDeviation(Mean(), deviation);
        return deviation;
    }

    /// <summary>The weighted quantile of each constrained value, interpolated between the middles of the draws' weights.</summary>
    /// <param name="probability">From 0 to 1.</param>
    public double[] Quantile(double probability) => Summary.Quantile(probability);

    /// <summary>The weighted mean of a function of the constrained values.</summary>
    public double Expect(Func<ReadOnlySpan<double>, double> function) => Summary.Expect(function);

    private static double[] Gather(ReadOnlySpan<double> matrix, int width, int[] rows)
    {
        double[] gathered = new double[checked(rows.Length * width)];
        for (int i = 0; i < rows.Length; i++)
        {
            matrix.Slice(rows[i] * width, width).CopyTo(gathered.AsSpan(i * width));
        }

        return gathered;
    }
}
