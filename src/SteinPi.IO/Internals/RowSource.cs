namespace SteinPi.IO.Internals;

/// <summary>A file of any format, seen as rows of numbers that are read once, in order.</summary>
internal abstract class RowSource(string path) : IDisposable
{
    /// <summary>The file, as messages name it.</summary>
    public string Path { get; } = path;

    public int Width { get; protected init; }

    /// <summary>The columns' names, or null.</summary>
    public string[]? Names { get; protected init; }

    /// <summary>Whether the names come from a comment, which may be mere prose.</summary>
    public bool NamesAreGuessed { get; protected init; }

    /// <summary>Columns that hold labels, row numbers or nothing.</summary>
    public IReadOnlyCollection<int> LabelColumns { get; protected init; } = [];

    /// <summary>Whether the first column is among the labels only because it counts up.</summary>
    public bool IndexIsGuessed { get; protected init; }

    /// <summary>The comment lines above the first row.</summary>
    public IReadOnlyList<string> Comments { get; protected init; } = [];

    /// <summary>The number of other lines above the table.</summary>
    public int TitleLines { get; protected init; }

    /// <summary>Guesses made in reading the file that the user should hear of.</summary>
    public IReadOnlyList<string> Doubts { get; protected init; } = [];

    /// <summary>The length of each chain, where the file's shape gives it; otherwise 0.</summary>
    public long ChainLength { get; protected init; }

    /// <summary>The number of rows, exact or estimated; 0 if there is no telling.</summary>
    public long ExpectedRows { get; protected init; }

    public ParameterSpace Space { get; protected init; }

    /// <summary>"line" or "row": what the places of rows count.</summary>
    public virtual string PlaceUnit => "row";

    /// <summary>Whether the last row read has no line end, as when its writer was stopped.</summary>
    public bool EndsAbruptly { get; protected set; }

    /// <summary>The format, for the summary.</summary>
    public abstract string Format { get; }

    /// <summary>Reads some rows, at most as many as there are places, and returns their number: 0 at the end.</summary>
    /// <param name="columns">The distinct columns wanted: the same array in every call.</param>
    /// <param name="values">Receives those columns, row-major. A missing value is NaN.</param>
    /// <param name="places">Receives each row's 1-based line or row number.</param>
    public abstract int Read(int[] columns, Memory<double> values, Span<long> places);

    /// <summary>The same container's array for another role, if it has one.</summary>
    public virtual RowSource? OpenCompanion(Role role) => null;

    /// <summary>Whether a column holds words, which cannot be read.</summary>
    public virtual bool IsText(int column) => false;

    public abstract void Dispose();

    public string Describe(long place) => $"{Path}, {PlaceUnit} {place}";

    public string Describe(long place, int column) =>
        $"{Describe(place)}, column {column + 1}{(Names is null || column >= Width ? "" : $" ({Problem.Quote(Names[column])})")}";
}
