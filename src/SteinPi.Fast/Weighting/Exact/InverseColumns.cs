using System.Runtime.CompilerServices;
using SteinPi.Numerics;

namespace SteinPi.Weighting;

/// <summary>Z, some columns of L⁻¹, and ZᵀZ, which is K⁻¹ at their positions. They tell what removing those members would do.</summary>
internal struct InverseColumns
{
    private const int LeastSolvedTogether = 4;
    private const int LeastGroup = 48;

    private readonly Context _context;
    private readonly Matrix<double> _lower;
    private readonly Matrix<double> _columns;
    private readonly Matrix<double> _gram;
    private readonly Block<double> _diagonal;
    private readonly Block<int> _positions;
    private readonly Block<bool> _isHeld;

    public InverseColumns(Context context, in SupportFactor factor)
    {
        // Sizes follow the capacity, so that every round finds its memory where the last one left it.
        (_context, _lower, Capacity) = (context, factor.Lower, CapacityFor(factor.Capacity));
        _columns = Matrix<double>.Take(context.Arena, factor.Capacity, Capacity).Slice(0, 0, factor.Count, Capacity);
        _gram = Matrix<double>.Take(context.Arena, Capacity, Capacity);
        _diagonal = context.Arena.Take<double>(Capacity);
        _positions = context.Arena.Take<int>(Capacity);
        _isHeld = context.Arena.TakeZeroed<bool>(factor.Capacity);
    }

    public int Capacity { get; }

    public int Count { get; private set; }

    /// <summary>The position in the factor of each column.</summary>
    public readonly Block<int> Positions => _positions.Slice(0, Count);

    /// <summary>ZᵀZ, both triangles.</summary>
    public readonly Matrix<double> Gram => _gram.Square(0, Count);

    public readonly Block<double> Diagonal => _diagonal.Slice(0, Count);

    public static int CapacityFor(int factorCapacity) => Math.Min(factorCapacity, 128 + factorCapacity / 8);

    /// <summary>Adds a column, as far as there is room, for each new position whose value is at most the bound.</summary>
    /// <returns>Whether there were any. After the context's stop it is false, and the columns are spoilt.</returns>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public bool TryAdd(ReadOnlySpan<double> values, double bound)
    {
        int first = Count;
        for (int j = 0; j < values.Length && Count < Capacity; j++)
        {
            if (values[j] <= bound && !_isHeld[j])
            {
                (_positions[Count++], _isHeld[j]) = (j, true);
            }
        }

        // Columns are zero above their positions, so a group needs only the factor's corner below its first.
        int group = Math.Clamp(Dense.Pieces(Count - first, 4), LeastGroup, 4 * LeastGroup);
        for (int start = first; start < Count && !_context.ShouldStop; start += group)
        {
            int count = Math.Min(group, Count - start);
            Solve(start, count);
            ExtendGram(start, count);
        }

        return Count > first && !_context.ShouldStop;
    }

    /// <summary>The diagonal of K⁻¹ at every position. Call it before adding columns, whose room it uses.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public readonly void FindWholeDiagonal(Span<double> diagonal)
    {
        int group = Math.Min(Capacity, 2 * LeastGroup);
        for (int start = 0; start < diagonal.Length && !_context.ShouldStop; start += group)
        {
            int count = Math.Min(group, diagonal.Length - start);
            for (int k = 0; k < count; k++)
            {
                _positions[k] = start + k;
            }

            Solve(0, count);
            for (int k = 0; k < count; k++)
            {
                diagonal[start + k] = Vectors.Dot(_columns.Column(k), _columns.Column(k));
            }
        }
    }

    /// <summary>sum ← sum + factor·(one column)</summary>
    public readonly void AddScaled(double factor, int column, Span<double> sum) =>
        Vectors.AddScaled(factor, _columns.Column(column)[_positions[column]..], sum[_positions[column]..]);

    /// <summary>Lists the positions of some columns in ascending order. No column may be added afterwards.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public readonly int ListPositions(ReadOnlySpan<int> columns, Span<int> positions)
    {
        Span<bool> isListed = _isHeld;
        isListed.Clear();
        foreach (int column in columns)
        {
            isListed[_positions[column]] = true;
        }

        for (int j = 0, count = 0; count < columns.Length; j++)
        {
            if (isListed[j])
            {
                positions[count++] = j;
            }
        }

        return columns.Length;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private readonly void Solve(int first, int count)
    {
        for (int k = first; k < first + count; k++)
        {
            Span<double> column = _columns.Column(k);
            int position = _positions[k];
            column.Clear();
            column[position] = 1;
            if (count < LeastSolvedTogether)
            {
                Dense.SolveLower(_context, _lower.Square(position, column.Length - position), column[position..]);
            }
        }

        if (count >= LeastSolvedTogether)
        {
            int top = _positions[first], height = _lower.Rows - top;
            Dense.SolveLower(_context, _lower.Square(top, height), _columns.Slice(top, first, height, count));
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private readonly void ExtendGram(int first, int count)
    {
        int top = _positions[first], end = first + count;
        Matrix<double> columns = _columns.Slice(top, 0, _lower.Rows - top, end), gram = _gram;
        Matrix<double> added = columns.Slice(0, first, columns.Rows, count);
        Dense.Multiply<double>(_context, 1, columns.Transposed, added, 0, gram.Slice(0, first, end, count));
        for (int k = first; k < end; k++)
        {
            _diagonal[k] = gram[k, k];
            for (int i = 0; i < k; i++)
            {
                gram[k, i] = gram[i, k];
            }
        }
    }
}
