namespace SteinPi.IO.Internals;

/// <summary>Tells a text table's title lines and header from its numbers, by its first rows.</summary>
internal sealed class Preamble
{
    private readonly List<SampleRow> _rows;

    /// <param name="rows">The first rows.</param>
    /// <param name="dialect">How they were split.</param>
    /// <param name="hasHeader">What the user says, if anything.</param>
    /// <param name="role">What the table is read for.</param>
    public Preamble(List<SampleRow> rows, Dialect dialect, bool? hasHeader, Role role)
    {
        _rows = rows;
        Stack = hasHeader == false ? null : StackedHeader.Find(rows, dialect.Delimiter == ' ');
        if (Stack is not null)
        {
            (Header, Data, TitleLines) = (rows[Stack.Start], rows[Stack.End..], Stack.Start);
            return;
        }

        int first = FindNumbers(mayBeSpoilt: hasHeader != true);
        if (first > 0 && hasHeader != false && IsHeader(first - 1, dialect, isPromised: hasHeader == true))
        {
            Header = rows[first - 1];
        }
        else if (first < rows.Count && (hasHeader ?? NumbersItsColumns(first, role)))
        {
            Header = rows[first++];
            HeaderIsDoubtful = hasHeader is null && Header is { Width: 2, Numbers: 2 };
        }

        Data = rows[first..];
        TitleLines = Header is null ? first : first - 1;
    }

    public SampleRow? Header { get; }

    /// <summary>The header's rows, if it has several.</summary>
    public StackedHeader? Stack { get; }

    /// <summary>Whether the header is just "0,1", which could be a draw.</summary>
    public bool HeaderIsDoubtful { get; }

    public int TitleLines { get; }

    /// <summary>The rows below the header.</summary>
    public List<SampleRow> Data { get; }

    /// <summary>
    /// pandas heads unnamed columns 0, 1, 2. Returns the number of index columns before those, or null if the row is no such header.
    /// </summary>
    public static int? IndexColumnsBeforeNumbering(SampleRow row)
    {
        int indexes = 0;
        while (indexes < row.Width && (row[indexes].Kind == CellKind.Empty || ColumnNames.SuggestsIndex(row[indexes].Text)))
        {
            indexes++;
        }

        bool counts = indexes < row.Width && !HasReservedName(row);
        for (int column = indexes; counts && column < row.Width; column++)
        {
            counts = row[column].Value == column - indexes && row[column].IsInteger;
        }

        return counts ? indexes : null;
    }

    private static bool HasReservedName(SampleRow row) =>
        row.Words > 0 && row.Cells.Any(cell => cell.Text is "lp__" or ColumnNames.Chain || (cell.Text == "chain" && row.Width > 2));

    /// <summary>The first row of numbers: after the last row of words that precedes any sure one, and after any notes.</summary>
    private int FindNumbers(bool mayBeSpoilt)
    {
        int first = 0;
        for (int i = 0; i < _rows.Count; i++)
        {
            if (HasReservedName(_rows[i]) && _rows[i].Width >= _rows[^1].Width - 1)
            {
                return i + 1;
            }

            if (_rows[i].Numbers > _rows[i].Words)
            {
                break;
            }

            first = _rows[i].Numbers == 0 ? i + 1 : first;
        }

        while (first < _rows.Count - 1 && IsNote(first))
        {
            first++;
        }

        return mayBeSpoilt && first > 0 && first < _rows.Count && IsSpoiltDraw(first - 1) ? first - 1 : first;
    }

    /// <summary>Whether a row just above the numbers is a draw gone wrong, which must not pass for their names.</summary>
    private bool IsSpoiltDraw(int i)
    {
        (SampleRow row, int width) = (_rows[i], _rows[i + 1].Width);
        bool hasOneWordAndFractions = row.Words == 1 && !row[0].Text.EndsWith(':')
            && row.Cells.Any(cell => cell.Kind == CellKind.Number && !cell.IsInteger);
        if (row.Width != width || row.IsFirstQuoted)
        {
            // In a lone column, a cell may be empty or have a blank in it.
            return width == 1 && AdjoinsNext(i) && (row.Width == 0 || (row.Width == 2 && hasOneWordAndFractions));
        }

        bool IsLoneWord(int j) => _rows[j] is { Width: 1, Numbers: 0 } lone && !lone[0].Text.AsSpan().ContainsAny(" =:");
        return hasOneWordAndFractions
            || (AdjoinsNext(i) && !row.Cells.Any(cell => cell.Kind != CellKind.Text || CouldBeName(cell.Text)))
            || (i > 0 && IsLoneWord(i - 1) && AdjoinsNext(i - 1) && IsLoneWord(i) && CouldBeName(_rows[i - 1][0].Text));
    }

    private static bool CouldBeName(string text) => text.Any(char.IsLetter) && text.TrimStart('+', '-', '.') is not [>= '0' and <= '9', ..];

    /// <summary>Whether a row that has numbers is prose, such as "Run 3", rather than a draw with a spoilt cell.</summary>
    private bool IsNote(int i)
    {
        SampleRow row = _rows[i], last = _rows[^1];
        bool followsHeader = i > 0 && _rows[i - 1].Numbers == 0 && _rows[i - 1].Width == last.Width && AdjoinsNext(i - 1);
        return !followsHeader && row[0].Kind == CellKind.Text && last[0].Kind != CellKind.Text
            && (row.Width != last.Width || !AdjoinsNext(i));
    }

    private bool AdjoinsNext(int i) => _rows[i].Number + 1 == _rows[i + 1].Number;

    /// <summary>Whether the row just above the numbers names their columns, rather than being a title.</summary>
    private bool IsHeader(int i, Dialect dialect, bool isPromised)
    {
        SampleRow row = _rows[i];
        if (i == _rows.Count - 1 || HasReservedName(row))
        {
            return true;
        }

        // A list of single words is a header even if the rows do not fit it: they are then ragged, and reported so.
        SampleRow next = _rows[i + 1];
        bool isList = row.Width > 1 && (isPromised || (dialect.Delimiter != ' ' && !row.Cells.Any(cell => cell.Text.Contains(' '))));
        bool namesRows = row.Width == next.Width - 1 && (next.IsFirstQuoted || next[0].Text is "0" or "1" || next[0].Kind == CellKind.Text);
        return (row.Numbers == 0 || isPromised) && (row.Width == next.Width || row.Width == _rows[^1].Width || isList || namesRows);
    }

    /// <summary>Whether the first row of numbers is a header of pandas: fractions follow it, or a matrix is whole without it.</summary>
    private bool NumbersItsColumns(int first, Role role)
    {
        SampleRow row = _rows[first];
        if (row.Width == 1 || first == _rows.Count - 1 || IndexColumnsBeforeNumbering(row) is not int indexes)
        {
            return false;
        }

        return indexes > 0 || (role == Role.Matrix
            ? _rows.Count - first != row.Width
            : _rows.Skip(first + 1).Any(next => next.Cells.Any(cell => !cell.IsInteger)));
    }
}
