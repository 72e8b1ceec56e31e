using System.Runtime.CompilerServices;
using SteinPi.Numerics;

namespace SteinPi.Weighting;

/// <summary>The Cholesky factor L of K on a set of points that changes a block at a time, with y = L⁻¹·t for their targets t.</summary>
internal struct SupportFactor
{
    /// <summary>The most candidates for one call of <see cref="Append"/>.</summary>
    public const int MostCandidates = 192;

    private readonly Context _context;
    private readonly Matrix<double> _room;
    private readonly Block<int> _members;
    private readonly Block<double> _forward;

    public SupportFactor(Context context, int capacity)
    {
        (_context, Capacity) = (context, capacity);
        _members = context.Arena.Take<int>(capacity + MostCandidates);
        _forward = context.Arena.Take<double>(capacity);
        _room = Matrix<double>.Take(context.Arena, capacity + FactorUpdate.Strip, capacity + FactorUpdate.Strip);
    }

    public int Capacity { get; }

    public int Count { get; private set; }

    /// <summary>The point at each position of the factor.</summary>
    public readonly Block<int> Members => _members.Slice(0, Count);

    public readonly Matrix<double> Lower => _room.Square(0, Count);

    /// <summary>y. The minimiser on these points is L⁻ᵀ·y, and its objective is −½·|y|².</summary>
    public readonly Block<double> Forward => _forward.Slice(0, Count);

    /// <summary>Borders the factor with up to <paramref name="most"/> candidates that <see cref="Pivoting"/> picks.</summary>
    /// <returns>How many it took.</returns>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public int Append(in Gram gram, Block<double> targets, Block<int> candidates, int most, PivotRule rule)
    {
        using Arena.Scope scope = _context.Arena.Open();
        int count = candidates.Length;
        var pivoting = new Pivoting(_context, count);
        for (int i = 0; i < count; i++)
        {
            int point = _members[Count + i] = candidates[i];
            (pivoting.Residuals[i], pivoting.Diagonal[i]) = (targets[point], gram.Diagonal[point]);
        }

        Matrix<double> rows = Matrix<double>.Take(_context.Arena, count, Capacity + count).Slice(0, 0, count, Count + count);
        Matrix<double> border = rows.Slice(0, 0, count, Count), schur = rows.Slice(0, Count, count, count);
        gram.Fill(_context, candidates, _members.Slice(0, Count + count), rows);
        if (Count > 0)
        {
            Dense.SolveRightTransposed(_context, Lower, border);
            Dense.RankUpdate(_context, -1.0, border, 1.0, schur);
            Dense.Multiply(_context, -1.0, border, Forward.Span, 1.0, pivoting.Residuals.Span);
        }

        int taken = pivoting.Pick(schur, Math.Min(most, Capacity - Count), rule);
        Block<int> order = pivoting.Order.Slice(0, taken);
        RowCopy.Run(_context, border, order, _room.Slice(Count, 0, taken, Count));
        for (int k = 0; k < taken; k++)
        {
            (_members[Count + k], _forward[Count + k]) = (candidates[order[k]], pivoting.Residuals[k]);
            pivoting.Lower.Column(k)[k..taken].CopyTo(_room.Column(Count + k)[(Count + k)..]);
        }

        Count += taken;
        _context.Counters.Factorisations++;
        return taken;
    }

    /// <summary>Takes out the points at ascending positions. Their columns are folded into the later ones.</summary>
    /// <remarks>The context's stop leaves the members right and the factor spoilt.</remarks>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Remove(Block<int> positions, Block<double> targets)
    {
        using Arena.Scope scope = _context.Arena.Open();
        int kept = Count - positions.Length, height = Dense.Pieces(kept, FactorUpdate.Strip) * FactorUpdate.Strip;
        Block<double> spill = _context.Arena.Take<double>((long)height * positions.Length), column = _context.Arena.Take<double>(height);
        Block<int> starts = _context.Arena.Take<int>(positions.Length);
        for (int j = 0, passed = 0; j < Count; j++)
        {
            if (passed < positions.Length && j == positions[passed])
            {
                column.Span.Clear();
                CloseUp<double>(Lower.Column(j), positions, j, passed, column);
                Spill(column, spill, passed, positions.Length);
                starts[passed] = j - passed++;
            }
            else
            {
                _context.ThrowIfCancelled();
                CloseUp<double>(Lower.Column(j), positions, Math.Max(j, positions[0]), passed, _room.Column(j - passed));
            }
        }

        CloseUp<int>(Members, positions, 0, 0, _members);
        Count = kept;
        for (int first = 0; first < positions.Length && !_context.ShouldStop; first += FactorUpdate.MostRank)
        {
            int rank = Math.Min(FactorUpdate.MostRank, positions.Length - first);
            FactorUpdate.Apply(_context, Lower, spill.Slice(first * height, rank * height), starts.Slice(first, rank));
        }

        _context.Counters.Factorisations++;
        Retarget(targets);
    }

    /// <summary>Brings y up to date with the targets.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public readonly void Retarget(Block<double> targets)
    {
        for (int j = 0; j < Count; j++)
        {
            _forward[j] = targets[_members[j]];
        }

        Dense.SolveLower(_context, Lower, Forward.Span);
    }

    /// <summary>Moves the values from <paramref name="start"/> on to where they belong once the positions are gone.</summary>
    /// <param name="source">One value for each position of the factor.</param>
    /// <param name="positions">Those that go, in ascending order.</param>
    /// <param name="start">The first value to move.</param>
    /// <param name="passed">How many positions lie before it.</param>
    /// <param name="destination">It may be the source.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void CloseUp<T>(ReadOnlySpan<T> source, ReadOnlySpan<int> positions, int start, int passed, Span<T> destination)
    {
        for (; passed < positions.Length; start = positions[passed++] + 1)
        {
            source[start..positions[passed]].CopyTo(destination[(start - passed)..]);
        }

        source[start..].CopyTo(destination[(start - passed)..]);
    }

    /// <summary>Writes one of the removed columns in the layout of <see cref="FactorUpdate"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Spill(Span<double> column, Span<double> spill, int index, int count)
    {
        const int Strip = FactorUpdate.Strip;
        int first = index - index % FactorUpdate.MostRank, rank = Math.Min(FactorUpdate.MostRank, count - first);
        for (int row = 0; row < column.Length; row += Strip)
        {
            column.Slice(row, Strip).CopyTo(spill[(first * column.Length + row * rank + (index - first) * Strip)..]);
        }
    }
}
