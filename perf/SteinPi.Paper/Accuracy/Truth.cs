using System.Text.Json.Nodes;
using MathNet.Numerics.Statistics;

namespace SteinPi.Paper;

/// <summary>A posterior's reference values on the unconstrained scale. They score a run and take no part in it.</summary>
internal sealed record Truth(Marginals Values, Marginals StandardErrors)
{
    /// <summary>Errors below this many standard deviations count as equal.</summary>
    public const double Negligible = 1e-5;

    /// <summary>The references' own standard errors, below which no error can be seen.</summary>
    public Errors Floor => Size((row, k) => StandardErrors[row, k]);

    public static Truth Of(ExactPosterior posterior)
    {
        Marginal[] marginals = [.. Enumerable.Range(0, posterior.Dimension).Select(posterior.MarginalOf)];
        Marginals values = Marginals.From(marginals.Length, (row, k) => row switch
        {
            Marginals.MeanRow => marginals[k].Mean,
            Marginals.DeviationRow => marginals[k].Deviation,
            _ => marginals[k].Quantile(Marginals.ProbabilityOf(row)),
        });
        return new(values, Marginals.From(marginals.Length, (_, _) => 0));
    }

    /// <summary>What Stan found: the reference moments, and the quantiles of the gold-standard draws.</summary>
    public static Truth Of(Problem problem)
    {
        const int Parts = 10;
        int d = problem.Target.Dimension;
        Marginals whole = Marginals.Of(new Draws(problem.GoldDraws, default, d));
        Marginals spread = Average([.. problem.GoldDraws.Chunk(problem.GoldDraws.Length / d / Parts * d).Take(Parts)
            .Select(part => Marginals.Of(new Draws(part, default, d)))]).StandardErrors;
        return new(
            new([.. Read("mean"), .. Read("sd"), .. whole.Values[(2 * d)..]]),
            new([.. Read("mean_standard_error"), .. Read("sd_standard_error"), .. spread.Values[(2 * d)..]]));

        IEnumerable<double> Read(string key) =>
            (problem.Reference["unconstrained_moments"]?[key] as JsonArray
                ?? throw new InvalidDataException($"The reference of {problem.Name} has no {key}.")).GetValues<double>();
    }

    /// <summary>The mean of independent estimates, with the standard errors that their spread shows.</summary>
    public static Truth Average(Marginals[] runs) => new(
        Marginals.From(runs[0].Dimension, (row, k) => runs.Average(run => run[row, k])),
        Marginals.From(runs[0].Dimension, (row, k) => runs.Select(run => run[row, k]).StandardDeviation() / Math.Sqrt(runs.Length)));

    public Errors Score(Marginals estimates) => Size((row, k) => estimates[row, k] - Values[row, k]);

    public Errors Score(Posterior posterior) => Score(Marginals.Of(posterior.UnconstrainedSummary));

    public Errors Score(Draws draws) => Score(Marginals.Of(draws));

    /// <summary>
    /// 1 for each estimate within two standard errors of the truth, and 0 for each that is not. The errors include the reference's own.
    /// NaN where that range and the error are both negligible, which says nothing either way.
    /// </summary>
    public Marginals Cover(Marginals estimates, Marginals standardErrors) => Marginals.From(Values.Dimension, (row, k) =>
    {
        double error = Math.Abs(estimates[row, k] - Values[row, k]);
        double range = 2 * double.Hypot(standardErrors[row, k], StandardErrors[row, k]);
        return Math.Max(error, range) < Negligible * Values[Marginals.DeviationRow, k] ? double.NaN : error <= range ? 1 : 0;
    });

    /// <summary>The root mean square of some differences, in posterior standard deviations.</summary>
    private Errors Size(Func<int, int, double> difference) =>
        Marginals.From(Values.Dimension, (row, k) => difference(row, k) / Values[Marginals.DeviationRow, k])
            .Reduce(each => Math.Max(each.RootMeanSquare(), Negligible));
}
