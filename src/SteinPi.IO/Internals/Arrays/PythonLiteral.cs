using System.Globalization;
using System.Text;

namespace SteinPi.IO.Internals;

/// <summary>
/// Parses as much of Python's syntax as an <c>.npy</c> header uses: strings, integers, Booleans and brackets. Any bracket gives a
/// list, in which a dictionary's keys and values alternate.
/// </summary>
internal sealed class PythonLiteral
{
    private const int DeepestNesting = 8;

    private readonly string _text;
    private int _position;

    private PythonLiteral(string text) => _text = text;

    private char Current => _position < _text.Length ? _text[_position] : throw new FormatException();

    /// <exception cref="FormatException">The text is not such a literal.</exception>
    public static object Parse(string text) => new PythonLiteral(text).ReadValue(0);

    private object ReadValue(int depth) => SkipSeparators() switch
    {
        '{' or '[' or '(' when depth < DeepestNesting => ReadItems(depth),
        '\'' or '"' => ReadString(),
        _ => ReadWord(),
    };

    private char SkipSeparators()
    {
        while (Current is ' ' or ',' or ':' or '\n')
        {
            _position++;
        }

        return Current;
    }

    private List<object> ReadItems(int depth)
    {
        List<object> items = [];
        for (_position++; SkipSeparators() is not ('}' or ']' or ')');)
        {
            items.Add(ReadValue(depth + 1));
        }

        _position++;
        return items;
    }

    private string ReadString()
    {
        var text = new StringBuilder();
        char quote = Current;
        for (_position++; Current != quote; _position++)
        {
            _position += Current == '\\' ? 1 : 0;
            text.Append(Current);
        }

        _position++;
        return text.ToString();
    }

    private object ReadWord()
    {
        int start = _position;
        while (char.IsAsciiLetterOrDigit(Current))
        {
            _position++;
        }

        // Python 2 wrote long integers as 500L.
        return _text[start.._position] switch
        {
            "True" => true,
            "False" => false,
            string word => long.Parse(word.TrimEnd('L'), NumberStyles.None, CultureInfo.InvariantCulture),
        };
    }
}
