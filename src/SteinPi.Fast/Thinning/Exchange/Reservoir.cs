using SteinPi.Kernels;
using SteinPi.Numerics;

namespace SteinPi.Thinning;

/// <summary>The best m draws so far under a fixed kernel: a <see cref="SwapSet"/>, with the rows that its members came from.</summary>
internal struct Reservoir
{
    /// <summary>Candidates are packed so many at a time, which bounds the memory.</summary>
    public const int RowsInChunk = 4000;

    private const int MostPasses = 10;
    private const double LeastGainOfPass = 0.01;

    private readonly Context _context;
    private readonly ThinningRule _rule;
    private readonly Frame _frame;
    private MomentFeatures _features;
    private SwapSet _set;

    public Reservoir(Context context, int count, ThinningRule rule, Placement placement)
    {
        int d = placement.Dimension;
        (_context, _rule, Placement, _frame) = (context, rule, placement, new(context, rule.Kernel, placement));
        _features = rule.Method == ThinningMethod.Moments ? new(context.Arena, d) : default;
        var members = new PointSet(context, _frame, new(rule.Kernel, d, scaled: false), count);
        _set = new(context, new(context.Arena, members, _features.Count), rule.Distinct);
        Rows = new(context.Arena, count, d);
    }

    public Placement Placement { get; }

    public RowStore Rows { get; }

    public readonly double Ksd => _set.Ksd;

    /// <summary>Thins some draws by the rule's method.</summary>
    /// <param name="draws">Points and scores.</param>
    /// <param name="rows">The first row of each distinct state.</param>
    /// <param name="firstIndex">The index of row 0.</param>
    public void Start(DrawsView draws, ReadOnlySpan<int> rows, long firstIndex)
    {
        using Arena.Scope scope = _context.Arena.Open();
        Block<int> picks = _context.Arena.Take<int>(Rows.Capacity);
        Greedy.Pick(_context, _frame, draws, rows, picks, _rule.Distinct);
        for (int slot = 0; slot < picks.Length; slot++)
        {
            Rows.Set(slot, draws, rows[picks[slot]], firstIndex + rows[picks[slot]]);
        }

        Begin(draws);
        if (_rule.Method != ThinningMethod.Greedy)
        {
            Refine(draws, rows, firstIndex);
        }
    }

    /// <summary>Starts from exactly these m draws.</summary>
    public void Adopt(RowStore draws)
    {
        draws.CopyTo(Rows, 0);
        Begin(draws.All);
    }

    /// <summary>Offers up to <see cref="RowsInChunk"/> rows in turn. Row 0 has the index <paramref name="firstIndex"/>.</summary>
    public void Offer(DrawsView draws, ReadOnlySpan<int> rows, long firstIndex)
    {
        using Arena.Scope scope = _context.Arena.Open();
        FeaturedPoints candidates = Pack(draws, rows);
        for (int next = 0; _set.Offer(candidates, ref next) is var slot and >= 0; next++)
        {
            Rows.Set(slot, draws, rows[next], firstIndex + rows[next]);
        }
    }

    /// <summary>Starts from the better of its own draws and another m, and exchanges among them all.</summary>
    public void Merge(RowStore other, double otherKsd)
    {
        using Arena.Scope scope = _context.Arena.Open();
        int count = Rows.Capacity, first = otherKsd < Ksd ? count : 0;
        var pool = new RowStore(_context.Arena, 2 * count, Placement.Dimension);
        Rows.CopyTo(pool, 0);
        other.CopyTo(pool, count);
        Block<int> rows = _context.Arena.Take<int>(pool.Capacity);
        for (int row = 0; row < rows.Length; row++)
        {
            rows[row] = row;
        }

        // For the while, a member's index is its row in the pool.
        for (int slot = 0; slot < count; slot++)
        {
            Rows.Set(slot, pool.All, first + slot, first + slot);
        }

        _set.Reset(Pack(Rows.All, default));
        Refine(pool.All, rows, firstIndex: 0);
        foreach (ref long index in Rows.Indices.Span)
        {
            index = pool.Indices[(int)index];
        }
    }

    /// <summary>Makes the draws in <see cref="Rows"/> the members, with features that suit the given draws.</summary>
    private void Begin(DrawsView draws)
    {
        using Arena.Scope scope = _context.Arena.Open();
        if (_features.Count > 0)
        {
            _features.Fit(_context, draws, Rows.All, Packer.Pack(_context, _frame, Rows.All).Diagonal);
        }

        _set.Reset(Pack(Rows.All, default));
    }

    private void Refine(DrawsView draws, ReadOnlySpan<int> rows, long firstIndex)
    {
        double before = double.PositiveInfinity;
        for (int pass = 0; pass < MostPasses && _set.Objective < (1 - LeastGainOfPass) * before; pass++)
        {
            before = _set.Objective;
            for (int first = 0; first < rows.Length; first += RowsInChunk)
            {
                _context.Report("swapping", (pass + (double)first / rows.Length) / MostPasses);
                Offer(draws, rows[first..Math.Min(first + RowsInChunk, rows.Length)], firstIndex);
            }
        }
    }

    private readonly FeaturedPoints Pack(DrawsView draws, ReadOnlySpan<int> rows)
    {
        var points = new FeaturedPoints(_context.Arena, Packer.Pack(_context, _frame, draws, rows), _features.Count);
        _features.Evaluate(draws, rows, points);
        return points;
    }
}
