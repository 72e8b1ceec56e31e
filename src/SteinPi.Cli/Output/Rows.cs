namespace SteinPi.Cli.Output;

/// <summary>Operations on whole rows of row-major matrices.</summary>
internal static class Rows
{
    public static double[] Gather(ReadOnlyMemory<double> matrix, int width, IReadOnlyList<int> rows)
    {
        double[] gathered = new double[checked(rows.Count * width)];
        for (int i = 0; i < rows.Count; i++)
        {
            matrix.Span.Slice(rows[i] * width, width).CopyTo(gathered.AsSpan(i * width));
        }

        return gathered;
    }

    /// <summary>Some columns of every row.</summary>
    public static double[] Columns(ReadOnlyMemory<double> matrix, int width, int[] columns)
    {
        double[] taken = new double[matrix.Length / width * columns.Length];
        for (int i = 0; i < taken.Length; i++)
        {
            taken[i] = matrix.Span[(i / columns.Length * width) + columns[i % columns.Length]];
        }

        return taken;
    }

    public static Draws Gather(Draws draws, IReadOnlyList<int> rows) =>
        new(Gather(draws.Points, draws.Dimension, rows), Gather(draws.Scores, draws.Dimension, rows), draws.Dimension);
}
