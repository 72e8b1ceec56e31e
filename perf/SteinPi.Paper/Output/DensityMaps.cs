using OxyPlot;
using OxyPlot.Axes;
using OxyPlot.Series;

namespace SteinPi.Paper;

/// <summary>Heat maps of the methods' distributions on a grid in two dimensions, each on its own scale.</summary>
internal sealed class DensityMaps(string name, Grid grid, IEnumerable<Method> methods) : IExhibit
{
    private readonly (string Title, double[] Cells)[] _maps =
        [.. methods.Select(method => (method.Distribution, grid.Probabilities(method)))];

    public string Name => name;

    public string ToHtml() => Plots.ToHtml(name, [.. _maps.Select(map => (map.Title, Plot(map.Cells)))]);

    public IEnumerable<object?[]> ToRows()
    {
        double area = grid.Axes[0].Width * grid.Axes[1].Width;
        yield return ["x1", "x2", .. _maps.Select(map => map.Title)];
        for (int cell = 0; cell < _maps[0].Cells.Length; cell++)
        {
            yield return [.. grid.Middle(cell).Concat(_maps.Select(map => map.Cells[cell] / area)).Select(value => $"{value:G6}")];
        }
    }

    private PlotModel Plot(double[] probabilities)
    {
        (Interval across, Interval up) = (grid.Axes[0], grid.Axes[1]);
        double[,] data = new double[across.Cells, up.Cells];
        for (int cell = 0; cell < probabilities.Length; cell++)
        {
            data[cell % across.Cells, cell / across.Cells] = probabilities[cell];
        }

        PlotModel plot = Plots.Blank(
            new LinearAxis { Title = "x₁", Minimum = across.Low, Maximum = across.High },
            new LinearAxis { Title = "x₂", Minimum = up.Low, Maximum = up.High });
        plot.Axes.Add(new LinearColorAxis { Palette = OxyPalettes.Viridis(), Position = AxisPosition.None });
        plot.Series.Add(new HeatMapSeries
        {
            Data = data,
            CoordinateDefinition = HeatMapCoordinateDefinition.Edge,
            X0 = across.Low,
            X1 = across.High,
            Y0 = up.Low,
            Y1 = up.High,
        });
        return plot;
    }
}
