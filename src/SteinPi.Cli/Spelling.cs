namespace SteinPi.Cli;

/// <summary>Errors for mistyped names, with the nearest right one.</summary>
internal static class Spelling
{
    public static ArgumentException Unknown(string kind, string word, IEnumerable<string> names, string? otherwise = null)
    {
        string[] known = [.. names];
        string advice = NameLookup.Near(word, known).FirstOrDefault() is { } nearest
            ? $"Did you mean '{nearest}'?"
            : otherwise ?? $"Choose from {string.Join(", ", known)}.";
        return new($"'{word}' is no {kind}. {advice}");
    }
}
