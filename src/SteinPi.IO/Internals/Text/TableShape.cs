namespace SteinPi.IO.Internals;

/// <summary>Finds a text table's width and names, and which columns are labels rather than values, by its first rows.</summary>
internal sealed class TableShape
{
    // So many consecutive integers are no accident of continuous draws.
    private const int RowsToProveIndex = 20;

    private readonly List<SampleRow> _data;

    /// <param name="preamble">The header, if there is one, and at least one row of numbers.</param>
    /// <param name="role">What the table is read for.</param>
    public TableShape(Preamble preamble, Role role)
    {
        (SampleRow? header, List<SampleRow> data) = (preamble.Header, preamble.Data);
        _data = data;
        Width = CommonWidth();
        int indexColumns = 0;
        if (preamble.Stack is StackedHeader stack)
        {
            (Names, Width, indexColumns) = (stack.Names, stack.Names.Length, stack.IndexColumns);
        }
        else if (header is not null)
        {
            // R's write.table puts no heading over its row names.
            int unheaded = Width == header.Width + 1 && (data[0].IsFirstQuoted || IsText(0) || FirstColumnCounts()) ? 1 : 0;
            int? indexes = Preamble.IndexColumnsBeforeNumbering(header);
            (Width, indexColumns) = (unheaded + header.Width, unheaded + (indexes ?? 0));
            Names = indexes is null ? [.. Enumerable.Repeat("", unheaded), .. header.Cells.Select(cell => Unescape(cell.Text))] : null;
        }

        for (int column = 0; column < Width; column++)
        {
            if (column < indexColumns || IsText(column) || (header is null ? IsEmpty(column) : IsHeadedAsIndex(column)))
            {
                LabelColumns.Add(column);
            }
        }

        IndexIsGuessed = role != Role.Matrix && Width > 1 && data.Count >= RowsToProveIndex && FirstColumnCounts() && LabelColumns.Add(0);
    }

    public int Width { get; }

    public string[]? Names { get; }

    public HashSet<int> LabelColumns { get; } = [];

    /// <summary>Whether the first column is among the labels only because it counts up.</summary>
    public bool IndexIsGuessed { get; }

    /// <summary>Whether a column holds labels and no numbers. In a lone row, a word is more likely a mistake.</summary>
    public bool IsText(int column) => _data.Count > 1
        && _data.TrueForAll(row => row[column].Kind == CellKind.Empty || IsLabel(row[column])) && !IsEmpty(column);

    /// <summary>A word, a date or a time. Other text that starts like a number may be one gone wrong, and must be reported.</summary>
    private static bool IsLabel(Cell cell) => cell is { Kind: CellKind.Text, Text: [char first, ..] text }
        && (char.IsLetter(first) || text.Contains(':') || (text.Split('-', '/').Length == 3 && !text.Contains('.')));

    private static string Unescape(string cell)
    {
        string name = cell.Replace("\"\"", "\"", StringComparison.Ordinal);
        return name.StartsWith('\'') && ColumnNames.NeedsGuard(name) ? name[1..] : name;
    }

    /// <summary>The width of most rows, so that an error points at the odd one.</summary>
    private int CommonWidth() => _data.TrueForAll(row => row.Width == _data[0].Width)
        ? _data[0].Width
        : _data.CountBy(row => row.Width).MaxBy(group => (group.Value, group.Key)).Key;

    private bool IsEmpty(int column) => _data.TrueForAll(row => row[column].Kind == CellKind.Empty);

    private bool IsHeadedAsIndex(int column) =>
        Width > 1 && Names?[column] is string name && (name == "" || ColumnNames.SuggestsIndex(name))
        && !_data.Exists(row => row[column].Kind == CellKind.Number && !double.IsInteger(row[column].Value));

    private bool FirstColumnCounts()
    {
        double next = Math.Round(_data[0][0].Value);
        return _data.TrueForAll(row => row[0].Value == next++);
    }
}
