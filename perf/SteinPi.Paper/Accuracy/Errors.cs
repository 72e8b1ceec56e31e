using MathNet.Numerics.Statistics;

namespace SteinPi.Paper;

/// <summary>Root mean square errors in posterior standard deviations, or ratios of them.</summary>
internal readonly record struct Errors(double Mean, double Deviation, double Quantile)
{
    public static Errors operator /(Errors a, Errors b) => new(a.Mean / b.Mean, a.Deviation / b.Deviation, a.Quantile / b.Quantile);

    /// <summary>Reduces each kind of error on its own.</summary>
    public static Errors Combine(IEnumerable<Errors> errors, Func<IEnumerable<double>, double> reduce)
    {
        Errors[] all = [.. errors];
        return new(
            reduce(all.Select(each => each.Mean)), reduce(all.Select(each => each.Deviation)), reduce(all.Select(each => each.Quantile)));
    }

    public static Errors Median(IEnumerable<Errors> errors) => Combine(errors, Statistics.Median);

    public string[] Cells() => [Markdown.Number(Mean), Markdown.Number(Deviation), Markdown.Number(Quantile)];

    public override string ToString() => string.Join(" / ", Cells());
}
