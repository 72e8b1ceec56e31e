namespace SteinPi;

/// <summary>Finds values without allocating. <c>beta.1.2</c> and <c>beta[1,2]</c> are one name, whose base is <c>beta</c>.</summary>
internal sealed class NameLookup
{
    private const int Repeated = -1;
    private const int LongestOnStack = 256;
    private const int MostListed = 8;

    private readonly Dictionary<string, int> _exact = [];
    private readonly Dictionary<string, int> _dotted = [];
    private readonly Dictionary<string, int[]> _elements;

    public NameLookup(IReadOnlyList<string> names)
    {
        Names = names;
        for (int i = 0; i < names.Count; i++)
        {
            Add(_exact, names[i], i);
            Add(_dotted, Dotted(names[i], new char[names[i].Length]).ToString(), i);
        }

        _elements = Enumerable.Range(0, names.Count).GroupBy(i => BaseName(names[i])).ToDictionary(g => g.Key, g => g.ToArray());
    }

    public IReadOnlyList<string> Names { get; }

    /// <summary>The names of values that have none of their own: <c>x.1</c>, <c>x.2</c> and so on.</summary>
    public static string[] Numbered(int count) => [.. Enumerable.Range(1, count).Select(i => $"x.{i}")];

    /// <summary>The names within a few typing errors of a word, nearest first.</summary>
    public static IEnumerable<string> Near(string word, IEnumerable<string> names) => names
        .Select(name => (Name: name, Distance: Distance(word, name)))
        .Where(candidate => candidate.Distance <= Math.Max(2, word.Length / 3))
        .OrderBy(candidate => candidate.Distance)
        .Select(candidate => candidate.Name);

    /// <summary>The position of one value.</summary>
    /// <exception cref="KeyNotFoundException">No one value has the name. The message suggests others.</exception>
    public int Find(string name) => TryFind(name, out int index) ? index : throw Unknown(name);

    public bool TryFind(string name, out int index)
    {
        ArgumentNullException.ThrowIfNull(name);
        return (_exact.TryGetValue(name, out index) || TryFindDotted(name, out index)) && index != Repeated;
    }

    /// <summary>The positions of the elements of a vector or matrix, in increasing order. A scalar has one element.</summary>
    /// <exception cref="KeyNotFoundException">Nothing has this base name. The message suggests others.</exception>
    public ReadOnlySpan<int> Elements(string name)
    {
        ArgumentNullException.ThrowIfNull(name);
        return _elements.TryGetValue(name, out int[]? elements) ? elements : new[] { Find(name) };
    }

    private static void Add(Dictionary<string, int> index, string name, int position) =>
        index[name] = index.ContainsKey(name) ? Repeated : position;

    private static ReadOnlySpan<char> Dotted(string name, Span<char> buffer)
    {
        int length = 0;
        bool inBrackets = false;
        foreach (char letter in name)
        {
            inBrackets |= letter == '[';
            if (!inBrackets || letter is not (']' or ' '))
            {
                buffer[length++] = inBrackets && letter is ('[' or ',') ? '.' : letter;
            }
        }

        return buffer[..length];
    }

    private static string BaseName(string name)
    {
        int end = name.EndsWith(']') && name.IndexOf('[', StringComparison.Ordinal) is > 0 and var bracket ? bracket : name.Length;
        while (name.AsSpan(0, end).LastIndexOfAnyExceptInRange('0', '9') is > 0 and var dot && dot < end - 1 && name[dot] == '.')
        {
            end = dot;
        }

        return name[..end];
    }

    /// <summary>Levenshtein's distance, ignoring case.</summary>
    private static int Distance(string from, string to)
    {
        int[] row = [.. Enumerable.Range(0, to.Length + 1)];
        foreach (char letter in from)
        {
            int diagonal = row[0]++;
            for (int j = 1; j <= to.Length; j++)
            {
                int substitution = diagonal + (char.ToUpperInvariant(letter) == char.ToUpperInvariant(to[j - 1]) ? 0 : 1);
                (diagonal, row[j]) = (row[j], Math.Min(substitution, Math.Min(row[j], row[j - 1]) + 1));
            }
        }

        return row[^1];
    }

    private bool TryFindDotted(string name, out int index)
    {
        Span<char> buffer = name.Length <= LongestOnStack ? stackalloc char[LongestOnStack] : new char[name.Length];
        return _dotted.GetAlternateLookup<ReadOnlySpan<char>>().TryGetValue(Dotted(name, buffer), out index);
    }

    private KeyNotFoundException Unknown(string name)
    {
        if (TryFindDotted(name, out _))
        {
            return new($"Several values are named '{name}'. Look one up by its position.");
        }

        string stem = BaseName(name);
        if (_elements.TryGetValue(stem, out int[]? elements))
        {
            string range = elements.Length == 1 ? $"only '{Names[elements[0]]}'" : $"'{Names[elements[0]]}' to '{Names[elements[^1]]}'";
            return new(stem == name
                ? $"'{name}' is not a single value: it has {range}. Name one element, or ask for the whole vector."
                : $"No value is named '{name}'. There is {range}.");
        }

        string[] near = [.. Near(stem, _elements.Keys).Take(3)];
        string advice = near.Length > 0
            ? $"Did you mean '{string.Join("' or '", near)}'?"
            : $"The names are {string.Join(", ", _elements.Keys.Take(MostListed))}{(_elements.Count > MostListed ? " and others" : "")}.";
        return new($"No value is named '{name}'. {advice}");
    }
}
