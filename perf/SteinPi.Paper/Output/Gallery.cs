using OxyPlot;
using OxyPlot.Axes;
using OxyPlot.Series;
using static System.Net.WebUtility;

namespace SteinPi.Paper;

internal sealed record Panel(string Title, IReadOnlyList<Curve> Curves);

/// <summary>Panels of curves that share a legend and the titles of their axes.</summary>
internal sealed record Gallery(string Name, string Across, string Up, params IReadOnlyList<Panel> Panels) : IExhibit
{
    /// <summary>Whether both axes are logarithmic.</summary>
    public bool IsLogarithmic { get; init; }

    public string ToHtml()
    {
        IEnumerable<string> keys = Panels.SelectMany(panel => panel.Curves).DistinctBy(curve => curve.Label).Select(Key);
        string plots = Plots.ToHtml(Name, [.. Panels.Select(panel => (panel.Title, Plot(panel)))]);
        return $"<div class=\"legend\">{string.Concat(keys)}</div>{plots}";
    }

    public IEnumerable<object?[]> ToRows() =>
    [
        ["panel", "series", Across, Up, "standard_error"],
        .. from panel in Panels
           from curve in panel.Curves
           from point in curve.Points
           select new object?[] { panel.Title, curve.Label, point.X, point.Y.Mean, point.Y.Error > 0 ? point.Y.Error : null },
    ];

    private static string Key(Curve curve) =>
        $"""<span><svg width="30" height="4"><path d="M0 2H30" stroke="{curve.Pen.Color}" stroke-width="2" """ +
        $"""stroke-dasharray="{string.Join(' ', (curve.Pen.Dashes ?? []).Select(length => 2 * length))}"/></svg>""" +
        $"{HtmlEncode(curve.Label)}</span>";

    private static LineSeries Line(Pen pen, IEnumerable<DataPoint> points) => new()
    {
        Color = OxyColor.Parse(pen.Color),
        Dashes = pen.Dashes,
        ItemsSource = points.ToList(),
        MinimumSegmentLength = 0,
        StrokeThickness = 1.6,
    };

    private PlotModel Plot(Panel panel)
    {
        PlotModel plot = IsLogarithmic
            ? Plots.Blank(new RoundLogarithmicAxis { Title = Across }, new RoundLogarithmicAxis { Title = Up })
            : Plots.Blank(new LinearAxis { Title = Across }, new LinearAxis { Title = Up, Minimum = 0, MaximumPadding = 0.05 });
        foreach (Curve curve in panel.Curves)
        {
            plot.Series.Add(Line(curve.Pen, curve.Points.Select(point => new DataPoint(point.X, point.Y.Mean))));
            plot.Series.Add(Line(curve.Pen with { Dashes = null }, curve.Points.Where(point => point.Y.Error > 0).SelectMany(ErrorBar)));
        }

        return plot;

        static DataPoint[] ErrorBar((double X, Average Y) at) =>
            [new(at.X, at.Y.Mean - at.Y.Error), new(at.X, at.Y.Mean + at.Y.Error), DataPoint.Undefined];
    }
}
