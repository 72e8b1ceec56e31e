using SteinPi.Kernels;
using SteinPi.Numerics;

namespace SteinPi.Thinning;

/// <summary>A stream's current m draws under a fixed kernel: a <see cref="SwapSet"/>, with the rows that its members came from.</summary>
internal struct Reservoir
{
    private const int MostMergePasses = 20;

    private readonly Context _context;
    private readonly bool _distinct;
    private SwapSet _set;

    public Reservoir(Context context, int count, ThinOptions options, Placement placement)
    {
        (_context, _distinct, Placement) = (context, options.Distinct, placement);
        var layout = new TileLayout(options.Kernel, placement.Dimension, scaled: false);
        _set = new(context, new Frame(context, options.Kernel, placement), layout, count, options.Distinct);
        Rows = new(context.Arena, count, placement.Dimension);
    }

    public Placement Placement { get; }

    public RowStore Rows { get; }

    public readonly double Ksd => _set.Ksd;

    /// <summary>Starts from the greedy picks among some draws.</summary>
    public void Start(DrawsView draws, ReadOnlySpan<long> indices)
    {
        using Arena.Scope scope = _context.Arena.Open();
        Block<int> rows = DistinctRows.Find(_context, draws).FirstRows, picks = _context.Arena.Take<int>(Rows.Capacity);
        PointSet points = Packer.Pack(_context, _set.Frame, draws, rows);
        Thinner.Thin(_context, points, picks, _distinct);
        for (int slot = 0; slot < picks.Length; slot++)
        {
            _set.Place(slot, points, picks[slot]);
            Rows.Set(slot, draws, rows[picks[slot]], indices[rows[picks[slot]]]);
        }

        _set.Recount();
    }

    /// <summary>Starts from exactly these m draws.</summary>
    public void Adopt(RowStore draws)
    {
        using Arena.Scope scope = _context.Arena.Open();
        PointSet points = Packer.Pack(_context, _set.Frame, draws.All);
        for (int slot = 0; slot < points.Count; slot++)
        {
            _set.Place(slot, points, slot);
            Rows.Set(slot, draws.All, slot, draws.Indices[slot]);
        }

        _set.Recount();
    }

    /// <summary>Offers some rows of a batch, or all if none is named, with an index for each. Returns whether any got in.</summary>
    public bool Offer(DrawsView draws, ReadOnlySpan<int> rows, ReadOnlySpan<long> indices)
    {
        using Arena.Scope scope = _context.Arena.Open();
        PointSet candidates = Packer.Pack(_context, _set.Frame, draws, rows);
        bool changed = false;
        for (int next = 0; _set.Offer(candidates, ref next) is var slot and >= 0; next++)
        {
            Rows.Set(slot, draws, rows.IsEmpty ? next : rows[next], indices[next]);
            changed = true;
        }

        return changed;
    }

    /// <summary>Starts from the better of its own draws and another m, and exchanges among all of them until nothing improves.</summary>
    public void Merge(RowStore other, double otherKsd)
    {
        using Arena.Scope scope = _context.Arena.Open();
        int count = Rows.Capacity;
        var pool = new RowStore(_context.Arena, 2 * count, Placement.Dimension);
        for (int slot = 0; slot < count; slot++)
        {
            pool.Set(slot, Rows.All, slot, Rows.Indices[slot]);
            pool.Set(count + slot, other.All, slot, other.Indices[slot]);
        }

        if (otherKsd < Ksd)
        {
            Adopt(other);
        }

        int passes = 0;
        while (passes < MostMergePasses && Offer(pool.All, default, pool.Indices))
        {
            passes++;
        }
    }
}
