using System.Globalization;
using System.Text.Json.Serialization;

namespace SteinPi;

/// <summary>A figure estimated from draws, with its Monte Carlo standard error.</summary>
/// <param name="Value">The estimate.</param>
/// <param name="StandardError">How far it is likely to be from the exact figure. That lies within two of these about 95% of the time.</param>
[JsonNumberHandling(JsonNumberHandling.AllowNamedFloatingPointLiterals)]
public readonly record struct Estimate(double Value, double StandardError)
{
    private const int MostDigits = 9;

    internal static Estimate Unknown => new(double.NaN, double.NaN);

    /// <summary>The value and its error, with as many digits as the error supports.</summary>
    public override string ToString() => $"{Round(Value)} ± {Round(StandardError)}";

    /// <summary>Writes a number down to the error's first digit, or to its second when the first is 1.</summary>
    /// <param name="number">The value or the error.</param>
    /// <param name="scale">The size of the quantity, which bounds the digits of an estimate that is exact.</param>
    internal string Round(double number, double scale = 0)
    {
        double size = Math.Max(Math.Abs(Value), scale), resolution = Math.Max(StandardError / 1.95, size * Math.Pow(10, 1 - MostDigits));
        if (!double.IsFinite(number) || !double.IsNormal(resolution) || StandardError == 0)
        {
            return double.IsNaN(number) ? "n/a" : Write(number, "G7");
        }

        int last = (int)Math.Floor(Math.Log10(resolution));
        double unit = Math.Pow(10, last), rounded = Math.Round(number / unit) * unit + 0.0;
        if (last >= -MostDigits && size < 1e9)
        {
            return Write(rounded, $"F{Math.Max(0, -last)}");
        }

        int decimals = rounded == 0 ? 0 : Math.Max(0, (int)Math.Floor(Math.Log10(Math.Abs(rounded)) + 1e-12) - last);
        return rounded == 0 ? "0" : Write(rounded, $"0.{new string('0', decimals)}e+0");
    }

    private static string Write(double number, string format) => number.ToString(format, CultureInfo.InvariantCulture).Replace('E', 'e');
}
