using OxyPlot.Axes;

namespace SteinPi.Paper;

/// <summary>A logarithmic axis with a few round ticks, however much or little of a decade it spans.</summary>
internal sealed class RoundLogarithmicAxis : LogarithmicAxis
{
    private const int FewestTicks = 3;

    private static readonly double[][] s_mantissas =
        [[1], [1, 3], [1, 2, 5], [1, 1.5, 2, 3, 5, 7], [1, 1.2, 1.5, 2, 2.5, 3, 4, 5, 6, 7, 8, 9]];

    public RoundLogarithmicAxis() => (MinimumPadding, MaximumPadding, StringFormat) = (0.03, 0.03, "0.######");

    public override void GetTickValues(
        out IList<double> majorLabelValues, out IList<double> majorTickValues, out IList<double> minorTickValues)
    {
        majorTickValues = s_mantissas.Select(Ticks).FirstOrDefault(ticks => ticks.Length >= FewestTicks, Ticks(s_mantissas[^1]));
        (majorLabelValues, minorTickValues) = (majorTickValues, []);
    }

    private double[] Ticks(double[] mantissas) =>
    [
        .. from decade in Enumerable.Range((int)Math.Floor(Math.Log10(ClipMinimum)), 2 + (int)Math.Log10(ClipMaximum / ClipMinimum))
           from mantissa in mantissas
           let tick = mantissa * Math.Pow(10, decade)
           where tick >= ClipMinimum && tick <= ClipMaximum
           select tick,
    ];
}
