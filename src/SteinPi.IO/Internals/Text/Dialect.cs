using System.Globalization;
using System.Runtime.CompilerServices;
using System.Text;

namespace SteinPi.IO.Internals;

internal enum CellKind
{
    Empty,
    Number,

    /// <summary>NA, NaN, an infinity or a spreadsheet's error.</summary>
    NotFinite,
    Text,
}

/// <summary>How a text table separates its cells and writes its numbers. A space as the delimiter stands for any run of blanks.</summary>
internal sealed record Dialect(byte Delimiter, byte DecimalMark)
{
    private const int LongestNumber = 1100;

    /// <summary>Whether a line is a row, and not blank, a comment, bare delimiters or a Markdown fence.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static bool IsRow(ReadOnlySpan<byte> line) => line is [>= (byte)'-' and <= (byte)'9', ..] || IsUnusualRow(line);

    /// <summary>The text of a comment line.</summary>
    public static string CommentOf(ReadOnlySpan<byte> line) => Decode(line).TrimStart(' ', '\t', '"', '#').Trim();

    /// <summary>UTF-8 if it is valid, otherwise the commonest legacy code page.</summary>
    public static string Decode(ReadOnlySpan<byte> text) =>
        (System.Text.Unicode.Utf8.IsValid(text) ? Encoding.UTF8 : TextEncoding.Named("windows-1252")).GetString(text);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int SkipBlanks(ReadOnlySpan<byte> line, int position)
    {
        while ((uint)position < (uint)line.Length && (line[position] == ' ' || (line[position] == '\t' && Delimiter != '\t')))
        {
            position++;
        }

        return position;
    }

    /// <summary>Whether another cell starts at a position that <see cref="NextCell"/> left.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool HasCell(ReadOnlySpan<byte> line, int position) =>
        Delimiter == ' ' ? SkipBlanks(line, position) < line.Length : position <= line.Length;

    /// <summary>The cell at a position, without its blanks and quotes. The position moves past the delimiter that ends it.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public ReadOnlySpan<byte> NextCell(ReadOnlySpan<byte> line, scoped ref int position)
    {
        int start = SkipBlanks(line, position), end = start;
        bool isQuoted = false;
        for (; end < line.Length && (isQuoted || (line[end] != Delimiter && (Delimiter != ' ' || line[end] != '\t'))); end++)
        {
            isQuoted ^= line[end] == '"' && line[start] == '"';
        }

        position = end + 1;
        while (end > start && line[end - 1] is (byte)' ' or (byte)'\t')
        {
            end--;
        }

        return end - start >= 2 && line[start] == '"' && line[end - 1] == '"' ? line[(start + 1)..(end - 1)] : line[start..end];
    }

    /// <summary>Reads a cell in any spelling. The value is NaN unless it is a number or an infinity.</summary>
    public CellKind Parse(ReadOnlySpan<byte> cell, out double value)
    {
        if (new FastNumber(DecimalMark).Parse(cell, 0, out value) == cell.Length)
        {
            return CellKind.Number;
        }

        value = double.NaN;
        return cell.IsEmpty ? CellKind.Empty : cell.Length > LongestNumber ? CellKind.Text : ParseUnusual(Decode(cell).Trim(), out value);
    }

    private static bool IsUnusualRow(ReadOnlySpan<byte> line) =>
        !line.Trim(" \t,;|\x1A"u8).IsEmpty && !IsComment(line) && !line.StartsWith("```"u8);

    /// <summary>A spreadsheet quotes the comments that hold its delimiter.</summary>
    public static bool IsComment(ReadOnlySpan<byte> line) => line.TrimStart(" \t"u8) switch
    {
        [(byte)'"', (byte)'#', (byte)' ', ..] or [(byte)'"', (byte)'#', (byte)'"'] => true,
        [(byte)'#', ..] text => !StartsWithSpreadsheetError(text),
        _ => false,
    };

    // Taking these for comments would drop their rows in silence.
    private static bool StartsWithSpreadsheetError(ReadOnlySpan<byte> text)
    {
        int end = text.IndexOfAny(",;| \t"u8);
        ReadOnlySpan<byte> word = end < 0 ? text : text[..end];
        return word.SequenceEqual("#N/A"u8) || word.SequenceEqual("#NV"u8)
            || word is [_, >= (byte)'A' and <= (byte)'Z', .., (byte)'!' or (byte)'?'];
    }

    private CellKind ParseUnusual(string cell, out double value)
    {
        // Typographic minus signs, and Fortran's exponents.
        string text = cell.Replace('−', '-').ToUpperInvariant();
        string number = (DecimalMark == ',' ? text.Replace('.', '?').Replace(',', '.') : text).Replace('D', 'E');
        if (number is [.., >= '0' and <= '9' or '.']
            && double.TryParse(number, NumberStyles.Float, CultureInfo.InvariantCulture, out value))
        {
            return CellKind.Number;
        }

        string word = text.TrimStart('+', '-').Replace(',', '.');
        bool isInfinite = word is "INF" or "INFINITY" or "∞" || word.StartsWith("1.#INF", StringComparison.Ordinal);
        value = !isInfinite ? double.NaN : text[0] == '-' ? double.NegativeInfinity : double.PositiveInfinity;
        return text.Length == 0 ? CellKind.Empty
            : isInfinite || word is "NAN" or "NA" or "N/A" or "<NA>" or "NULL" or "NONE" or "NAN(IND)" ? CellKind.NotFinite
            : word is ['1', '.', '#', ..] ? CellKind.NotFinite
            : word is ['#', ..] && StartsWithSpreadsheetError(Encoding.UTF8.GetBytes(word)) ? CellKind.NotFinite
            : CellKind.Text;
    }
}
