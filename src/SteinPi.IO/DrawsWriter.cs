using SteinPi.IO.Internals;

namespace SteinPi.IO;

/// <summary>Writes draws as <c>.csv</c>, <c>.npy</c> or <c>.npz</c>, by the path's extension, replacing the file atomically.</summary>
public static class DrawsWriter
{
    /// <summary>As <see cref="OutputFile.Check"/>, and checks the extension too.</summary>
    internal static void Check(string path, IEnumerable<string> inputs)
    {
        OutputFile.Check(path, inputs);
        _ = WriterFor(path);
    }

    /// <summary>Whether weighted draws with these names would have to share one field of an <c>.npy</c> file's records.</summary>
    internal static bool JoinsFields(string path, IReadOnlyList<string> names) => IsNpy(path) && !NpyWriter.CanName(WithOrigins(names));

    /// <summary>
    /// Writes kept or weighted draws. A CSV file has the named columns, then <c>.chain</c>, <c>.iteration</c> and <c>.draw</c>, counted
    /// from 1, and <c>.log_weight</c>. An <c>.npy</c> file holds those columns as a record array, or without weights the bare m × d matrix.
    /// Where NumPy would refuse so many fields, the values share one, <c>draws</c>. An <c>.npz</c> file has the arrays <c>draws</c>,
    /// <c>names</c>, <c>chain</c>, <c>iteration</c>, <c>draw</c>, <c>weights</c> and <c>log_weight</c>.
    /// </summary>
    /// <param name="path">The file to write.</param>
    /// <param name="names">The d columns' names.</param>
    /// <param name="values">The draws, m × d.</param>
    /// <param name="origins">Where each draw came from.</param>
    /// <param name="weights">A weight for each draw, or empty if they are equal.</param>
    public static void Write(
        string path,
        IReadOnlyList<string> names,
        ReadOnlyMemory<double> values,
        IReadOnlyList<DrawOrigin> origins,
        ReadOnlyMemory<double> weights = default)
    {
        ArgumentNullException.ThrowIfNull(origins);
        int rows = CountRows(names, values);
        if (origins.Count != rows || (!weights.IsEmpty && weights.Length != rows))
        {
            throw new ArgumentException($"There are {rows} draws, {origins.Count} origins and {weights.Length} weights.", nameof(origins));
        }

        if (IsNpy(path) && weights.IsEmpty)
        {
            WriteMatrix(path, names, values);
            return;
        }

        int dimension = names.Count;
        Save(path, new OutputTable(WithOrigins(names), rows, dimension, (row, cells) =>
        {
            values.Span.Slice(row * dimension, dimension).CopyTo(cells);
            DrawOrigin origin = origins[row];
            cells[dimension] = origin.Chain + 1;
            cells[dimension + 1] = origin.Row + 1;
            cells[dimension + 2] = origin.Index + 1;
            cells[dimension + 3] = Math.Log(weights.IsEmpty ? 1.0 / rows : weights.Span[row]);
        }));
    }

    /// <summary>Writes a row-major matrix. A CSV file has the names as its first row, and an <c>.npz</c> file as <c>names</c>.</summary>
    public static void WriteMatrix(string path, IReadOnlyList<string> names, ReadOnlyMemory<double> values)
    {
        int rows = CountRows(names, values);
        Save(path, new OutputTable(names, rows, names.Count, (row, cells) =>
            values.Span.Slice(row * cells.Length, cells.Length).CopyTo(cells)));
    }

    private static void Save(string path, OutputTable table)
    {
        Action<Stream, OutputTable> write = WriterFor(path);
        OutputFile.Write(path, stream => write(stream, table));
    }

    private static int CountRows(IReadOnlyList<string> names, ReadOnlyMemory<double> values)
    {
        ArgumentNullException.ThrowIfNull(names);
        return names.Count > 0 && values.Length % names.Count == 0
            ? values.Length / names.Count
            : throw new ArgumentException($"{values.Length} values do not make rows of {names.Count} columns.", nameof(values));
    }

    private static string[] WithOrigins(IReadOnlyList<string> names) =>
        [.. names, ColumnNames.Chain, ColumnNames.Iteration, ColumnNames.Draw, ColumnNames.LogWeight];

    private static bool IsNpy(string path) => path.EndsWith(".npy", StringComparison.OrdinalIgnoreCase);

    private static Action<Stream, OutputTable> WriterFor(string path) => Path.GetExtension(path).ToUpperInvariant() switch
    {
        ".NPY" => NpyWriter.Write,
        ".NPZ" => NpzWriter.Write,
        ".CSV" => CsvWriter.Write,
        _ => throw new ArgumentException($"Cannot tell which format to write to {path}: end its name with .csv or .npy, or .npz."),
    };
}
