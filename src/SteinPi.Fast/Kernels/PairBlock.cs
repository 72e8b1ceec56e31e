using System.Numerics;
using System.Runtime.CompilerServices;
using SteinPi.Native;
using SteinPi.Numerics;

namespace SteinPi.Kernels;

/// <summary>
/// The kernel between many rows and many columns, as matrix products wherever a bound shows that they keep its accuracy, and from
/// differences elsewhere. A task takes its seat's copy, holds some columns, and walks the rows past them:
/// <code>
/// block.Hold(seat, points, first, count);
/// for (block.Begin(rows, 0, rows.Count); block.MoveNext();) Use(block.Row, block.Column, block.Values);
/// </code>
/// </summary>
/// <remarks>Every value depends on the arguments alone, never on the seat or on what it held before.</remarks>
internal unsafe struct PairBlock : ISimdLoop<double>
{
    /// <summary>Whole tiles and whole strips at every vector width. Rows and columns are taken in multiples of it.</summary>
    public const int Grain = Panel<double>.Grain;

    // In fewer dimensions the products save nothing, and the weights need K's last bit. In more, their factors outgrow the caches.
    private const int LeastDimension = 4;
    private const int MostDimension = 2048;

    // Below this depth, a library spends longer on packing its operands than on multiplying them.
    private const int LeastDimensionForBlas = 64;

    private const int LeastTasks = 12;
    private const int FieldsInColumns = 80_000;

    private readonly Context _context;
    private readonly Matrix<double> _room;
    private readonly Block<double> _inverseRoots;
    private readonly nint _blas;
    private readonly int _factors;
    private readonly int _mostRows;
    private readonly int _columnsAtOnce;

    private PointSet _rows;
    private PointSet _columns;
    private ProductBlock _block;
    private double* _probes;
    private int _firstHeld;
    private int _held;
    private int _endRow;
    private int _panelRows;
    private bool _isTriangle;
    private bool _hasProbes;
    private bool _hasFactors;
    private bool _panelIsDoubtful;

    /// <summary>Takes scratch for every seat, on the calling thread.</summary>
    /// <param name="context">Supplies the arena, the BLAS and cancellation.</param>
    /// <param name="points">Any set with the frame and layout of the rows and columns.</param>
    /// <param name="columns">How many columns all the tasks have between them.</param>
    public PairBlock(Context context, in PointSet points, int columns)
    {
        int d = points.Frame.Dimension;
        _context = context;
        _factors = points.Layout.Form != PairForm.Riemann && d is >= LeastDimension and <= MostDimension ? Factors.CountFor(points) : 0;
        _blas = _factors > 0 && d >= LeastDimensionForBlas ? BlasLibrary.Choose(context.BlasChoice).Handle : 0;

        // More columns repay the rows' factors better, while they leave enough tasks and both sides fit in the second-level cache.
        MostColumns = Grain * Math.Clamp(Math.Min(columns / LeastTasks, FieldsInColumns / points.Layout.Fields) / Grain, 1, 8);
        _mostRows = _factors == 0 ? points.PanelLength : Grain * (d <= 16 ? 4 : d <= 256 ? 2 : 1);
        _columnsAtOnce = _blas != 0 ? Grain : points.Width == SimdWidth.Bits512 ? 8 : 12;
        (_block.Stride, _block.Pitch) = (_mostRows + 8, (_mostRows + 8) * _columnsAtOnce);

        int factorsLength = _factors == 0 ? 0 : Factors.Length(points, _mostRows + MostColumns);
        int length = ProductsLength + factorsLength + MostColumns * points.Layout.ProbeLength;
        _room = Matrix<double>.Take(context.Arena, length, context.Team.Threads);
        _inverseRoots = context.Arena.Take<double>(d);
        for (int k = 0; k < d; k++)
        {
            _inverseRoots[k] = 1 / points.Frame.Roots[k];
        }
    }

    /// <summary>The most columns that a task may hold.</summary>
    public int MostColumns { get; }

    /// <summary>The first row of <see cref="Values"/>, in the rows' set.</summary>
    public int Row { get; private set; }

    /// <summary>The first column of <see cref="Values"/>, among those held.</summary>
    public readonly int Column => _block.FirstColumn;

    /// <summary>The kernel on the current few rows and columns.</summary>
    public readonly Matrix<double> Values =>
        new(_block.Products + Factors.Score * _block.Pitch, _block.RowCount, _block.ColumnCount, (int)_block.Stride);

    private readonly int ProductsLength => (int)(Math.Max(_factors, Factors.Score + 1) * _block.Pitch + 2 * _block.Stride);

    /// <summary>How many tasks it takes to hold so many columns.</summary>
    public readonly int TasksFor(int columns) => Dense.Pieces(columns, MostColumns);

    /// <summary>Holds one task's share of the points, and starts on the rows before each. Returns the columns that it holds.</summary>
    public (int First, int Count) BeginTriangle(int seat, in PointSet points, int task)
    {
        // Short and long columns alternate, so that any run of tasks is an equal share of the work.
        int first = (task % 2 == 0 ? task / 2 : TasksFor(points.Count) - 1 - task / 2) * MostColumns;
        Hold(seat, points, first, Math.Min(MostColumns, points.Count - first));
        Begin(points, 0, points.Count, triangle: true);
        return (first, _held);
    }

