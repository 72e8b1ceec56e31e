using System.IO.Compression;

namespace SteinPi.IO.Internals;

/// <summary>Writes a table as a NumPy <c>.npz</c> file: the values as a matrix, their names, and an array for each other column.</summary>
internal static class NpzWriter
{
    public const int Version = 1;
    public const string VersionArray = "steinpi_version";
    public const string NamesArray = "names";

    public static void Write(Stream stream, OutputTable table)
    {
        using var archive = new ZipArchive(stream, ZipArchiveMode.Create, leaveOpen: true);
        void Add(string name, Action<Stream> write)
        {
            ZipArchiveEntry entry = archive.CreateEntry($"{name}.npy", CompressionLevel.NoCompression);

            // The same result gives the same bytes.
            entry.LastWriteTime = new DateTime(1980, 1, 1);
            using var content = new BufferedStream(entry.Open());
            write(content);
        }

        int width = table.ValueColumns;
        double[][] others = [.. table.Names.Skip(width).Select(_ => new double[table.Rows])];
        double[] cells = new double[table.Names.Count];
        Add("draws", content => NpyWriter.Write(content, new([.. table.Names.Take(width)], table.Rows, width, (row, values) =>
        {
            table.FillRow(row, cells);
            cells.AsSpan(0, width).CopyTo(values);
            for (int i = 0; i < others.Length; i++)
            {
                others[i][row] = cells[width + i];
            }
        })));
        Add(NamesArray, content => NpyWriter.WriteStrings(content, [.. table.Names.Take(width)]));
        foreach ((string name, double[] values) in table.Names.Skip(width).Zip(others))
        {
            if (name == ColumnNames.LogWeight)
            {
                Add("weights", content => NpyWriter.WriteVector(content, "f8", Array.ConvertAll(values, Math.Exp)));
                Add("log_weight", content => NpyWriter.WriteVector(content, "f8", values));
            }
            else
            {
                Add(name.TrimStart('.'), content => NpyWriter.WriteVector(content, "i8", Array.ConvertAll(values, value => (long)value)));
            }
        }

        Add(VersionArray, content => NpyWriter.WriteVector<long>(content, "i8", [Version]));
    }
}
