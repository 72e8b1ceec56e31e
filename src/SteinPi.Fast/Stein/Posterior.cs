using SteinPi.Diagnostics;
using SteinPi.Estimation;
using SteinPi.Inference;

namespace SteinPi;

/// <summary>The result of <see cref="Stein.Sample"/>: estimates on the constrained scale, weighted draws, and diagnostics.</summary>
public sealed partial class Posterior
{
    private readonly Contents _contents;
    private readonly SummaryOptions _estimating;
    private readonly NameLookup _lookup;
    private double[]? _values;

    internal Posterior(
        in Outcome outcome, Target target, SampleOptions options, Adaptation adaptation, IReadOnlyList<SteinWarning> warnings)
        : this(Contents.Of(outcome, target, options, adaptation, warnings), target.Lookup, options)
    {
    }

    private Posterior(Contents contents, NameLookup lookup, SteinOptions options)
    {
        (_contents, _lookup, Draws all, int d) = (contents, lookup, contents.Candidates, contents.Candidates.Dimension);
        int states = all.Count - contents.StepsOfExtras.Length;
        _estimating = new()
        {
            Chains = Report.Chains,
            Probabilities = Summary.Probabilities,
            Threads = options.Threads,
            Blas = options.Blas,
        };
        Chains = new(all.Points[..(states * d)], all.Scores[..(states * d)], d, all.LogDensities[..states])
        {
            ChainLengths = Enumerable.Repeat(states / Report.Chains, Report.Chains).ToArray(),
            ChainsInSuperchain = contents.Groups > 0 && Report.Chains % contents.Groups == 0 ? Report.Chains / contents.Groups : 1,

            // Chains have always been given as they are. Draws of something else mean nothing without their weights.
            Weights = Report.Source == DrawSource.Chains ? default : contents.BaseWeights.AsMemory(0, states),
        };
    }

    /// <summary>The names of the constrained values and derived quantities, which every summary follows.</summary>
    public IReadOnlyList<string> Names => _lookup.Names;

    /// <summary>
    /// Means, standard deviations and quantiles with their errors. They are calibrated estimates from all the draws and rejected
    /// proposals; but for thinning they are those of the picks, and for equal or importance weights those of the weights.
    /// </summary>
    public Summary Summary => _contents.Summary;

    /// <summary>
    /// The kept draws in unconstrained coordinates, with their weights, scores and log densities, and their weighted summaries.
    /// </summary>
    public WeightedDraws Unconstrained => field ??= GatherUnconstrained();

    /// <summary>
    /// The constrained values of the kept draws, a row each. These are <b>not</b> posterior draws without the weights in
    /// <see cref="Unconstrained"/>: they are too widely spread. For plain draws use <see cref="Resample"/>.
    /// </summary>
    public ReadOnlyMemory<double> Values => _values ??= Gather(_contents.Values, Names.Count);

    /// <summary>The chain and step behind each of the kept draws.</summary>
    public IReadOnlyList<ChainStep> Origins => _contents.Origins;

    /// <summary>
    /// The raw chains, one after another and of equal length; an even subsample if they were too long to keep. These are <b>not</b>
    /// posterior draws: they are unconstrained, and by default follow the wider Π. For plain draws use <see cref="Resample"/>.
    /// </summary>
    public Draws Chains { get; }

    /// <summary>The geometry under which the draws were weighed or thinned, and both discrepancies measured.</summary>
    public FittedGeometry Geometry => _contents.Geometry;

    /// <summary>What ran and why, the discrepancy before and after, the acceptance rate and the worst diagnostics.</summary>
    public SamplingReport Report => _contents.Report;

    /// <summary>The rank-normalised split R-hat of each constrained value over <see cref="Chains"/>. NaN for a constant one.</summary>
    public IReadOnlyList<double> RHat => field ??= Each(row => row.RHat);

    /// <summary>The bulk effective sample size of each constrained value over <see cref="Chains"/>. NaN for a constant one.</summary>
    public IReadOnlyList<double> Ess => field ??= Each(row => row.Ess);

    /// <summary>What a user should know before trusting the result. Usually empty.</summary>
    public IReadOnlyList<string> Warnings => Summary.Warnings;

    /// <summary>Each of <see cref="Warnings"/> as data: its code, the parameters concerned and a remedy.</summary>
    public IReadOnlyList<SteinWarning> WarningDetails => Summary.WarningDetails;

    /// <summary>Whether none of <see cref="Warnings"/> is <see cref="WarningSeverity.Unreliable"/>.</summary>
    public bool IsReliable => SteinWarning.AreReliable(WarningDetails);

    /// <summary>Lets a later run skip warm-up.</summary>
    public Adaptation Adaptation => _contents.Adaptation;