    /// <summary>Makes the columns some points, from a multiple of <see cref="PointSet.Lanes"/>.</summary>
    public void Hold(int seat, in PointSet points, int first, int count)
    {
        (_columns, _firstHeld, _held, _hasProbes, _hasFactors) = (points, first, count, false, false);
        _block.Products = _room.Slice(0, seat, _room.Rows, 1).Pointer;
        _block.Spare = _block.Products + ProductsLength - 2 * _block.Stride;
        _probes = _block.Products + _room.Rows - MostColumns * points.Layout.ProbeLength;
    }

    /// <summary>Starts on some rows, from a multiple of <see cref="PointSet.Lanes"/>.</summary>
    /// <param name="points">Their set.</param>
    /// <param name="first">The first row.</param>
    /// <param name="end">The row after the last.</param>
    /// <param name="triangle">Whether the columns are of the same set, and each wants only the rows before it. The rest are zero.</param>
    public void Begin(in PointSet points, int first, int end, bool triangle = false)
    {
        (_rows, _endRow, _isTriangle) = (points, triangle ? Math.Min(end, _firstHeld + _held - 1) : end, triangle);
        (Row, _panelRows, _block.FirstColumn) = (first, 0, _held);
    }

    /// <summary>Evaluates the next few columns of a panel of rows, or the first few of the next panel.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public bool MoveNext()
    {
        bool startsPanel = (_block.FirstColumn += _columnsAtOnce) >= _held;
        if (startsPanel)
        {
            _context.ThrowIfCancelled();
            Row += _panelRows;
            if ((_panelRows = Math.Min(_mostRows, _endRow - Row)) <= 0)
            {
                return false;
            }

            _block.FirstColumn = _isTriangle ? Math.Max(Row + 1 - _firstHeld, 0) / _columnsAtOnce * _columnsAtOnce : 0;
            (_block.RowCount, _panelIsDoubtful) = (0, _factors == 0);
        }

        if (_panelIsDoubtful)
        {
            Shape();
            TakeDifferences(ulong.MaxValue);
        }
        else
        {
            Simd.Run<PairBlock, double>(_rows.Width, ref this);
        }

        for (int j = 0, own = _firstHeld + Column - Row; _isTriangle && j < _block.ColumnCount && own < _block.RowCount; j++, own++)
        {
            Values.Column(j)[Math.Max(own, 0)..].Clear();
        }

        return true;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    void ISimdLoop<double>.Run<V>()
    {
        int d = _rows.Frame.Dimension;
        if (!_hasFactors)
        {
            double* rows = _block.Products + ProductsLength, columns = rows + Factors.Length(_rows, _mostRows);
            _block.Rows = new(rows, _mostRows, _blas != 0 ? _mostRows : Strip<V, double>.Height, d);
            _block.Columns = new(columns, MostColumns, _blas != 0 ? MostColumns : Strip<V, double>.Height, d);
            PairLoop<V>.Expand(_columns, _firstHeld, _held, _inverseRoots.Pointer, _block.Columns);
            _hasFactors = true;
        }

        if (_block.RowCount == 0)
        {
            PairLoop<V>.Expand(_rows, Row, _panelRows, _inverseRoots.Pointer, _block.Rows);
            int next = Row + _panelRows, lines = Math.Min(_mostRows, _endRow - next) * _rows.Layout.Fields / 8;
            _block.Upcoming = _rows.Tiles.Pointer + (long)next * _rows.Layout.Fields;
            _block.UpcomingShare = Dense.Pieces(lines, _factors * Dense.Pieces(_held, Strip<V, double>.Width));
        }

        Shape();
        if (_blas != 0)
        {
            MultiplyInBlas(Dense.Pieces(_block.RowCount, V.Count) * V.Count);
        }
        else
        {
            PairLoop<V>.Multiply(ref _block, d, _factors);
        }

        if (PairLoop<V>.Combine(_rows, _block) is var doubtful and not 0)
        {
            // Where most columns fail, as far from the centre, the rest of the panel is spared the attempt.
            _panelIsDoubtful = 2 * BitOperations.PopCount(doubtful) > _block.ColumnCount;
            TakeDifferences(doubtful);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Shape()
    {
        _block.ColumnCount = Math.Min(_columnsAtOnce, _held - Column);
        _block.RowCount = _isTriangle ? Math.Min(_panelRows, _firstHeld + Column + _block.ColumnCount - 1 - Row) : _panelRows;
    }

    private readonly void MultiplyInBlas(int rows)
    {
        new Span<double>(_block.Products, ProductsLength).Clear();
        for (int factor = 0; factor < _factors; factor++)
        {
            BlasShim.Gemm(
                _blas, sizeof(double), transposeA: 0, transposeB: 1, rows, _block.ColumnCount, _rows.Frame.Dimension, alpha: 1,
                _block.Rows.At(0) + factor * _block.Rows.Pitch, _mostRows,
                _block.Columns.At(Column) + factor * _block.Columns.Pitch, MostColumns,
                _block.Products + factor * _block.Pitch, (int)_block.Stride);
        }
    }

    /// <summary>Evaluates the current columns that have a bit set, each as a probe.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void TakeDifferences(ulong columns)
    {
        int length = _columns.Layout.ProbeLength;
        for (int j = 0; j < _held && !_hasProbes; j++)
        {
            _columns.Probe(_firstHeld + j, new(_probes + j * length, length));
        }

        _hasProbes = true;
        Matrix<double> values = Values;
        for (int j = 0; j < values.Columns; j++)
        {
            if ((columns >> j & 1) != 0)
            {
                _rows.Column(new(_probes + (Column + j) * length, length), Row, values.Column(j));
            }
        }
    }
}
