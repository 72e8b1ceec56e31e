using OxyPlot;
using OxyPlot.Axes;
using SteinPi.Cli.Report;
using static System.Net.WebUtility;

namespace SteinPi.Paper;

/// <summary>The look that all plots share.</summary>
internal static class Plots
{
    public static PlotModel Blank(Axis across, Axis up)
    {
        (across.Position, up.Position) = (AxisPosition.Bottom, AxisPosition.Left);
        foreach (Axis axis in (Axis[])[across, up])
        {
            (axis.MajorGridlineStyle, axis.MajorGridlineColor) = (LineStyle.Solid, OxyColor.Parse("#eef1f5"));
            (axis.TickStyle, axis.IntervalLength) = (TickStyle.None, 40);
        }

        // Labels are measured too narrow, so the title needs the room by hand.
        up.AxisTitleDistance = 22;
        return new()
        {
            Axes = { across, up },
            DefaultFont = "Helvetica, Arial, sans-serif",
            DefaultFontSize = 11,
            EdgeRenderingMode = EdgeRenderingMode.PreferGeometricAccuracy,
            Padding = new(0),
            PlotAreaBorderColor = OxyColor.Parse("#c9d0da"),
            PlotMargins = new(60, 6, 14, 40),
            TextColor = OxyColor.Parse("#5b6675"),
        };
    }

    /// <summary>Captioned plots in a grid: large when they are few.</summary>
    public static string ToHtml(string name, IReadOnlyList<(string Title, PlotModel Plot)> plots)
    {
        (int width, int height) = plots.Count <= 2 ? (520, 340) : (300, 240);
        IEnumerable<string> figures = plots.Select((each, i) =>
            $"<figure><figcaption>{HtmlEncode(each.Title)}</figcaption>{Svg.Render(each.Plot, width, height, $"{name}-{i}")}</figure>");
        return $"<div class=\"panels\" style=\"--width: {width}px\">{string.Concat(figures)}</div>";
    }
}
