using System.Globalization;
using System.Text;

namespace SteinPi.Warnings;

/// <summary>A kind of warning. The other parts of this class are the catalogue, which holds all the wording.</summary>
/// <remarks>
/// In the texts, <c>{0}</c> stands for the parameters concerned, <c>{1}</c> to <c>{3}</c> for figures, and <c>[Draws|--draws]</c>
/// for a setting as the library and the tool name it.
/// </remarks>
internal sealed partial class Concern(string code, string message, string remedy, WarningSeverity severity = WarningSeverity.Caution)
{
    private const int MostNamesInText = 5;

    private string? _fixedText;

    public string Code => code;

    /// <summary>The same concern, for when it makes the result unreliable.</summary>
    public Concern Gravely =>
        field ?? Interlocked.CompareExchange(ref field, new(code, message, remedy, WarningSeverity.Unreliable), null) ?? field;

    /// <summary>The same concern, for when it touches nothing that the result is relied on for.</summary>
    public Concern Mildly =>
        field ?? Interlocked.CompareExchange(ref field, new(code, message, remedy, WarningSeverity.Note), null) ?? field;

    public WarningSeverity Severity => severity;

    /// <summary>The whole text, if it holds no names or figures. It is made once, so that reading it again allocates nothing.</summary>
    public string? FixedText =>
        _fixedText ??= message.Contains('{') || remedy.Contains('{') ? null : Choose($"{message} {remedy}", forTool: false);

    public SteinWarning Describe(IReadOnlyList<string> parameters, params ReadOnlySpan<double> figures) =>
        With([.. figures.ToArray().Cast<object>()], parameters);

    /// <summary>Puts the warning into words, with details of any type, such as the names of files.</summary>
    public SteinWarning With(object[] details, params IReadOnlyList<string> parameters)
    {
        object[] values = [ListNames(parameters), .. details];
        string Word(string text, bool forTool) => string.Format(CultureInfo.InvariantCulture, Choose(text, forTool), values);
        return new()
        {
            Code = code,
            Severity = severity,
            Message = Word(message, forTool: false),
            Remedy = Word(remedy, forTool: false),
            Parameters = parameters,
            ToolText = Word($"{message} {remedy}", forTool: true),
        };
    }

    private static string ListNames(IReadOnlyList<string> names) => names.Count switch
    {
        <= 1 => string.Concat(names),
        <= MostNamesInText => $"{string.Join(", ", names.SkipLast(1))} and {names[^1]}",
        _ => $"{string.Join(", ", names.Take(MostNamesInText - 1))} and {names.Count - MostNamesInText + 1} more",
    };

    private static string Choose(ReadOnlySpan<char> text, bool forTool)
    {
        var chosen = new StringBuilder();
        for (int open; (open = text.IndexOf('[')) >= 0;)
        {
            int bar = text.IndexOf('|'), close = text.IndexOf(']');
            chosen.Append(text[..open]).Append(forTool ? text[(bar + 1)..close] : text[(open + 1)..bar]);
            text = text[(close + 1)..];
        }

        return chosen.Append(text).ToString();
    }
}
