using SteinPi.Diagnostics;
using SteinPi.Sampling;

namespace SteinPi;

/// <summary>The result of <see cref="Stein.Sample"/>: estimates on the constrained scale, weighted draws, and diagnostics.</summary>
public sealed partial class Posterior
{
    // Every row that the chains evaluated and kept: their states, then the extra rows. Further estimates need them all.
    private readonly Draws _candidates;
    private readonly double[] _candidateValues, _baseWeights;
    private readonly int[] _stepsOfExtras;

    private readonly int[] _rows;
    private readonly double[] _weights;
    private readonly int _distinct, _mostFeatures;
    private readonly bool _isThinned;
    private readonly SummaryOptions _estimating;
    private readonly NameLookup _lookup;
    private double[]? _values;

    internal Posterior(
        in Conclusion inference, Target target, SampleOptions options, Adaptation adaptation, IReadOnlyList<SteinWarning> warnings)
    {
        (_lookup, Adaptation, WarningDetails, Report) = (target.Lookup, adaptation, warnings, inference.Report);
        (Trace trace, Selection selection) = (inference.Trace, inference.Selection);
        (int d, int states) = (trace.Dimension, trace.States.Count);
        double[] points = trace.Candidates.Points.ToArray();
        _candidates = new(points, trace.Candidates.Scores.ToArray(), d, trace.Candidates.LogDensities.ToArray());
        _candidateValues = inference.HeldValues ?? (inference.Values.Span.SequenceEqual(points) ? points : inference.Values.Span.ToArray());
        (_baseWeights, _stepsOfExtras) = (inference.BaseWeights.Span.ToArray(), inference.StepsOfExtras.Span.ToArray());
        (_rows, _weights, _distinct) = (selection.Rows.Span.ToArray(), selection.Weights.Span.ToArray(), selection.Distinct);
        (_mostFeatures, _isThinned) = (inference.MostFeatures, options.Method == SampleMethod.Thin);
        _estimating = new()
        {
            Chains = options.Chains,
            Probabilities = options.Probabilities,
            Threads = options.Threads,
            Blas = options.Blas,
        };

        Origins = Array.ConvertAll(_rows, trace.Origin);
        Chains = new(_candidates.Points[..(states * d)], _candidates.Scores[..(states * d)], d, _candidates.LogDensities[..states]);
        Geometry = inference.Placement.ToGeometry();
        Summary = inference.Analysis.ToSummary(Names, warnings);
        UnconstrainedSummary = inference.OfCoordinates.ToSummary(target.UnconstrainedNames, warnings);
    }

    /// <summary>The names of the constrained values and derived quantities, which every summary follows.</summary>
    public IReadOnlyList<string> Names => _lookup.Names;

    /// <summary>
    /// Means, standard deviations and quantiles with their errors. They are calibrated estimates from all the draws and rejected
    /// proposals; but for thinning they are those of the picks, and for equal or importance weights those of the weights.
    /// </summary>
    public Summary Summary { get; }

    /// <summary>
    /// The kept draws in unconstrained coordinates, with their weights, scores and log densities, and their weighted summaries.
    /// </summary>
    public WeightedDraws Unconstrained => field ??= GatherUnconstrained();

    /// <summary>
    /// The constrained values of the kept draws, a row each. These are <b>not</b> posterior draws without the weights in
    /// <see cref="Unconstrained"/>: they are too widely spread. For plain draws use <see cref="Resample"/>.
    /// </summary>
    public ReadOnlyMemory<double> Values => _values ??= Gather(_candidateValues, Names.Count);

    /// <summary>The chain and step behind each of the kept draws.</summary>
    public IReadOnlyList<ChainStep> Origins { get; }

    /// <summary>
    /// The raw chains, one after another and of equal length; an even subsample if they were too long to keep. These are <b>not</b>
    /// posterior draws: they are unconstrained, and by default follow the wider Π. For plain draws use <see cref="Resample"/>.
    /// </summary>
    public Draws Chains { get; }

    /// <summary>The geometry under which the draws were weighed or thinned, and both discrepancies measured.</summary>
    public FittedGeometry Geometry { get; }

    /// <summary>The status, the discrepancy before and after, the acceptance rate and the worst diagnostics.</summary>
    public SamplingReport Report { get; }

    /// <summary>The rank-normalised split R-hat of each constrained value over <see cref="Chains"/>. NaN for a constant one.</summary>
    public IReadOnlyList<double> RHat => field ??= Each(row => row.RHat);

    /// <summary>The bulk effective sample size of each constrained value over <see cref="Chains"/>. NaN for a constant one.</summary>
    public IReadOnlyList<double> Ess => field ??= Each(row => row.Ess);

    /// <summary>What a user should know before trusting the result. Usually empty.</summary>
    public IReadOnlyList<string> Warnings => Summary.Warnings;

