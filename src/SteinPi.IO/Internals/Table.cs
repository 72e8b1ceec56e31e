using System.Runtime.CompilerServices;
using SteinPi.Warnings;

namespace SteinPi.IO.Internals;

/// <summary>An open file that yields chosen columns of its draws, a block of rows at a time, without the warm-up.</summary>
internal sealed class Table : IDisposable
{
    /// <summary>Numbers in a block: enough to share between threads, few enough to stay in cache.</summary>
    public const int BlockValues = 1 << 17;

    private readonly List<int> _selected = [];
    private readonly Dictionary<int, int> _slots = [];
    private int[]? _columns;
    private double[] _values = [];
    private long[] _places = [];
    private long _leadingRowsRead;
    private long _lastPlace;

    public Table(RowSource source) => (Source, Layout) = (source, new Layout(source));

    public RowSource Source { get; }

    public Layout Layout { get; }

    /// <summary>The rows read so far, after the warm-up.</summary>
    public long RowsRead { get; private set; }

    /// <summary>The most rows to ask for at once.</summary>
    public int BlockRows => Math.Max(1, BlockValues / Math.Max(4, _selected.Count));

    public static Table Open(string path, Role role, ReadOptions options)
    {
        var table = new Table(Formats.Open(path, role, options));
        if (table.Layout.Parameters.Length == 0 && role is Role.Points or Role.Scores or Role.Matrix)
        {
            table.Dispose();
            throw Problem.In(table.Source.Path, $"it has no columns of parameters, only labels or a sampler's statistics");
        }

        return table;
    }

    public string[] NamesOf(int[] columns) =>
        Array.ConvertAll(columns, column => Source.Names?[column] ?? $"x{Array.BinarySearch(Layout.Parameters, column) + 1}");

    /// <summary>Adds columns to those that are read, before the first read, and returns the slot of each in a row.</summary>
    public int[] Select(params int[] columns)
    {
        int[] slots = new int[columns.Length];
        for (int i = 0; i < columns.Length; i++)
        {
            if (_slots.TryAdd(columns[i], _selected.Count))
            {
                _selected.Add(columns[i]);
            }

            slots[i] = _slots[columns[i]];
        }

        return slots;
    }

    /// <summary>Selects last of all a column in which words are no error, unless it is also read as numbers. −1 gives −1.</summary>
    public int SelectCoded(int column)
    {
        if (column >= 0 && !_slots.ContainsKey(column))
        {
            Source.CodedColumns.Add(column);
        }

        return column < 0 ? -1 : Select(column)[0];
    }

    /// <summary>Reads a block of rows, which is short only at the end of the file, and returns their number.</summary>
    public int Read(int rows)
    {
        _columns ??= [.. _selected];
        if (_places.Length < rows)
        {
            _places = GC.AllocateUninitializedArray<long>(Math.Max(rows, BlockRows));
            _values = GC.AllocateUninitializedArray<double>(_places.Length * _columns.Length);
        }

        while (Fill((int)Math.Min(_places.Length, Layout.LeadingRows - _leadingRowsRead)) is > 0 and int dropped)
        {
            _leadingRowsRead += dropped;
        }

        int count = Fill(rows);
        RowsRead += count;
        return count;
    }

    /// <summary>Reads the selected columns of every row, each of which must pass a check.</summary>
    public ReadOnlyMemory<double> ReadToEnd(Action<int> checkRow)
    {
        using var all = new RowBuffer(_selected.Count, 0);
        while (Read(BlockRows) is > 0 and int rows)
        {
            Limits.CheckFitsInMemory(Source.Path, RowsRead, _selected.Count);
            for (int row = 0; row < rows; row++)
            {
                checkRow(row);
                Row(row).CopyTo(all.Reserve());
                all.Advance(1);
            }
        }

        _ = CheckEnd();
        return all.Join();
    }

    /// <summary>Reads whatever is left, and returns the total number of rows.</summary>
    public long CountRows()
    {
        while (Read(BlockRows) > 0)
        {
        }

        return RowsRead;
    }

    /// <summary>Checks a file that has been read to its end, and returns a warning or null.</summary>
    public SteinWarning? CheckEnd()
    {
        if (RowsRead == 0)
        {
            string warmup = _leadingRowsRead > 0 ? $", only {Problem.Count(_leadingRowsRead, "row")} of warm-up" : "";
            throw Problem.In(Source.Path, $"it holds no draws{warmup}", "Check that the sampler or the export finished");
        }

        long promised = Layout.Run.PromisedDraws;
        if (RowsRead < promised && Source.EndsAbruptly)
        {
            throw Problem.In(Source.Describe(_lastPlace, Source.Width - 1), $"the file is cut off in this row", "Delete the line");
        }

        return RowsRead < promised ? Concern.ShortRun.With([Source.Path, RowsRead, promised]) : null;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ReadOnlySpan<double> Row(int row) => _values.AsSpan(row * _columns!.Length, _columns.Length);

    public long Place(int row) => _places[row];

    public string Describe(int row, int slot) => Source.Describe(_places[row], _selected[slot]);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Finite(int row, int slot)
    {
        double value = _values[(row * _columns!.Length) + slot];
        return double.IsFinite(value) ? value : throw NotFinite(row, slot, value);
    }

    /// <summary>Copies some slots of a row, times a sign. They must be finite.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void CopyFinite(int row, int[] slots, double sign, Span<double> destination)
    {
        ReadOnlySpan<double> cells = Row(row);
        for (int j = 0; j < slots.Length; j++)
        {
            double value = cells[slots[j]];
            destination[j] = double.IsFinite(value) ? sign * value : throw NotFinite(row, slots[j], value);
        }
    }

    public void RequireFinite(int row)
    {
        for (int slot = 0; slot < _selected.Count; slot++)
        {
            _ = Finite(row, slot);
        }
    }

    public void Dispose() => Source.Dispose();

    private InvalidDataException NotFinite(int row, int slot, double value) => Problem.In(
        Describe(row, slot),
        $"the value is {(double.IsNaN(value) ? "missing or NaN" : "infinite")}, and must be finite",
        "Correct it, or leave it out with --columns or --skip");

    private int Fill(int rows)
    {
        int filled = 0;
        while (filled < rows
            && Source.Read(_columns!, _values.AsMemory(filled * _columns!.Length), _places.AsSpan(filled..rows)) is > 0 and int count)
        {
            filled += count;
            _lastPlace = _places[filled - 1];
        }

        return filled;
    }
}
