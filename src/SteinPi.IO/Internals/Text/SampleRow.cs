namespace SteinPi.IO.Internals;

/// <summary>A copy of one of a file's first lines.</summary>
internal sealed record SampleLine(Line Line, byte[] Text);

internal sealed record Cell(string Text, CellKind Kind, double Value)
{
    public bool IsInteger => Kind == CellKind.Number && !Text.AsSpan().TrimStart('-').ContainsAnyExceptInRange('0', '9');
}

/// <summary>One of a file's first rows, split and classified so that the shape of the table can be judged.</summary>
internal sealed class SampleRow
{
    private static readonly Cell s_empty = new("", CellKind.Empty, double.NaN);

    private readonly List<Cell> _cells = [];

    public SampleRow(string path, SampleLine source, Dialect dialect)
    {
        Source = source;
        byte[] text = source.Text;
        for (int position = 0; dialect.HasCell(text, position);)
        {
            ReadOnlySpan<byte> cell = dialect.NextCell(text, ref position);
            CellKind kind = dialect.Parse(cell, out double value);
            _cells.Add(new Cell(Dialect.Decode(cell).Trim(), kind, value));
            Numbers += kind is CellKind.Number or CellKind.NotFinite ? 1 : 0;
            Words += kind == CellKind.Text ? 1 : 0;
            Width = kind == CellKind.Empty ? Width : _cells.Count;
            Limits.CheckColumns(path, _cells.Count);
        }
    }

    public SampleLine Source { get; }

    public long Number => Source.Line.Number;

    /// <summary>The number of cells, up to the last that is not empty.</summary>
    public int Width { get; }

    /// <summary>The number of cells, empty or not.</summary>
    public int Length => _cells.Count;

    public int Numbers { get; }

    public int Words { get; }

    public bool IsFirstQuoted => Source.Text is [(byte)'"', ..];

    public IEnumerable<Cell> Cells => _cells.Take(Width);

    public Cell this[int column] => column < _cells.Count ? _cells[column] : s_empty;
}