    /// <summary>Each of <see cref="Warnings"/> as data: its code, the parameters concerned and a remedy.</summary>
    public IReadOnlyList<SteinWarning> WarningDetails { get; }

    /// <summary>Whether none of <see cref="Warnings"/> is <see cref="WarningSeverity.Unreliable"/>.</summary>
    public bool IsReliable => SteinWarning.AreReliable(WarningDetails);

    /// <summary>Lets a later run skip warm-up.</summary>
    public Adaptation Adaptation { get; }

    /// <summary>The same estimates as <see cref="Summary"/>, of the unconstrained coordinates. It has no R-hat or ESS.</summary>
    internal Summary UnconstrainedSummary { get; }

    private WeightedSummary Kept => new(_candidateValues, Names.Count, _rows, _weights);

    /// <summary>The row of <see cref="Summary"/> for a name, such as <c>tau</c>, <c>beta.1</c> or <c>beta[1]</c>.</summary>
    /// <exception cref="KeyNotFoundException">No one value has the name. The message suggests others.</exception>
    public QuantitySummary this[string name] => Summary[name];

    /// <summary>The mean of each constrained value, as in <see cref="Summary"/>.</summary>
    public double[] Mean() => Each(row => row.Mean.Value);

    /// <summary>The standard deviation of each constrained value, as in <see cref="Summary"/>.</summary>
    public double[] StandardDeviation() => Each(row => row.StandardDeviation.Value);

    /// <summary>A quantile of each constrained value. One that is not in <see cref="Summary"/> is estimated now, in the same way.</summary>
    /// <param name="probability">From 0 to 1.</param>
    public double[] Quantile(double probability)
    {
        if (_isThinned || !(probability is > 0 and < 1))
        {
            return Kept.Quantile(probability);
        }

        int index = _estimating.Quantiles.IndexOf(probability);
        Summary summary = index >= 0 ? Summary : Summarize(Names, _candidateValues, _estimating with { Probabilities = [probability] });
        return [.. summary.Quantities.Select(row => row.Quantiles[Math.Max(index, 0)].Value)];
    }

    /// <summary>The weighted mean of a function over the kept draws. <see cref="Estimate"/> is more accurate, and has an error.</summary>
    public double Expect(Func<ReadOnlySpan<double>, double> function) => Kept.Expect(function);

    /// <summary>
    /// The calibrated estimate of the mean of a function of the constrained values. That of an indicator is a probability.
    /// </summary>
    /// <remarks><see cref="Summarize(string, Func{DrawValues, double})"/> also says whether its error can be trusted.</remarks>
    public Estimate Estimate(Func<DrawValues, double> function) =>
        Summarize(["f"], Evaluate(function), _estimating with { Probabilities = [], CheckResult = false })[0].Mean;

    /// <summary>Summarises a function of the constrained values, as if it were one of them.</summary>
    /// <param name="name">What to call its value.</param>
    /// <param name="function">Of one draw.</param>
    public Summary Summarize(string name, Func<DrawValues, double> function)
    {
        ArgumentNullException.ThrowIfNull(name);
        return Summarize([name], Evaluate(function), _estimating);
    }

    /// <summary>The table of <see cref="Summary"/>, with any warnings.</summary>
    public override string ToString() => Summary.ToString();

    private Summary Summarize(IReadOnlyList<string> names, double[] values, SummaryOptions options) => Stein.Summarize(
        new Evidence(_candidates.View, values) { Weights = _baseWeights, StepsOfExtras = _stepsOfExtras },
        names, options, new() { MostFeatures = _mostFeatures }, default);

    private double[] Evaluate(Func<DrawValues, double> function)
    {
        ArgumentNullException.ThrowIfNull(function);
        double[] values = new double[_candidates.Count];
        for (int row = 0, width = Names.Count; row < values.Length; row++)
        {
            values[row] = _baseWeights[row] > 0 ? function(new(_lookup, _candidateValues.AsSpan(row * width, width))) : 0;
        }

        return values;
    }

    private double[] Each(Func<QuantitySummary, double> pick) => [.. Summary.Quantities.Select(pick)];

    private WeightedDraws GatherUnconstrained()
    {
        int d = _candidates.Dimension;
        var kept = new Draws(
            Gather(_candidates.Points.Span, d), Gather(_candidates.Scores.Span, d), d, Gather(_candidates.LogDensities.Span, 1));
        return new(kept, [.. Enumerable.Range(0, _rows.Length)], _weights)
        {
            Ksd = Report.Ksd,
            Gap = Report.Gap,
            Status = Report.Status,
            Distinct = _distinct,
            WarningDetails = WarningDetails,
        };
    }

    private double[] Gather(ReadOnlySpan<double> matrix, int width)
    {
        double[] gathered = new double[checked(_rows.Length * width)];
        for (int i = 0; i < _rows.Length; i++)
        {
            matrix.Slice(_rows[i] * width, width).CopyTo(gathered.AsSpan(i * width));
        }

        return gathered;
    }
}
