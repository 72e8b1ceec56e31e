namespace SteinPi.Cli;

/// <summary>Errors for mistyped names, with the nearest right one.</summary>
internal static class Spelling
{
    public static ArgumentException Unknown(string kind, string word, IEnumerable<string> names, string? otherwise = null)
    {
        string[] known = [.. names];
        string? nearest = known.MinBy(name => Distance(word, name));
        bool near = nearest is not null && Distance(word, nearest) <= Math.Max(2, word.Length / 3);
        string advice = near ? $"Did you mean '{nearest}'?" : otherwise ?? $"Choose from {string.Join(", ", known)}.";
        return new($"'{word}' is no {kind}. {advice}");
    }

    /// <summary>Levenshtein's distance, ignoring case.</summary>
    private static int Distance(string from, string to)
    {
        int[] row = [.. Enumerable.Range(0, to.Length + 1)];
        foreach (char letter in from)
        {
            int diagonal = row[0]++;
            for (int j = 1; j <= to.Length; j++)
            {
                int substitution = diagonal + (char.ToUpperInvariant(letter) == char.ToUpperInvariant(to[j - 1]) ? 0 : 1);
                (diagonal, row[j]) = (row[j], Math.Min(substitution, Math.Min(row[j], row[j - 1]) + 1));
            }
        }

        return row[^1];
    }
}
