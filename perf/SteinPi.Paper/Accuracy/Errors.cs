using MathNet.Numerics.Statistics;

namespace SteinPi.Paper;

/// <summary>Root mean square errors in posterior standard deviations, or ratios of them.</summary>
internal readonly record struct Errors(double Mean, double Deviation, double Quantile)
{
    public double Largest => Math.Max(Mean, Math.Max(Deviation, Quantile));

    /// <summary>The kind of error that belongs to a row of <see cref="Marginals"/>.</summary>
    public double this[int row] => row switch { Marginals.MeanRow => Mean, Marginals.DeviationRow => Deviation, _ => Quantile };

    public static Errors operator /(Errors a, Errors b) => new(a.Mean / b.Mean, a.Deviation / b.Deviation, a.Quantile / b.Quantile);

    /// <summary>Reduces each kind of error on its own.</summary>
    public static Errors Combine(IEnumerable<Errors> errors, Func<IEnumerable<double>, double> reduce)
    {
        Errors[] all = [.. errors];
        return new(
            reduce(all.Select(each => each.Mean)), reduce(all.Select(each => each.Deviation)), reduce(all.Select(each => each.Quantile)));
    }

    public static Errors Median(IEnumerable<Errors> errors) => Combine(errors, Statistics.Median);

    public static Errors RootMeanSquare(IEnumerable<Errors> errors) => Combine(errors, Statistics.RootMeanSquare);

    public string[] Cells() => [Markdown.Number(Mean), Markdown.Number(Deviation), Markdown.Number(Quantile)];

    public override string ToString() => string.Join(" / ", Cells());
}
