using System.Globalization;
using System.Text;

namespace SteinPi.IO.Internals;

/// <summary>Writes UTF-8 CSV with the shortest digits that read back exactly.</summary>
internal static class CsvWriter
{
    private const int LongestCell = 32;

    public static void Write(Stream stream, OutputTable table)
    {
        stream.Write(Encoding.UTF8.GetBytes(string.Join(',', table.Names.Select(Escape)) + "\n"));
        double[] cells = new double[table.Names.Count];
        byte[] line = new byte[cells.Length * LongestCell];
        for (int row = 0; row < table.Rows; row++)
        {
            table.FillRow(row, cells);
            int length = 0;
            foreach (double cell in cells)
            {
                length += Format(cell, line.AsSpan(length));
                line[length++] = (byte)',';
            }

            line[length - 1] = (byte)'\n';
            stream.Write(line, 0, length);
        }
    }

    private static int Format(double value, Span<byte> text)
    {
        if (double.IsInfinity(value))
        {
            // The spelling that R, pandas and Stan all read.
            return Encoding.UTF8.GetBytes(value > 0 ? "Inf" : "-Inf", text);
        }

        value.TryFormat(text, out int length, default, CultureInfo.InvariantCulture);
        return length;
    }

    private static string Escape(string name)
    {
        string text = name.ReplaceLineEndings(" ");
        text = ColumnNames.NeedsGuard(text) ? "'" + text : text;
        return text.Any(",;\"\t #|".Contains) ? $"\"{text.Replace("\"", "\"\"", StringComparison.Ordinal)}\"" : text;
    }
}
