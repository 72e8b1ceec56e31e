using System.Text;

namespace SteinPi.IO.Internals;

/// <summary>Brings text of any encoding to bytes in which digits and delimiters are ASCII.</summary>
internal static class TextEncoding
{
    /// <summary>The input without its byte-order mark, as UTF-8 if its encoding is marked or named.</summary>
    public static Stream Open(InputStream input, string? name)
    {
        (Encoding? encoding, int markLength) = input.Head switch
        {
            [0xEF, 0xBB, 0xBF, ..] => (Encoding.UTF8, 3),
            [0xFF, 0xFE, 0, 0, ..] => (Encoding.UTF32, 4),
            [0, 0, 0xFE, 0xFF, ..] => (new UTF32Encoding(bigEndian: true, byteOrderMark: false), 4),
            [0xFF, 0xFE, ..] => (Encoding.Unicode, 2),
            [0xFE, 0xFF, ..] => (Encoding.BigEndianUnicode, 2),
            _ when name is not null => (Named(name), 0),
            [> 0, 0, > 0, 0, ..] => (Encoding.Unicode, 0),
            [0, > 0, 0, > 0, ..] => (Encoding.BigEndianUnicode, 0),
            _ => ((Encoding?)null, 0),
        };
        input.ReadExactly(new byte[markLength]);
        return encoding is null or UTF8Encoding ? input : Encoding.CreateTranscodingStream(input, encoding, Encoding.UTF8);
    }

    public static Encoding Named(string name)
    {
        try
        {
            return CodePagesEncodingProvider.Instance.GetEncoding(name)
                ?? (name.StartsWith("cp", StringComparison.OrdinalIgnoreCase) && int.TryParse(name.AsSpan(2), out int page)
                    ? CodePagesEncodingProvider.Instance.GetEncoding(page)
                    : null)
                ?? Encoding.GetEncoding(name.Replace("utf8", "utf-8", StringComparison.OrdinalIgnoreCase).Replace("latin-1", "latin1"));
        }
        catch (Exception error) when (error is ArgumentException or NotSupportedException)
        {
            throw new ArgumentException($"There is no encoding '{name}'. Try utf-8, utf-16, windows-1252 or shift_jis.", error);
        }
    }
}
