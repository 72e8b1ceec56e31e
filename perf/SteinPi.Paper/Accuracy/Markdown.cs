using System.Globalization;

namespace SteinPi.Paper;

/// <summary>Tables that are printed a row at a time, and so show progress.</summary>
internal static class Markdown
{
    public static void Header(params string[] names)
    {
        Console.WriteLine();
        Row(names);
        Row([.. names.Select(_ => "---")]);
    }

    public static void Row(params string[] cells) => Console.WriteLine($"| {string.Join(" | ", cells)} |");

    /// <summary>Two significant digits, or more for a whole number, and never an exponent.</summary>
    public static string Number(double value) => double.IsNormal(value)
        ? value.ToString($"F{Math.Clamp(1 - (int)Math.Floor(Math.Log10(Math.Abs(value))), 0, 9)}", CultureInfo.InvariantCulture)
        : value.ToString(CultureInfo.InvariantCulture);
}
