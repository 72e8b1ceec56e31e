namespace SteinPi.IO.Internals;

/// <summary>A file of any format, seen as rows of numbers that are read once, in order.</summary>
internal abstract class RowSource(string path) : IDisposable
{
    /// <summary>The file, as messages name it.</summary>
    public string Path { get; } = path;

    public int Width { get; protected init; }

    /// <summary>The columns' names, or null.</summary>
    public string[]? Names { get; protected init; }

    /// <summary>The name of an array in its container, or null.</summary>
    public string? ArrayName { get; init; }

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
    public IReadOnlyList<SteinWarning> Doubts { get; init; } = [];

    /// <summary>The axes of chains and draws, where the file's shape has both.</summary>
    public Grid? Grid { get; protected init; }

    /// <summary>The file that holds this array among others, if this array owns it.</summary>
    public IContainer? Container { get; init; }

    /// <summary>The columns in which a word is no error. Each is read as a large number that stands for it.</summary>
    public HashSet<int> CodedColumns { get; } = [];

    /// <summary>How many of the first rows <see cref="Preview"/> can show.</summary>
    public abstract long PreviewRows { get; }

    /// <summary>The number of rows, exact or estimated; 0 if there is no telling.</summary>
    public long ExpectedRows { get; protected init; }

    public ParameterSpace Space { get; init; }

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

    /// <summary>A cell of one of the first rows, or NaN if it holds no number. It may be asked only before any reading.</summary>
    public abstract double Preview(long row, int column);

    /// <summary>Whether a column holds words, which cannot be read.</summary>
    public virtual bool IsText(int column) => false;

    public abstract void Dispose();

    public string Describe(long place) => $"{Path}, {PlaceUnit} {place}";

    public string Describe(long place, int column) =>
        $"{Describe(place)}, column {column + 1}{(Names is null || column >= Width ? "" : $" ({Problem.Quote(Names[column])})")}";
}