    /// <summary>The same estimates as <see cref="Summary"/>, of the unconstrained coordinates. It has no R-hat or ESS.</summary>
    internal Summary UnconstrainedSummary => _contents.Coordinates;

    /// <summary>The coordinates of every row that was kept, with their base weights.</summary>
    internal Evidence Evidence => Over(default);

    /// <summary>The logarithm of the evidence, if tempering found it.</summary>
    internal Estimate? TemperedEvidence => _contents.LogEvidence;

    /// <summary>The values of every row, the chains' states first, with their base weights.</summary>
    internal (ReadOnlyMemory<double> Values, ReadOnlyMemory<double> Weights) AllValues => (_contents.Values, _contents.BaseWeights);

    private WeightedSummary Kept => new(_contents.Values, Names.Count, _contents.Rows, _contents.Weights);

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
        if (Report.Method == SampleMethod.Thin || !(probability is > 0 and < 1))
        {
            return Kept.Quantile(probability);
        }

        int index = _estimating.Quantiles.IndexOf(probability);
        Summary summary = index >= 0 ? Summary : Summarize(Names, _contents.Values, _estimating with { Probabilities = [probability] });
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

    /// <summary>A summary whose first quantiles are these. It is the posterior's own, if that will do.</summary>
    internal Summary SummaryAt(IReadOnlyList<double> probabilities, bool isOfCoordinates = false)
    {
        Summary own = isOfCoordinates ? UnconstrainedSummary : Summary;
        return own.Probabilities.Take(probabilities.Count).SequenceEqual(probabilities) ? own : Summarize(
            [.. own.Quantities.Select(row => row.Name)], isOfCoordinates
                ? []
                : _contents.Values, _estimating with { Probabilities = probabilities });
    }

    /// <summary>Refuses a target whose parameters are not these.</summary>
    internal void RequireParametersOf(Target target)
    {
        ArgumentNullException.ThrowIfNull(target);
        int count = _contents.ParameterCount, same = 0;
        while (same < Math.Min(count, target.ParameterCount) && Names[same] == target.Names[same])
        {
            same++;
        }

        if (same < Math.Max(count, target.ParameterCount) || target.Dimension != Chains.Dimension)
        {
            string difference = same < Math.Max(count, target.ParameterCount)
                ? $"parameter {same + 1} was {Quote(Names, same, count)} and is now {Quote(target.Names, same, target.ParameterCount)}"
                : $"they had {Chains.Dimension} coordinates and now have {target.Dimension}";
            throw new ArgumentException($"The model's parameters must be those of the posterior, but {difference}.", nameof(target));
        }

        static string Quote(IReadOnlyList<string> names, int index, int count) => index < count ? $"'{names[index]}'" : "missing";
    }

    internal Earlier AsEarlier(Target target)
    {
        RequireParametersOf(target);
        return new(Evidence, Report.Sampler, Adaptation, _contents.IsSound);
    }

    private Evidence Over(ReadOnlySpan<double> values) => new(_contents.Candidates.View, values)
    {
        Weights = _contents.BaseWeights,
        StepsOfExtras = _contents.StepsOfExtras,
        Groups = _contents.Groups,
    };

    private Summary Summarize(IReadOnlyList<string> names, double[] values, SummaryOptions options) =>
        Stein.Summarize(Over(values), names, options, new() { MostFeatures = _contents.MostFeatures }, default);

    private double[] Evaluate(Func<DrawValues, double> function)
    {
        ArgumentNullException.ThrowIfNull(function);
        double[] values = new double[_contents.Candidates.Count];
        for (int row = 0, width = Names.Count; row < values.Length; row++)
        {
            values[row] = _contents.BaseWeights[row] > 0 ? function(new(_lookup, _contents.Values.AsSpan(row * width, width))) : 0;
        }

        return values;
    }

    private double[] Each(Func<QuantitySummary, double> pick) => [.. Summary.Quantities.Select(pick)];

    private WeightedDraws GatherUnconstrained()
    {
        int d = _contents.Candidates.Dimension;
        var kept = new Draws(
            Gather(_contents.Candidates.Points, d), Gather(_contents.Candidates.Scores, d), d,
                Gather(_contents.Candidates.LogDensities, 1));
        return new(kept, [.. Enumerable.Range(0, _contents.Rows.Length)], _contents.Weights)
        {
            Ksd = Report.Ksd,
            Gap = Report.Gap,
            Status = Report.Status,
            Distinct = _contents.Distinct,
            WarningDetails = WarningDetails,
        };
    }

    private double[] Gather(ReadOnlyMemory<double> matrix, int width) => RowMajor.Rows(matrix, width, _contents.Rows);
}
