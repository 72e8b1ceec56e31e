namespace SteinPi.IO.Internals;

/// <summary>Finds the delimiter and decimal mark under which a file's first rows are most like numbers.</summary>
internal static class DialectSniffer
{
    private const int RowsJudged = 10;
    private const int CellsJudged = 40;

    public static Dialect Detect(string path, List<SampleLine> rows, ReadOptions options)
    {
        Dialect? best = null;
        int bestScore = int.MinValue;
        bool hasQuotes = Array.IndexOf(rows[^1].Text, (byte)'"') >= 0;

        // The first wins a tie.
        foreach (char delimiter in options.Delimiter?.ToString() ?? ",;\t |")
        {
            foreach (char mark in options.DecimalMark?.ToString() ?? ".,")
            {
                var dialect = new Dialect((byte)delimiter, (byte)mark);
                bool isPossible = mark != delimiter || hasQuotes || options.Delimiter is not null;
                if (isPossible && Score(dialect, rows) is int score && score > bestScore)
                {
                    (best, bestScore) = (dialect, score);
                }
            }
        }

        if (options is { Delimiter: null, DecimalMark: null } && best!.Delimiter == ',' && MayBeDecimalCommas(path, rows, best))
        {
            throw Problem.In(
                $"{path}, line {rows[^1].Line.Number}",
                $"{Problem.Quote(Dialect.Decode(rows[^1].Text))} may be one number or two",
                "Give --decimal , for one or --delimiter , for two");
        }

        return best!;
    }

    /// <summary>Numbers less words, over rows spread back from the last. A title or header has little say.</summary>
    private static int Score(Dialect dialect, List<SampleLine> rows)
    {
        int score = 0;
        for (int row = rows.Count - 1; row >= 0; row -= 1 + (rows.Count / RowsJudged))
        {
            ReadOnlySpan<byte> text = rows[row].Text;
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
    private static bool MayBeDecimalCommas(string path, List<SampleLine> rows, Dialect dialect)
    {
        int pairs = 0, longSeconds = 0;
        bool hasLeadingZero = false;
        for (int i = rows.Count - 1; i >= 0; i--)
        {
            var row = new SampleRow(path, rows[i], dialect);
            if (row.Numbers == 0)
            {
                return pairs > 0 && row.Width == 1;
            }

            if (row.Width > 2 || row.IsFirstQuoted || !row[0].IsInteger || row[1].Text.Contains('.') || row[1].Text.StartsWith('-')
                || rows[i].Text.Contains((byte)' '))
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
