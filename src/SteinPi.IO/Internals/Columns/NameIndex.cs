namespace SteinPi.IO.Internals;

/// <summary>Finds columns by name: exactly if possible, otherwise whatever the letter case and the style of subscripts.</summary>
internal sealed class NameIndex
{
    private const int Absent = -1;

    private readonly Dictionary<string, int> _exact = [];
    private readonly Dictionary<string, int> _loose = new(StringComparer.OrdinalIgnoreCase);

    public NameIndex(string[] names, IEnumerable<int> columns)
    {
        foreach (int column in columns)
        {
            Add(_exact, names[column], column);
            Add(_loose, ColumnNames.Canonical(names[column]), column);
        }
    }

    /// <summary>The one column of that name, or −1 if there are none or several.</summary>
    public int Find(string name) =>
        _exact.TryGetValue(name, out int column) || _loose.TryGetValue(ColumnNames.Canonical(name), out column) ? column : Absent;

    public bool Contains(string name) => _loose.ContainsKey(ColumnNames.Canonical(name));

    /// <summary>The column of each name, or null unless all are found and differ.</summary>
    public int[]? FindAll(IReadOnlyList<string> names, string prefix = "")
    {
        int[] columns = new int[names.Count];
        HashSet<int> taken = [Absent];
        for (int i = 0; i < columns.Length; i++)
        {
            if (!taken.Add(columns[i] = Find(prefix + names[i])))
            {
                return null;
            }
        }

        return columns;
    }

    private static void Add(Dictionary<string, int> index, string name, int column) =>
        index[name] = index.ContainsKey(name) ? Absent : column;
}
