namespace SteinPi.IO.Internals;

/// <summary>Finds the delimiter and decimal mark under which a file's first rows are most like numbers.</summary>
internal static class DialectSniffer
{
    private const int RowsJudged = 10;
    private const int CellsJudged = 40;

    public static Dialect Detect(string path, LineReader lines, List<Line> rows, ReadOptions options)
    {
        Dialect? best = null;
        int bestScore = int.MinValue;
        bool hasQuotes = lines[rows[^1]].Contains((byte)'"');

        // The first wins a tie.
        foreach (char delimiter in options.Delimiter?.ToString() ?? ",;\t |")
        {
            foreach (char mark in options.DecimalMark?.ToString() ?? ".,")
            {
                var dialect = new Dialect((byte)delimiter, (byte)mark);
                if ((mark != delimiter || hasQuotes || options.Delimiter is not null) && Score(dialect, lines, rows) is int score && score > bestScore)
                {
                    (best, bestScore) = (dialect, score);
                }
            }
        }

        if (options is { Delimiter: null, DecimalMark: null } && best!.Delimiter == ',' && MayBeDecimalCommas(path, lines, rows, best))
        {
            throw Problem.In(
                $"{path}, line {rows[^1].Number}",
                $"{Problem.Quote(Dialect.Decode(lines[rows[^1]]))} may be one number or two. Give --decimal , for one or --delimiter , for two");
        }

        return best!;
    }

    /// <summary>Numbers less words, over rows spread back from the last. A title or header has little say.</summary>
    private static int Score(Dialect dialect, LineReader lines, List<Line> rows)
    {
        int score = 0;
        for (int row = rows.Count - 1; row >= 0; row -= 1 + (rows.Count / RowsJudged))
        {
            ReadOnlySpan<byte> text = lines[rows[row]];
            int numbers = 0, words = 0;
            for (int position = 0, cell = 0; cell < CellsJudged && dialect.HasCell(text, position); cell++)
            {
                ReadOnlySpan<byte> content = dialect.NextCell(text, ref position);
                CellKind kind = dialect.Parse(content, out _);
                numbers += kind is CellKind.Number or CellKind.NotFinite ? 1 : 0;
                words += kind == CellKind.Text && content.ContainsAnyInRange((byte)'0', (byte)'9') ? 1 : 0;
            }

            score += numbers > 0 ? Math.Max(1, (2 * numbers) - (2 * words)) : 0;
        }

        return score;
    }

    /// <summary>Two columns of integers, where the second looks like the digits of a fraction or only one has a name.</summary>
    private static bool MayBeDecimalCommas(string path, LineReader lines, List<Line> rows, Dialect dialect)
    {
        int pairs = 0, longSeconds = 0;
        bool hasLeadingZero = false;
        for (int i = rows.Count - 1; i >= 0; i--)
        {
            var row = new SampleRow(path, rows[i], lines[rows[i]], dialect);
            if (row.Numbers == 0)
            {
                return pairs > 0 && row.Width == 1;
            }

            if (row.Width > 2 || row.IsFirstQuoted || !row[0].IsInteger || row[1].Text.Contains('.') || row[1].Text.StartsWith('-')
                || lines[rows[i]].Contains((byte)' '))
            {
                return false;
            }

            pairs += row.Width == 2 ? 1 : 0;
            longSeconds += row[1].Text is [_, _, _, .., not '0'] ? 1 : 0;
            hasLeadingZero |= row[1].Text is ['0', _, ..];
        }

        return hasLeadingZero || 2 * longSeconds > pairs;
    }
}
