using System.Globalization;
using System.Text.Json.Serialization;

namespace SteinPi;

/// <summary>A figure estimated from draws, with its Monte Carlo standard error.</summary>
/// <param name="Value">The estimate.</param>
/// <param name="StandardError">The exact figure lies within two of these about 95% of the time.</param>
[JsonNumberHandling(JsonNumberHandling.AllowNamedFloatingPointLiterals)]
public readonly record struct Estimate(double Value, double StandardError)
{
    private const int MostDecimals = 9;

    internal static Estimate Unknown => new(double.NaN, double.NaN);

    /// <summary>The value and its error, with as many digits as the error supports.</summary>
    public override string ToString()
    {
        (string value, string error) = Write(scale: 0);
        return $"{value} ± {error}";
    }

    /// <summary>Writes both down to the error's first digit, or to its second when the first is 1.</summary>
    /// <param name="scale">The quantity's standard deviation. Errors far below it are rounded up, as no use can be made of them.</param>
    internal (string Value, string Error) Write(double scale)
    {
        if (!double.IsFinite(Value) || !double.IsNormal(StandardError))
        {
            return (Write(Value, "G7"), Write(StandardError, "G2"));
        }

        double size = double.MaxNumber(Math.Abs(Value), scale);
        double least = double.IsNormal(scale) ? Math.Max(scale * 1e-5, size * 1e-14) : size * 1e-7;
        int last = (int)Math.Floor(Math.Log10(Math.Max(StandardError / 1.95, least)));
        double unit = Math.Pow(10, last);
        return (Round(Value), Round(Math.Max(StandardError, unit)));

        string Round(double number)
        {
            double rounded = Math.Round(number / unit) * unit + 0.0;
            int decimals = rounded == 0 ? 0 : Math.Max(0, (int)Math.Floor(Math.Log10(Math.Abs(rounded)) + 1e-12) - last);
            return last >= -MostDecimals && size < 1e9 ? Write(rounded, $"F{Math.Max(0, -last)}")
                : rounded == 0 ? "0"
                : Write(rounded, $"0.{new string('0', decimals)}e+0");
        }
    }

    internal static string Write(double number, string format) =>
        double.IsNaN(number) ? "n/a" : number.ToString(format, CultureInfo.InvariantCulture).Replace('E', 'e');
}
