namespace SteinPi.IO.Internals;

/// <summary>
/// The header that pandas writes for columns with several levels: a row for each level, and then, if the index is named, a row
/// with its names alone.
/// </summary>
/// <param name="Start">The first of its rows.</param>
/// <param name="End">The first row of numbers.</param>
/// <param name="IndexColumns">The number of leading columns that hold the index.</param>
/// <param name="Names">A name for every column.</param>
internal sealed record StackedHeader(int Start, int End, int IndexColumns, string[] Names)
{
    private const int MostRows = 8;

    /// <summary>Whether its last row was taken for units.</summary>
    public bool HasUnits { get; private init; }

    /// <param name="rows">The first rows.</param>
    /// <param name="isSpaced">Whether blanks separate cells, so that any title is a list of words.</param>
    public static StackedHeader? Find(List<SampleRow> rows, bool isSpaced)
    {
        int width = rows[^1].Width;
        bool FollowsLevel(int i) => i > 0 && rows[i].Length >= width && rows[i - 1].Length == rows[i].Length;
        for (int last = 1; last < Math.Min(MostRows, rows.Count - 1); last++)
        {
            if (!FollowsLevel(last) || !IsDraw(rows[last + 1]))
            {
                continue;
            }

            int start = last - 1;
            while (FollowsLevel(start) && rows[start - 1].Width == width)
            {
                start--;
            }

            bool namesIndex = rows[last] is { Words: > 0, Numbers: 0 } row && row.Width < width
                && (last - start >= 2 || rows[start].Cells.Take(row.Width).All(cell => cell.Kind == CellKind.Empty));
            if (rows[start] is { Numbers: 0 } top && top.Width == width && (namesIndex || IsLowerLevel(rows[last], top, rows[last + 1])))
            {
                return Read(rows[start..(namesIndex ? last : last + 1)], namesIndex ? rows[last] : null, start, last + 1);
            }

            if (!isSpaced && IsUnits(rows[last], rows[last - 1], width))
            {
                return Read([rows[last - 1]], null, last - 1, last + 1) with { HasUnits = true };
            }
        }

        return null;
    }

    /// <summary>A title seldom has a word of its own over every column, so the row below such a one holds units.</summary>
    private static bool IsUnits(SampleRow row, SampleRow names, int width) => width > 1 && row.Numbers == 0 && names.Width == width
        && names.Cells.All(cell => cell.Kind == CellKind.Text && !cell.Text.AsSpan().ContainsAny(" :=")) && AreDistinct(names.Cells)
        && !row.Cells.Any(cell => cell.Text.TrimStart('+', '-', '.') is [>= '0' and <= '9', ..] && !cell.Text.Contains('/'));

    private static bool IsDraw(SampleRow row) => row.Numbers > 0 && row[0].Kind != CellKind.Empty;

    /// <summary>Whether a row can be neither a draw nor the columns' whole names.</summary>
    private static bool IsLowerLevel(SampleRow row, SampleRow top, SampleRow next)
    {
        bool isSubscripts = row.Cells.All(cell => cell.IsInteger || cell.Kind == CellKind.Empty) && row.Numbers > 0;
        return isSubscripts
            ? (top[0].Kind == CellKind.Empty && row[0].Kind == CellKind.Empty && next[0].Kind != CellKind.Empty)
                || (NumbersRepeatedNames(row, top) && !next.Cells.All(cell => cell.IsInteger))
            : row.Numbers == 0 && row.Words > 0 && row.Width > 1 && (!AreDistinct(row.Cells) || row.Cells.Any(IsTypeset));
    }

    /// <summary>Whether some name is repeated, and each that is has the subscripts 0, 1, 2 or 1, 2, 3 below it.</summary>
    private static bool NumbersRepeatedNames(SampleRow row, SampleRow top) => !AreDistinct(top.Cells)
        && Enumerable.Range(0, top.Width).GroupBy(column => top[column].Text, column => row[column].Value)
            .All(group => group.Count() == 1
                || (group.First() is 0 or 1 && group.Index().All(cell => cell.Item == group.First() + cell.Index)));

    private static bool AreDistinct(IEnumerable<Cell> cells) =>
        cells.Where(cell => cell.Kind != CellKind.Empty).CountBy(cell => cell.Text).All(group => group.Value == 1);

    private static bool IsTypeset(Cell cell) => cell.Text is ['$', .., '$'];

    private static StackedHeader Read(List<SampleRow> levels, SampleRow? index, int start, int end)
    {
        int width = levels[0].Width, indexColumns = index?.Width ?? 0;
        while (levels[0][indexColumns].Kind == CellKind.Empty)
        {
            indexColumns++;
        }

        // The first level that tells the columns apart names them. Failing that, the lower levels are subscripts.
        int[] columns = [.. Enumerable.Range(indexColumns, width - indexColumns)];
        SampleRow? naming = levels.Find(level => columns.All(column => level[column].Kind == CellKind.Text && !IsTypeset(level[column]))
            && AreDistinct(columns.Select(column => level[column])));
        string Joined(int column) =>
            string.Join(',', levels.Skip(1).Select(level => level[column].Text).Where(text => text != "")) is { Length: > 0 } subscripts
                ? $"{levels[0][column].Text}[{subscripts}]"
                : levels[0][column].Text;
        string NameOf(int column) => column < indexColumns ? index?[column].Text ?? "" : naming?[column].Text ?? Joined(column);
        return new(start, end, indexColumns, [.. Enumerable.Range(0, width).Select(NameOf)]);
    }
}
