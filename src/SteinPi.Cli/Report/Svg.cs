using System.Text;
using OxyPlot;

namespace SteinPi.Cli.Report;

/// <summary>Renders a plot as SVG that scales with its container. It needs no fonts on the machine.</summary>
internal static class Svg
{
    /// <summary>An <c>svg</c> element, fit for a page or for a file of its own.</summary>
    /// <param name="plot">The plot. Set its margins by hand, since text is measured only roughly.</param>
    /// <param name="width">The width, in pixels at full size.</param>
    /// <param name="height">The height likewise.</param>
    /// <param name="id">A prefix for the element's identifiers, which must differ between the plots of one page.</param>
    public static string Render(PlotModel plot, int width, int height, string id = "plot")
    {
        using var stream = new MemoryStream();
#pragma warning disable CS0618 // The core package's only text measurer, which its own exporter uses too.
        var measurer = new PdfRenderContext(width, height, OxyColors.Undefined);
#pragma warning restore CS0618
        using (var context = new SvgRenderContext(
            stream, width, height, isDocument: false, measurer, plot.Background, useVerticalTextAlignmentWorkaround: true))
        {
            ((IPlotModel)plot).Update(updateData: true);
            ((IPlotModel)plot).Render(context, new OxyRect(0, 0, width, height));
            context.Complete();
            context.Flush();
        }

        // OxyPlot catches its own failures, and draws their messages in place of the plot.
        if (plot.GetLastPlotException() is Exception failure)
        {
            throw new InvalidOperationException("A plot could not be drawn.", failure);
        }

        string svg = Encoding.UTF8.GetString(stream.ToArray());
        return svg[svg.IndexOf("<svg", StringComparison.Ordinal)..]
            .Replace("<svg ", FormattableString.Invariant($"<svg viewBox=\"0 0 {width} {height}\" "), StringComparison.Ordinal)
            .Replace("id=\"clipPath", $"id=\"{id}-clip", StringComparison.Ordinal)
            .Replace("url(#clipPath", $"url(#{id}-clip", StringComparison.Ordinal);
    }
}
