using System.Buffers;
using System.Text;
using System.Text.Json;

namespace SteinPi.Models;

/// <summary>Reads Stan's dialect of JSON, in which NaN and the infinities may be written as strings or as bare words.</summary>
internal ref struct StanJson
{
    private static readonly SearchValues<byte> s_delimiters = SearchValues.Create(",]} \t\r\n"u8);

    private readonly ReadOnlySpan<byte> _text;
    private readonly string _source;
    private readonly Dictionary<long, double> _bareWords = [];
    private readonly List<double> _numbers = [];
    private readonly List<int> _shape = [];
    private Utf8JsonReader _reader;
    private int _rank;
    private Flaw? _flaw;

    private StanJson(byte[] utf8, string source)
    {
        _text = utf8;
        _source = source;
        _reader = new Utf8JsonReader(HideBareWords(utf8, _bareWords));
    }

    public static Dictionary<string, DataValue> Read(byte[] utf8, string source)
    {
        if (utf8.AsSpan().Trim(" \t\r\n"u8).IsEmpty)
        {
            throw new InvalidDataException($"{source}: there is no JSON, only empty text.");
        }

        var json = new StanJson(utf8, source);
        try
        {
            return json.ReadObject();
        }
        catch (JsonException error)
        {
            // The reader's message ends with advice for programmers and a position counted from 0.
            string reason = error.Message.Split([" LineNumber:", " Change the reader", " Expected depth"], 2, StringSplitOptions.None)[0];
            string hint = utf8.AsSpan().IndexOf("\uFFFD"u8) < 0 ? "" : " Some of the text is not Unicode: save it as UTF-8.";
            throw json.Error(json.StartOfLine(error.LineNumber ?? 0) + (error.BytePositionInLine ?? 0), $"invalid JSON.{hint} {reason}");
        }
    }

    public static string Position(ReadOnlySpan<byte> text, long offset)
    {
        ReadOnlySpan<byte> before = text[..(int)Math.Min(offset, text.Length)];
        int column = Encoding.UTF8.GetCharCount(before[(before.LastIndexOf((byte)'\n') + 1)..]);
        return $"line {before.Count((byte)'\n') + 1}, column {column + 1}";
    }

    private static double? NonFinite(ReadOnlySpan<byte> word)
    {
        ReadOnlySpan<byte> unsigned = word is [(byte)'-' or (byte)'+', .. var rest] ? rest : word;
        return Ascii.EqualsIgnoreCase(unsigned, "nan"u8) ? double.NaN
            : !Ascii.EqualsIgnoreCase(unsigned, "inf"u8) && !Ascii.EqualsIgnoreCase(unsigned, "infinity"u8) ? null
            : word[0] == '-' ? double.NegativeInfinity
            : double.PositiveInfinity;
    }

    /// <summary>Overwrites each bare NaN or infinity with a 0 and spaces, which keeps every position, and notes what stood there.</summary>
    private static byte[] HideBareWords(byte[] utf8, Dictionary<long, double> found)
    {
        byte[] hidden = utf8;
        bool quoted = false;
        for (int i = 0, skip; i < utf8.Length && (skip = utf8.AsSpan(i).IndexOfAny("\"\\NI"u8)) >= 0; i++)
        {
            i += skip;
            quoted ^= utf8[i] == '"';
            if (utf8[i] == '\\')
            {
                i++;
            }
            else if (!quoted && utf8[i] != '"' && i > 0)
            {
                int start = utf8[i - 1] == '-' ? i - 1 : i, length = utf8.AsSpan(start).IndexOfAny(s_delimiters);
                if (length < 0 || NonFinite(utf8.AsSpan(start, length)) is not double value)
                {
                    break;
                }

                hidden = hidden == utf8 ? [.. utf8] : hidden;
                hidden.AsSpan(start, length).Fill((byte)' ');
                (hidden[start + 1], found[start + 1]) = ((byte)'0', value);
                i = start + length - 1;
            }
        }

        return hidden;
    }

    private Dictionary<string, DataValue> ReadObject()
    {
        if (Next() != JsonTokenType.StartObject)
        {
            throw Error(_reader.TokenStartIndex, "the data must be one JSON object, such as {\"N\": 2, \"y\": [0.5, 1.5]}.");
        }

        Dictionary<string, DataValue> values = [];
        while (Next() == JsonTokenType.PropertyName)
        {
            long position = _reader.TokenStartIndex;
            string key = ReadKey();
            if (!values.TryAdd(key, ReadValue()))
            {
                throw Error(position, $"the key '{key}' appears twice.");
            }
        }

        // Throws if anything follows the object.
        Next();
        return values;
    }

    private string ReadKey()
    {
        try
        {
            return _reader.GetString()!;
        }
        catch (InvalidOperationException)
        {
            throw Error(_reader.TokenStartIndex, "the key is not valid Unicode.");
        }
    }

    private DataValue ReadValue()
    {
        _numbers.Clear();
        _shape.Clear();
        (_rank, _flaw) = (-1, null);
        Next();
        ReadElement(depth: 0);
        return new DataValue([.. _numbers], [.. _shape], _flaw);
    }

    private void ReadElement(int depth)
    {
        if (_reader.TokenType == JsonTokenType.StartArray)
        {
            ReadArray(depth);
            return;
        }

        _rank = _rank < 0 ? _shape.Count : _rank;
        if (ReadNumber() is not double number)
        {
            _flaw ??= new($"must hold only numbers, but has {DescribeToken()}", _reader.TokenStartIndex);
            _reader.Skip();
            return;
        }

        if (depth != _rank || _rank != _shape.Count)
        {
            _flaw ??= new("mixes numbers and arrays", _reader.TokenStartIndex);
        }

        _numbers.Add(number);
    }

    private void ReadArray(int depth)
    {
        long start = _reader.TokenStartIndex;
        if (depth == _rank)
        {
            _flaw ??= new("mixes numbers and arrays", start);
        }

        if (depth == _shape.Count)
        {
            _shape.Add(-1);
        }

        int length = 0;
        for (; Next() != JsonTokenType.EndArray; length++)
        {
            ReadElement(depth + 1);
        }

        if (_shape[depth] >= 0 && _shape[depth] != length)
        {
            _flaw ??= new($"has rows of length {_shape[depth]}, but then one of length {length}", start);
        }

        _shape[depth] = length;
    }

    private double? ReadNumber() => _reader.TokenType switch
    {
        JsonTokenType.Number when _bareWords.TryGetValue(_reader.TokenStartIndex, out double word) => word,
        JsonTokenType.Number when _reader.TryGetDouble(out double number) => number,
        JsonTokenType.String => NonFinite(_reader.ValueSpan),
        _ => null,
    };

    private readonly string DescribeToken()
    {
        string token = Encoding.UTF8.GetString(_reader.ValueSpan[..Math.Min(_reader.ValueSpan.Length, 40)]);
        return _reader.TokenType switch
        {
            JsonTokenType.StartObject => "an object",
            JsonTokenType.String => $"the text \"{token}\"",
            _ => token,
        };
    }

    private JsonTokenType Next() => _reader.Read() ? _reader.TokenType : JsonTokenType.None;

    private readonly long StartOfLine(long line)
    {
        int start = 0;
        for (; line > 0; line--)
        {
            start += _text[start..].IndexOf((byte)'\n') + 1;
        }

        return start;
    }

    private readonly InvalidDataException Error(long offset, string problem) => new($"{_source}, {Position(_text, offset)}: {problem}");
}
