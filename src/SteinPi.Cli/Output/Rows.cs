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

    public static Draws Gather(Draws draws, IReadOnlyList<int> rows) =>
        new(Gather(draws.Points, draws.Dimension, rows), Gather(draws.Scores, draws.Dimension, rows), draws.Dimension);

    public static double[] Constrain(Target model, ReadOnlyMemory<double> points)
    {
        int d = model.Dimension, width = model.Names.Count, rows = points.Length / d;
        double[] values = new double[checked(rows * width)];
        for (int row = 0; row < rows; row++)
        {
            model.Constrain(points.Span.Slice(row * d, d), values.AsSpan(row * width, width));
        }

        return values;
    }
}
