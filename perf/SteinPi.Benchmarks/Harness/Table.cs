namespace SteinPi.Benchmarks;

/// <summary>A Markdown table, printed a row at a time.</summary>
internal static class Table
{
    public static void Header(params string[] names)
    {
        Row(names);
        Row([.. names.Select(_ => "---")]);
    }

    /// <summary>Numbers are shown to three significant digits.</summary>
    public static void Row(params object[] cells) =>
        Console.WriteLine($"| {string.Join(" | ", cells.Select(cell => cell is double number ? Format(number) : cell))} |");

    private static string Format(double number) => Math.Abs(number) is >= 100 and < 1e9 ? $"{number:F0}" : $"{number:G3}";
}
