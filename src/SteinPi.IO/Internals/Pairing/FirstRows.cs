namespace SteinPi.IO.Internals;

/// <summary>The first draws of a file, read apart from the main reading, as evidence of what its columns mean.</summary>
internal sealed class FirstRows
{
    private const int MostRows = 400;
    private const int FewestRows = 8;

    private readonly List<double[]> _rows = [];
    private readonly NameIndex _index;
    private readonly int _logDensitySlot;

    private FirstRows(Table table)
    {
        int[] columns = table.Layout.Parameters;
        (Path, _index) = (table.Source.Path, new(table.NamesOf(columns), Enumerable.Range(0, columns.Length)));
        table.Select(columns);
        _logDensitySlot = table.SelectCoded(table.Layout.Roles.SamplersLogDensity);
        int rows = table.Read(Math.Clamp(table.BlockRows, FewestRows, MostRows));
        _rows.AddRange(Enumerable.Range(0, rows).Select(row => table.Row(row).ToArray()));
    }

    public string Path { get; }

    /// <summary>Null for a pipe, which can be read only once, and for a file that is bad or of the wrong kind.</summary>
    public static FirstRows? Of(string path, Role role, ReadOptions options, Func<Layout, bool>? isWanted = null)
    {
        try
        {
            using Table? table = path == Paths.StandardInput || Paths.Size(path) == 0 ? null : Table.Open(path, role, options);
            return table is not null && isWanted?.Invoke(table.Layout) != false ? new(table) : null;
        }
        catch (Exception error) when (error is InvalidDataException or IOException or UnauthorizedAccessException)
        {
            // The main reading reports the faults of the files that it needs.
            return null;
        }
    }

    /// <summary>The position of a parameter, or −1.</summary>
    public int Find(string name) => _index.Find(name);

    public Concordance Compare(int position, FirstRows other, int otherPosition) =>
        otherPosition < 0 ? default : Concordance.Of(_rows.Zip(other._rows, (mine, theirs) => (mine[position], theirs[otherPosition])));

    public bool HasSameLogDensities(FirstRows other) => _logDensitySlot >= 0 && other._logDensitySlot >= 0 && _rows.Count > 0
        && _rows.Zip(other._rows).All(pair => !Landmark.Differ(pair.First[_logDensitySlot], pair.Second[other._logDensitySlot]));
}
