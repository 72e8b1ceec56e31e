using System.ComponentModel;
using System.Globalization;
using System.Text.Json;
using System.Text.Json.Serialization;

namespace SteinPi;

/// <summary>
/// Reads and writes a kernel or a geometry in options as the call that makes it, such as <c>Kgm(3, 0.5)</c> or <c>Median</c>.
/// </summary>
/// <typeparam name="T"><see cref="SteinKernel"/> or <see cref="Geometry"/>.</typeparam>
[EditorBrowsable(EditorBrowsableState.Never)]
public sealed class SettingConverter<T> : JsonConverter<T>
    where T : class
{
    /// <inheritdoc/>
    public override T Read(ref Utf8JsonReader reader, Type typeToConvert, JsonSerializerOptions options) =>
        Settings.Read<T>(reader.GetString() ?? "");

    /// <inheritdoc/>
    public override void Write(Utf8JsonWriter writer, T value, JsonSerializerOptions options) => writer.WriteStringValue(value switch
    {
        SteinKernel { Diffusion: null, Order: { } order } kernel => Settings.Write(nameof(SteinKernel.Kgm), [order, kernel.Beta]),
        SteinKernel { Diffusion: null } kernel => Settings.Write(nameof(SteinKernel.Langevin), [kernel.Beta]),
        Geometry { Text: { } text } => text,
        _ => throw new NotSupportedException("A Riemann kernel or a Hessian geometry holds code, and cannot be written as JSON."),
    });
}

/// <summary>The same text, for configuration.</summary>
internal sealed class SettingText<T> : TypeConverter
    where T : class
{
    public override bool CanConvertFrom(ITypeDescriptorContext? context, Type sourceType) => sourceType == typeof(string);

    public override object ConvertFrom(ITypeDescriptorContext? context, CultureInfo? culture, object value) =>
        Settings.Read<T>((string)value);
}

internal static class Settings
{
    public static string Write(string name, object[] arguments) => arguments.Length == 0
        ? name
        : $"{name}({string.Join(", ", arguments.Select(each => Convert.ToString(each, CultureInfo.InvariantCulture)))})";

    public static T Read<T>(string text)
        where T : class
    {
        string[] words = text.Split(['(', ',', ')'], StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries);
        double Number(int place, double usual) => place < words.Length ? double.Parse(words[place], CultureInfo.InvariantCulture) : usual;
        bool Standardizes(int place) => place >= words.Length || bool.Parse(words[place]);
        int d = (int)Math.Sqrt(words.Length / 2.0);
        double[] Run(int first, int count) => [.. Enumerable.Range(1 + first, count).Select(place => Number(place, 0))];
        object? setting = (words.FirstOrDefault()?.ToUpperInvariant(), words.Length - 1) switch
        {
            ("LANGEVIN", <= 1) => SteinKernel.Langevin(Number(1, 0.5)),
            ("KGM", <= 2) when double.IsInteger(Number(1, 3)) => SteinKernel.Kgm((int)Number(1, 3), Number(2, 0.5)),
            ("WHITENED", <= 1) => Geometry.Whitened(words.Length > 1 ? Number(1, 0) : null),
            ("ISOTROPIC", <= 2) => Geometry.Isotropic(Number(1, 1), Standardizes(2)),
            ("MEDIAN", <= 1) => Geometry.Median(Standardizes(1)),
            ("SCALEDMEDIAN", <= 1) => Geometry.ScaledMedian(Standardizes(1)),
            ("SAMPLECOVARIANCE", <= 1) => Geometry.SampleCovariance(Standardizes(1)),
            ("FITTED", var count) when count == (2 * d * d) + d =>
                new FittedGeometry(Run(0, d * d), Run(d * d, d), Run((d * d) + d, d * d)),
            _ => null,
        };
        string example = typeof(T) == typeof(Geometry) ? "Whitened" : "Kgm(3)";
        return setting as T ?? throw new FormatException(
            $"'{text}' is no {typeof(T).Name}. Write the call that makes one, such as {example}.");
    }
}
