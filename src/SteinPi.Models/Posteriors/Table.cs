using System.Numerics.Tensors;

namespace SteinPi.Models;

/// <summary>Data whose keys are columns of N rows.</summary>
internal sealed class Table(StanData data)
{
    private readonly int _rows = data.GetInt("N", lower: 1);

    public double[] this[string key] => data.GetReals(key, _rows);

    public double[] Log(string key) => Array.ConvertAll(data.GetReals(key, _rows, lower: double.Epsilon), Math.Log);

    /// <summary>Indicators of levels 2, 3 and 4 of a factor, against level 1.</summary>
    public double[][] Levels(string key)
    {
        int[] levels = data.GetInts(key, _rows, lower: 1, upper: 4);
        return [Column.Indicator(levels, 2), Column.Indicator(levels, 3), Column.Indicator(levels, 4)];
    }

    public double[] Centered(string key) => Column.Centered(this[key]);

    /// <summary>(x − mean x) / sd x.</summary>
    public double[] Standardized(string key)
    {
        double[] column = this[key], centered = Column.Centered(column);
        return column.AsSpan().ContainsAnyExcept(column[0])
            ? centered / (TensorPrimitives.Norm(centered) / Math.Sqrt(_rows - 1))
            : throw data.Error(key, "must vary, since it is divided by its standard deviation");
    }
}
