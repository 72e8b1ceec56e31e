using SteinPi.Numerics;

namespace SteinPi.Paper;

/// <summary>Makes the matrices of the library's dense algebra, which is all that the peer shares with it.</summary>
internal static class Columns
{
    public static Matrix<double> Zeros(this Context context, int rows, int columns)
    {
        var matrix = Matrix<double>.Take(context.Arena, rows, columns);
        for (int j = 0; j < columns; j++)
        {
            matrix.Column(j).Clear();
        }

        return matrix;
    }

    public static Matrix<double> Matrix(this Context context, IReadOnlyList<double[]> columns)
    {
        var matrix = Matrix<double>.Take(context.Arena, columns[0].Length, columns.Count);
        for (int j = 0; j < columns.Count; j++)
        {
            columns[j].CopyTo(matrix.Column(j));
        }

        return matrix;
    }

    /// <summary>The columns of a row-major matrix.</summary>
    public static double[][] Of(ReadOnlySpan<double> rows, int width)
    {
        double[][] columns = new double[width][];
        for (int k = 0; k < width; k++)
        {
            columns[k] = new double[rows.Length / width];
            for (int i = 0; i < columns[k].Length; i++)
            {
                columns[k][i] = rows[i * width + k];
            }
        }

        return columns;
    }
}
