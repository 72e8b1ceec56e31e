using System.Globalization;
using OxyPlot;
using OxyPlot.Axes;
using OxyPlot.Series;

namespace SteinPi.Cli.Report;

/// <summary>The report's plots. They hold no text of the user's: names are set beside them, in HTML.</summary>
internal static class Plots
{
    public const int MostChains = 8;

    private const int RawBins = 48;
    private const int TracePoints = 300;
    private const int CurvePoints = 400;
    private const double DigitWidth = 6.5;

    private static readonly OxyColor s_raw = OxyColor.Parse("#9AA7B8");
    private static readonly OxyColor s_processed = OxyColor.Parse("#D9480F");
    private static readonly OxyColor s_rule = OxyColor.Parse("#C9D0DA");
    private static readonly OxyColor s_grid = OxyColor.Parse("#EEF1F5");

    /// <summary>Okabe and Ito's colours, which stay distinct for colour-blind readers.</summary>
    public static IReadOnlyList<string> ChainColors { get; } =
        ["#0072B2", "#E69F00", "#009E73", "#CC79A7", "#56B4E9", "#D55E00", "#555555", "#B8A900"];

    public static PlotModel Marginal(Sample raw, Sample processed, int column, Interval range)
    {
        double[] rawHeights = raw.Histogram(column, range, BinsFor(raw));
        double[] processedHeights = processed.Histogram(column, range, BinsFor(processed));
        double top = 1.05 * Math.Max(1, Math.Max(rawHeights.Max(), processedHeights.Max()));
        var height = new LinearAxis { Position = AxisPosition.Left, Minimum = 0, Maximum = top, IsAxisVisible = false };
        PlotModel plot = Blank(new OxyThickness(14, 4, 14, 24), Linear(AxisPosition.Bottom, range), height);
        var area = new AreaSeries { Fill = OxyColor.FromAColor(130, s_raw), StrokeThickness = 0 };
        area.Points.AddRange(Steps(rawHeights, range));
        plot.Series.Add(area);
        if (processed.Count > 0)
        {
            plot.Series.Add(Line(Steps(processedHeights, range), s_processed, 1.8));
        }

        return plot;
    }

    public static PlotModel Pair(
        IEnumerable<DataPoint> raw, IEnumerable<(DataPoint At, double Weight)> processed, Interval across, Interval up)
    {
        PlotModel plot = Blank(new OxyThickness(50, 6, 14, 24), Linear(AxisPosition.Bottom, across), Linear(AxisPosition.Left, up));
        bool IsVisible(DataPoint point) => across.Contains(point.X) && up.Contains(point.Y);
        var cloud = new ScatterSeries { MarkerType = MarkerType.Circle, MarkerSize = 1.7, MarkerFill = OxyColor.FromAColor(120, s_raw) };
        cloud.Points.AddRange(raw.Where(IsVisible).Select(point => new ScatterPoint(point.X, point.Y)));
        var kept = new ScatterSeries { MarkerType = MarkerType.Circle, MarkerFill = OxyColor.FromAColor(190, s_processed) };
        kept.Points.AddRange(processed.Where(point => IsVisible(point.At))
            .Select(point => new ScatterPoint(point.At.X, point.At.Y, Math.Clamp(2.1 * Math.Sqrt(point.Weight), 0.7, 7))));
        plot.Series.Add(cloud);
        plot.Series.Add(kept);
        return plot;
    }

    public static PlotModel Trace(Sample raw, int column, IReadOnlyList<long> chainLengths, long stride)
    {
        List<DataPoint[]> chains = [];
        int first = 0;
        foreach (long length in chainLengths.Take(MostChains))
        {
            chains.Add([.. Sample.Spread(length, TracePoints)
                .Select(row => new DataPoint((row * stride) + 1, raw[first + row, column])).Where(point => double.IsFinite(point.Y))]);
            first += (int)length;
        }

        double[] shown = [.. chains.SelectMany(chain => chain).Select(point => point.Y)];
        Interval range = Interval.Around(shown.Length > 0 ? new Interval(shown.Min(), shown.Max()) : null);
        var steps = new Interval(0, Math.Max(4, chainLengths.Take(MostChains).Max() * stride));
        PlotModel plot = Blank(new OxyThickness(56, 6, 28, 24), Linear(AxisPosition.Bottom, steps), Linear(AxisPosition.Left, range));
        for (int chain = 0; chain < chains.Count; chain++)
        {
            IEnumerable<DataPoint> points = chains[chain].Where(point => range.Contains(point.Y));
            plot.Series.Add(Line(points, OxyColor.FromAColor(170, OxyColor.Parse(ChainColors[chain])), 0.8));
        }

        return plot;
    }

    /// <summary>KSD against m on logarithmic axes, or null if no point can be shown on them.</summary>
    public static PlotModel? Discrepancy(KsdCurve curve, KsdCurve? baseline)
    {
        DataPoint[] points = Drawable(curve), others = Drawable(baseline), all = [.. points, .. others];
        if (points.Length == 0)
        {
            return null;
        }

        PlotModel plot = Blank(
            new OxyThickness(84, 8, 24, 44),
            Logarithmic(AxisPosition.Bottom, "points, m", all.Min(point => point.X) / 1.1, all.Max(point => point.X) * 1.1),
            Logarithmic(AxisPosition.Left, "KSD", all.Min(point => point.Y) / 1.3, all.Max(point => point.Y) * 1.3));
        plot.Series.Add(Line(others, s_raw, 2));
        plot.Series.Add(Line(points, s_processed, 2));
        return plot;
    }

