namespace SteinPi.IO.Internals;

/// <summary>Tells a text table's title, header and label columns from its numbers, by its first rows.</summary>
internal sealed class TableShape
{
    // So many consecutive integers are no accident of continuous draws.
    private const int RowsToProveIndex = 20;

    private readonly List<SampleRow> _data;

    public TableShape(List<SampleRow> rows, Dialect dialect, bool? hasHeader, Role role)
    {
        int first = FindData(rows);
        SampleRow? header = first > 0 && hasHeader != false && IsHeader(rows[first - 1], rows.ElementAtOrDefault(first), dialect, hasHeader)
            ? rows[first - 1]
            : null;
        if (header is null && first < rows.Count && (hasHeader ?? NumbersItsColumns(rows, first, role)))
        {
            header = rows[first++];
            HeaderIsDoubtful = hasHeader is null && header[0].Kind != CellKind.Empty && header.Width < 3;
        }

        _data = rows[first..];
        Header = header;
        TitleLines = header is null ? first : first - 1;
        Width = header is null ? CommonWidth() : header.Width + (LacksRowNameHeading(header) ? 1 : 0);
        if (header is not null && !IsNumbering(header))
        {
            Names = [.. Enumerable.Repeat("", Width - header.Width), .. header.Cells.Select(cell => Unescape(cell.Text))];
        }

        for (int column = 0; column < Width; column++)
        {
            if (IsText(column) || IsUnused(column) || IsIndex(column, role))
            {
                LabelColumns.Add(column);
            }
        }
    }

    public SampleRow? Header { get; }

    /// <summary>Whether the header is just "0,1", which could be a draw.</summary>
    public bool HeaderIsDoubtful { get; }

    public SampleRow? FirstRow => _data.FirstOrDefault();

    public int TitleLines { get; }

    public int Width { get; }

    public string[]? Names { get; }

    public HashSet<int> LabelColumns { get; } = [];

    /// <summary>Whether a column holds labels and no numbers.</summary>
    public bool IsText(int column) =>
        _data.Exists(row => IsLabel(row[column])) && _data.TrueForAll(row => IsLabel(row[column]) || row[column].Kind == CellKind.Empty);

    /// <summary>A word, a date or a time. Other text that starts like a number may be one gone wrong, and must be reported.</summary>
    private static bool IsLabel(Cell cell) => cell.Kind == CellKind.Text
        && (char.IsLetter(cell.Text[0]) || cell.Text.Contains(':') || (cell.Text.Split('-', '/').Length == 3 && !cell.Text.Contains('.')));

    /// <summary>The first row of numbers: after the last row of words that precedes any sure one, and after any notes of another width.</summary>
    private static int FindData(List<SampleRow> rows)
    {
        int first = 0;
        for (int i = 0; i < rows.Count; i++)
        {
            if (rows[i].Numbers == 0 || HasReservedName(rows[i]))
            {
                first = i + 1;
            }
            else if (rows[i].Numbers > rows[i].Words)
            {
                break;
            }
        }

        while (first < rows.Count - 1 && IsNote(rows, first))
        {
            first++;
        }

        return first;
    }

    /// <summary>Whether a row that has numbers is prose, such as "Run 3", rather than a draw with a spoilt cell.</summary>
    private static bool IsNote(List<SampleRow> rows, int i)
    {
        bool Adjoins(int upper) => rows[upper].Number + 1 == rows[upper + 1].Number;
        bool followsHeader = i > 0 && rows[i - 1].Numbers == 0 && rows[i - 1].Width == rows[^1].Width && Adjoins(i - 1);
        return !followsHeader && rows[i][0].Kind == CellKind.Text && rows[^1][0].Kind != CellKind.Text
            && (rows[i].Width != rows[^1].Width || !Adjoins(i));
    }

    private static bool HasReservedName(SampleRow row) => row.Cells.Any(cell => cell.Text is ColumnNames.Chain or "lp__");

    private static bool IsHeader(SampleRow row, SampleRow? next, Dialect dialect, bool? hasHeader)
    {
        if (next is null || HasReservedName(row) || (row.Width == next.Width && (row.Numbers == 0 || hasHeader == true)))
        {
            return true;
        }

        // A list of single words is a header even if the rows do not fit it: they are then ragged, and reported so.
        bool isList = row.Width > 1 && dialect.Delimiter != ' ' && !row.Cells.Any(cell => cell.Text.Contains(' '));
        bool namesRows = row.Width == next.Width - 1 && (next.IsFirstQuoted || next[0].Text is "0" or "1" || next[0].Kind == CellKind.Text);
        return row.Numbers == 0 && (isList || namesRows || (hasHeader == true && row.Width > 1));
    }

    /// <summary>pandas heads unnamed columns 0, 1, 2, and its index with nothing.</summary>
    private static bool IsNumbering(SampleRow row)
    {
        int offset = row[0].Kind == CellKind.Empty || ColumnNames.SuggestsIndex(row[0].Text) ? 1 : 0;
        return row.Width > offset && !row.Cells.Skip(offset).Where((cell, i) => cell.Value != i || !cell.IsInteger).Any();
    }

    /// <summary>Whether the first row of numbers is such a header: fractions follow it, and a matrix is whole without it.</summary>
    private static bool NumbersItsColumns(List<SampleRow> rows, int first, Role role)
    {
        SampleRow row = rows[first];
        if (!IsNumbering(row) || row.Width == 1 || first == rows.Count - 1)
        {
            return false;
        }

        return row[0].Kind != CellKind.Number
            || (role == Role.Matrix ? rows.Count - first != row.Width : rows.Skip(first + 1).Any(next => next.Cells.Any(cell => !cell.IsInteger)));
    }

    private static string Unescape(string cell)
    {
        string name = cell.Replace("\"\"", "\"", StringComparison.Ordinal);
        return name.StartsWith('\'') && ColumnNames.NeedsGuard(name) ? name[1..] : name;
    }

    /// <summary>The width of most rows, so that an error points at the odd one.</summary>
    private int CommonWidth() => _data.TrueForAll(row => row.Width == _data[0].Width)
        ? FirstRow?.Width ?? 0
        : _data.CountBy(row => row.Width).MaxBy(group => (group.Value, group.Key)).Key;

    /// <summary>R's write.table puts no heading over its row names.</summary>
    private bool LacksRowNameHeading(SampleRow header) =>
        _data.Count > 0 && CommonWidth() == header.Width + 1 && (_data[0].IsFirstQuoted || IsText(0) || Counts(0));

    private bool IsUnused(int column) =>
        Header is null ? _data.TrueForAll(row => row[column].Kind == CellKind.Empty) : Names?[column] is "" && !HoldsFractions(column);

    private bool HoldsFractions(int column) => _data.Exists(row => row[column].Kind == CellKind.Number && !double.IsInteger(row[column].Value));

    private bool IsIndex(int column, Role role)
    {
        if (Width == 1)
        {
            return false;
        }

        bool isHeaded = Names is not null ? ColumnNames.SuggestsIndex(Names[column]) : column == 0 && Header is not null && (Header[0].Kind != CellKind.Number || Header.Width < Width);
        return isHeaded
            ? !HoldsFractions(column)
            : column == 0 && role != Role.Matrix && _data.Count >= RowsToProveIndex && Counts(0);
    }

    /// <summary>Whether a column goes up by one in each row.</summary>
    private bool Counts(int column) =>
        !_data.Where((row, i) => row[column].Value != Math.Round(_data[0][column].Value) + i).Any();
}
