using System.IO.Hashing;
using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using System.Text;

namespace SteinPi.IO.Internals;

/// <summary>Parses the wanted cells of a line. It keeps no state, so threads can share it.</summary>
internal sealed class RowParser
{
    private const byte NoMark = 0;

    private readonly RowSource _source;
    private readonly Dialect _dialect;
    private readonly byte _delimiter;
    private readonly byte _decimalMark;
    private readonly bool _hasShortCells;
    private readonly FastNumber _number;
    private readonly int[] _slots;

    public RowParser(RowSource source, Dialect dialect, int[] columns, Line typicalLine)
    {
        (_source, _dialect, _delimiter, Width) = (source, dialect, dialect.Delimiter, columns.Length);

        // Where commas are both marks, only quoted cells have fractions.
        _decimalMark = dialect.DecimalMark == _delimiter ? NoMark : dialect.DecimalMark;
        _number = new FastNumber(_decimalMark);
        _hasShortCells = ShortNumber.IsSupported && typicalLine.Length < ShortNumber.Window * source.Width;
        _slots = new int[source.Width];
        Array.Fill(_slots, -1);
        for (int slot = 0; slot < columns.Length; slot++)
        {
            _slots[columns[slot]] = slot;
        }
    }

    /// <summary>The number of values taken from each line.</summary>
    public int Width { get; }

    /// <param name="text">The line and what follows it, so that even its last number can be read a word at a time.</param>
    /// <param name="line">The line.</param>
    /// <param name="values">Receives the wanted cells.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Parse(ReadOnlySpan<byte> text, Line line, Span<double> values)
    {
        int position = 0;
        for (int column = 0; column < _slots.Length;)
        {
            // Each way is slower than the last and takes more. After one odd cell, the quickest gets its turn again.
            column = _hasShortCells ? ParseShort(text, line.Length, ref position, column, values) : column;
            int end = _hasShortCells ? Math.Min(column + 1, _slots.Length) : _slots.Length;
            if (column < end && (column = ParsePlain(text, line.Length, ref position, column, end, values)) < end)
            {
                position = ParseUnusual(text[..line.Length], line.Number, position, column++, values);
            }
        }

        if (position < line.Length)
        {
            CheckRest(text[..line.Length], line.Number, position);
        }
    }

    /// <summary>Takes cells for as long as they are short, and returns the next column.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private int ParseShort(ReadOnlySpan<byte> text, int length, ref int position, int column, Span<double> values)
    {
        Vector128<byte> delimiter = Vector128.Create(_delimiter), mark = Vector128.Create(_decimalMark);
        int[] slots = _slots;
        int start = position;
        for (int end = Math.Min(length, text.Length - ShortNumber.Window); (uint)column < (uint)slots.Length && start < end; column++)
        {
            var window = Vector128.Create(text.Slice(start, ShortNumber.Window));
            int width = BitOperations.TrailingZeroCount(Vector128.Equals(window, delimiter).ExtractMostSignificantBits());
            width = Math.Min(width, length - start);
            if (width >= ShortNumber.Window || !ShortNumber.TryParse(window, width, mark, out double value))
            {
                break;
            }

            if (slots[column] is >= 0 and int slot)
            {
                values[slot] = value;
            }

            start += width + 1;
        }

        position = start;
        return column;
    }

    /// <summary>Takes cells for as long as they are plain, and returns the next column. It makes no calls, to stay in registers.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private int ParsePlain(ReadOnlySpan<byte> text, int length, ref int position, int column, int endColumn, Span<double> values)
    {
        int start = position;
        for (; column < endColumn && start < length; column++)
        {
            int end = _number.Parse(text, text[start] == ' ' ? _dialect.SkipBlanks(text, start) : start, out double value);
            if (end < 0 || (end != length && text[end] != _delimiter))
            {
                break;
            }

            if (_slots[column] is >= 0 and int slot)
            {
                values[slot] = value;
            }

            start = end + 1;
        }

        position = start;
        return column;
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
        if (_slots[column] >= 0 && _dialect.Parse(cell, out values[_slots[column]]) == CellKind.Text)
        {
            values[_slots[column]] = _source.CodedColumns.Contains(column)
                ? CodeOf(cell)
                : throw NotANumber(Dialect.Decode(cell), number, column);
        }

        return position;
    }

    /// <summary>1 or 0 for a truth value, and otherwise a hash, which threads can find without sharing a dictionary.</summary>
    private static double CodeOf(ReadOnlySpan<byte> word) =>
        Ascii.EqualsIgnoreCase(word, "true"u8) ? 1 : Ascii.EqualsIgnoreCase(word, "false"u8) ? 0 : XxHash3.HashToUInt64(word);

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
        _source.Describe(number, column),
        $"the row has {Problem.Count(cells, "cell")}, but the table has {Problem.Count(_slots.Length, "column")}",
        remedy);

    private InvalidDataException NotANumber(string cell, long number, int column)
    {
        bool isNumeric = cell.Any(char.IsAsciiDigit) && !cell.Any(letter => char.IsLetter(letter) && letter is not ('e' or 'E'));
        string remedy = cell == _source.Names?[column] ? "The header is repeated here: give each chain as a file of its own"
            : isNumeric && cell.AsSpan().ContainsAny(_dialect.DecimalMark == '.' ? ", '\u00A0\u202F" : ". '\u00A0\u202F")
                ? $"Remove any thousands separators, or give --decimal if the decimal mark is not '{(char)_dialect.DecimalMark}'"
            : number == 1 || (number == 2 && _slots.Length == 1) ? "Correct it, or give --header yes if this line names the columns"
            : "Correct it, or leave the column out with --columns";
        return Problem.In(_source.Describe(number, column), $"{Problem.Quote(cell)} is not a number", remedy);
    }
}