    /// <summary>Pareto k against the observation, with a line at the most that can be trusted.</summary>
    public static PlotModel Shapes((int Index, double K)[] shapes, double trusted)
    {
        var across = new Interval(0, shapes.Max(shape => shape.Index) + 2);
        var up = new Interval(Math.Clamp(shapes.Min(shape => shape.K), -1, 0) - 0.1, Math.Clamp(shapes.Max(shape => shape.K), 1, 3) + 0.1);
        PlotModel plot = Pair([], shapes.Select(shape => (new DataPoint(shape.Index + 1, Math.Clamp(shape.K, -1, 3)), 2.0)), across, up);
        plot.Series.Add(Line([new(across.Low, trusted), new(across.Low + across.Length, trusted)], s_raw, 1));
        return plot;
    }

    private static DataPoint[] Drawable(KsdCurve? curve)
    {
        // Evenly spaced on the logarithmic axis, and always ending with the last.
        (long Count, double Ksd)[] points = [.. (curve?.Points ?? []).Where(point => point.Count > 0 && point.Ksd is > 1e-150 and < 1e150)];
        return [.. Enumerable.Range(0, points.Length > 0 ? CurvePoints + 1 : 0)
            .Select(i => (int)Math.Round(Math.Pow(points.Length, (double)i / CurvePoints)) - 1)
            .Distinct()
            .Select(i => new DataPoint(points[i].Count, points[i].Ksd))];
    }

    /// <summary>Fewer bins for fewer draws, with edges that line up with the finest.</summary>
    private static int BinsFor(Sample sample) =>
        RawBins / (sample.EffectiveCount switch { < 40 => 6, < 150 => 4, < 600 => 3, < 3000 => 2, _ => 1 });

    private static IEnumerable<DataPoint> Steps(double[] heights, Interval range)
    {
        for (int edge = 0; edge <= heights.Length; edge++)
        {
            double x = range.Low + (range.Length * edge / heights.Length);
            yield return new DataPoint(x, edge > 0 ? heights[edge - 1] : 0);
            yield return new DataPoint(x, edge < heights.Length ? heights[edge] : 0);
        }
    }

    private static LineSeries Line(IEnumerable<DataPoint> points, OxyColor color, double thickness)
    {
        var line = new LineSeries { Color = color, StrokeThickness = thickness, MarkerFill = color, MinimumSegmentLength = 0 };
        line.Points.AddRange(points);
        line.MarkerType = line.Points.Count == 1 ? MarkerType.Circle : MarkerType.None;
        return line;
    }

    private static PlotModel Blank(OxyThickness margins, Axis across, Axis up) => new()
    {
        Culture = CultureInfo.InvariantCulture,
        DefaultFont = "Helvetica, Arial, sans-serif",
        DefaultFontSize = 11,
        TextColor = OxyColor.Parse("#5B6675"),
        Padding = new OxyThickness(0),
        PlotMargins = new OxyThickness(
            Math.Max(margins.Left, up.IsAxisVisible ? LabelWidth(up) + 10 : LabelWidth(across) / 2),
            margins.Top,
            Math.Max(margins.Right, LabelWidth(across) / 2),
            margins.Bottom),
        PlotAreaBorderThickness = new OxyThickness(0),
        EdgeRenderingMode = EdgeRenderingMode.PreferGeometricAccuracy,
        Axes = { across, up },
    };

    /// <summary>About the most pixels that a tick's label takes.</summary>
    private static double LabelWidth(Axis axis) =>
        DigitWidth * Math.Max(axis.LabelFormatter(axis.Minimum).Length, axis.LabelFormatter(axis.Maximum).Length);

    private static Axis Linear(AxisPosition position, Interval range)
    {
        // Enough digits to tell neighbouring ticks apart, and fewer ticks where that makes the labels long.
        double size = Math.Max(Math.Abs(range.Low), Math.Abs(range.High));
        double step = range.RoundStep(position == AxisPosition.Bottom && (size > 30 * range.Length || size is < 0.1 or > 1e4) ? 1.7 : 3);
        int digits = 2 + (int)Math.Log10(size / step);
        var axis = new LinearAxis { Minimum = range.Low, Maximum = range.High, MajorStep = step, MinorStep = step };
        return Style(axis, position, value => Label(Math.Round(value / step) * step, digits));
    }

    private static Axis Logarithmic(AxisPosition position, string title, double low, double high)
    {
        var axis = new LogarithmicAxis { Title = title, Minimum = low, Maximum = high, TitleFontSize = 12 };
        axis.AxisTitleDistance = position == AxisPosition.Left ? 22 : 8;
        (axis.MajorGridlineStyle, axis.MajorGridlineColor) = (LineStyle.Solid, s_grid);
        return Style(axis, position, value => Label(value, 3));
    }

    private static Axis Style(Axis axis, AxisPosition position, Func<double, string> label)
    {
        (axis.Position, axis.LabelFormatter) = (position, label);
        (axis.AxislineStyle, axis.AxislineColor, axis.TicklineColor) = (LineStyle.Solid, s_rule, s_rule);
        (axis.MajorTickSize, axis.MinorTickSize, axis.AxisTickToLabelDistance) = (4, 0, 3);
        return axis;
    }

    /// <summary>Plain digits, unless an exponent is much shorter.</summary>
    private static string Label(double value, int digits)
    {
        string scientific = value.ToString($"0.{new string('#', digits)}e0", CultureInfo.InvariantCulture);
        string plain = double.Parse(scientific, CultureInfo.InvariantCulture).ToString("G15", CultureInfo.InvariantCulture);
        return value == 0 ? "0" : plain.Length > scientific.Length + 2 || plain.Contains('E') ? scientific : plain;
    }
}
