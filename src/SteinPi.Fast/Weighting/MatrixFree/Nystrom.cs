using System.Runtime.CompilerServices;
using SteinPi.Numerics;

namespace SteinPi.Weighting;

/// <summary>
/// K ≈ U·Uᵀ by Cholesky with pivots drawn in proportion to what is left of their diagonal. U holds the large eigenvalues that would
/// slow an iteration, and the remainder K − U·Uᵀ is positive semi-definite.
/// </summary>
internal struct Nystrom
{
    /// <summary>The rows worked on at a time, which bounds the scratch memory and the wait for a stop.</summary>
    public const int Slab = 2048;

    public const int PivotsInBlock = 128;

    // Below this part of the diagonal, the remainder is too close to rounding to be divided by.
    private const double LeastRemainder = 1e-7;

    private readonly Context _context;
    private readonly Gram _gram;
    private readonly Matrix<double> _room;
    private int _rank;

    public Nystrom(Context context, in Gram gram, int mostRank)
    {
        (_context, _gram) = (context, gram);
        Remainder = context.Arena.Copy<double>(gram.Diagonal);
        _room = Matrix<double>.Take(context.Arena, gram.Count, mostRank);
    }

    /// <summary>U</summary>
    public readonly Matrix<double> Columns => _room.Slice(0, 0, _gram.Count, _rank);

    /// <summary>The diagonal of K − U·Uᵀ.</summary>
    public Block<double> Remainder { get; }

    /// <summary>The mean over the points of the part of their diagonal that is left.</summary>
    public readonly double MeanRemainder
    {
        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        get
        {
            double sum = 0;
            for (int i = 0; i < _gram.Count; i++)
            {
                sum += Remainder[i] / _gram.Diagonal[i];
            }

            return Math.Max(sum / _gram.Count, LeastRemainder);
        }
    }

    /// <summary>Adds columns until the room is full or nothing is left. False if the context's stop came first.</summary>
    public bool TryBuild()
    {
        for (int before = -1; before < _rank && _rank < _room.Columns && (_rank == 0 || MeanRemainder > LeastRemainder);)
        {
            using Arena.Scope scope = _context.Arena.Open();
            before = _rank;
            Block<int> pivots = DrawPivots();
            Matrix<double> triangle = KeepIndependent(ref pivots), pivotRows = Gather(pivots);
            for (int first = 0; first < _gram.Count && !pivots.IsEmpty; first += Slab)
            {
                if (_context.ShouldStop)
                {
                    return false;
                }

                Extend(first, Math.Min(Slab, _gram.Count - first), pivots, pivotRows, triangle);
            }

            _rank += pivots.Length;
            _context.Report("preconditioner", Math.Pow((double)_rank / _room.Columns, 2));
        }

        return true;
    }

    /// <summary>Systematic sampling, with an offset that differs from block to block.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private readonly Block<int> DrawPivots()
    {
        Block<int> pivots = _context.Arena.Take<int>(Math.Min(PivotsInBlock, _room.Columns - _rank));
        double spacing = MeanRemainder * _gram.Count / pivots.Length, mass = spacing * ((_rank + 1) * Math.Sqrt(2) % 1);
        int count = 0;
        for (int i = 0; i < _gram.Count && count < pivots.Length; i++)
        {
            if ((mass += Remainder[i] / _gram.Diagonal[i]) >= spacing)
            {
                (pivots[count++], mass) = (i, mass % spacing);
            }
        }

        return pivots.Slice(0, count);
    }

    /// <summary>Drops the pivots that the others explain, and returns the factor of the remainder on the rest.</summary>
    private readonly Matrix<double> KeepIndependent(ref Block<int> pivots)
    {
        Block<int> drawn = _context.Arena.Copy<int>(pivots);
        var pivoting = new Pivoting(_context, drawn.Length);
        Matrix<double> schur = Matrix<double>.Take(_context.Arena, drawn.Length, drawn.Length);
        using Arena.Scope scope = _context.Arena.Open();
        _gram.Fill(_context, drawn, drawn, schur);
        Dense.RankUpdate<double>(_context, -1, Gather(drawn), 1, schur);
        for (int k = 0; k < drawn.Length; k++)
        {
            (pivoting.Residuals[k], pivoting.Diagonal[k]) = (0, _gram.Diagonal[drawn[k]]);
        }

        pivots = pivots.Slice(0, pivoting.Pick(schur, drawn.Length, PivotRule.MostIndependent));
        for (int k = 0; k < pivots.Length; k++)
        {
            pivots[k] = drawn[pivoting.Order[k]];
        }

        return pivoting.Lower.Square(0, pivots.Length);
    }

    private readonly Matrix<double> Gather(Block<int> rows)
    {
        Matrix<double> gathered = Matrix<double>.Take(_context.Arena, PivotsInBlock, _room.Columns).Slice(0, 0, rows.Length, _rank);
        RowCopy.Run(_context, Columns, rows, gathered);
        return gathered;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private readonly void Extend(int first, int count, Block<int> pivots, Matrix<double> pivotRows, Matrix<double> triangle)
    {
        using Arena.Scope scope = _context.Arena.Open();
        Matrix<double> block = _room.Slice(first, _rank, count, pivots.Length);
        _gram.Fill(_context, Indices.Range(_context.Arena, first, count), pivots, block);
        Dense.Multiply<double>(_context, -1, _room.Slice(first, 0, count, _rank), pivotRows.Transposed, 1, block);
        Dense.SolveRightTransposed(_context, triangle, block);
        Span<double> remainder = Remainder.Slice(first, count);
        for (int k = 0; k < pivots.Length; k++)
        {
            Span<double> column = block.Column(k);
            for (int i = 0; i < column.Length; i++)
            {
                remainder[i] = double.MaxNative(remainder[i] - column[i] * column[i], 0);
            }
        }
    }
}
