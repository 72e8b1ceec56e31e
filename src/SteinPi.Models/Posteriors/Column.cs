using System.Numerics.Tensors;
using SteinPi.AutoDiff;

namespace SteinPi.Models;

/// <summary>Arithmetic on columns of data, for building predictors.</summary>
internal static class Column
{
    public static double[] Ones(int length) => [.. Enumerable.Repeat(1.0, length)];

    public static double[] Of(DataMatrix matrix, int column) => [.. Enumerable.Range(0, matrix.Rows).Select(i => matrix[i, column])];

    public static double[] Indicator(int[] levels, int level) => Array.ConvertAll(levels, value => value == level ? 1.0 : 0.0);

    /// <summary>Stan's indices, which count from 1, as C#'s.</summary>
    public static int[] FromZero(int[] indices) => Array.ConvertAll(indices, index => index - 1);

    public static double[] Centered(double[] column) => column - TensorPrimitives.Average(column);

    extension(double[])
    {
        public static double[] operator +(double[] a, double[] b) => [.. a.Zip(b, (x, y) => x + y)];

        public static double[] operator -(double[] a, double[] b) => [.. a.Zip(b, (x, y) => x - y)];

        public static double[] operator *(double[] a, double[] b) => [.. a.Zip(b, (x, y) => x * y)];

        public static double[] operator -(double[] a, double b) => Array.ConvertAll(a, x => x - b);

        public static double[] operator /(double[] a, double b) => Array.ConvertAll(a, x => x / b);
    }
}
