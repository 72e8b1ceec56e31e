using System.Runtime.CompilerServices;

namespace SteinPi.IO.Internals;

/// <summary>Parses the wanted cells of a line. It keeps no state, so threads can share it.</summary>
internal sealed class RowParser
{
    private readonly RowSource _source;
    private readonly Dialect _dialect;
    private readonly int[] _slots;

    public RowParser(RowSource source, Dialect dialect, int[] columns)
    {
        (_source, _dialect, Width) = (source, dialect, columns.Length);
        _slots = new int[source.Width];
        Array.Fill(_slots, -1);
        for (int slot = 0; slot < columns.Length; slot++)
        {
            _slots[columns[slot]] = slot;
        }
    }

    /// <summary>The number of values taken from each line.</summary>
    public int Width { get; }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Parse(ReadOnlySpan<byte> line, long number, Span<double> values)
    {
        int[] slots = _slots;
        byte delimiter = _dialect.Delimiter;

        // Where commas are both marks, only quoted cells have fractions.
        byte mark = _dialect.DecimalMark == delimiter ? (byte)'\n' : _dialect.DecimalMark;
        int position = 0;
        for (int column = 0; column < slots.Length; column++)
        {
            int slot = slots[column];
            if (slot >= 0)
            {
                int end = FastNumber.Parse(line, _dialect.SkipBlanks(line, position), mark, out values[slot]);
                if (end == line.Length || (end >= 0 && line[end] == delimiter))
                {
                    position = end + 1;
                    continue;
                }
            }

            position = ParseUnusual(line, number, position, column, values);
        }

        if (position < line.Length)
        {
            CheckRest(line, number, position);
        }
    }

    /// <summary>Skips an unwanted cell, or reads one that is quoted, padded or oddly spelt. Returns the position of the next.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int ParseUnusual(ReadOnlySpan<byte> line, long number, int position, int column, Span<double> values)
    {
        if (!_dialect.HasCell(line, position))
        {
            throw Ragged(number, column, column, "It may be cut off: complete or delete the line");
        }

        ReadOnlySpan<byte> cell = _dialect.NextCell(line, ref position);
        return _slots[column] < 0 || _dialect.Parse(cell, out values[_slots[column]]) != CellKind.Text
            ? position
            : throw NotANumber(Dialect.Decode(cell), number, column);
    }

    /// <summary>Only empty cells may follow the last column.</summary>
    private void CheckRest(ReadOnlySpan<byte> line, long number, int position)
    {
        int cells = _slots.Length;
        for (int column = cells + 1; _dialect.HasCell(line, position); column++)
        {
            cells = _dialect.NextCell(line, ref position).IsEmpty ? cells : column;
        }

        if (cells > _slots.Length)
        {
            throw Ragged(number, _slots.Length, cells, "Correct the line, or give --delimiter if the cells were split wrongly");
        }
    }

    private InvalidDataException Ragged(long number, int column, int cells, string remedy) => Problem.In(
        _source.Describe(number, column), $"the row has {Problem.Count(cells, "cell")}, but the table has {Problem.Count(_slots.Length, "column")}. {remedy}");

    private InvalidDataException NotANumber(string cell, long number, int column)
    {
        bool isNumeric = cell.Any(char.IsAsciiDigit) && !cell.Any(letter => char.IsLetter(letter) && letter is not ('e' or 'E'));
        string remedy = cell == _source.Names?[column] ? "The header is repeated here: give each chain as a file of its own"
            : isNumeric && cell.AsSpan().ContainsAny(_dialect.DecimalMark == '.' ? ", '\u00A0\u202F" : ". '\u00A0\u202F")
                ? $"The decimal mark was taken to be '{(char)_dialect.DecimalMark}': remove any thousands separators, or give --decimal or --delimiter"
            : number == 1 ? "Correct it, or give --header yes if this line names the columns"
            : "Correct it, or leave the column out with --columns";
        return Problem.In(_source.Describe(number, column), $"{Problem.Quote(cell)} is not a number. {remedy}");
    }
}
