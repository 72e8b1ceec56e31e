using System.Runtime.CompilerServices;
using SteinPi.Kernels;
using SteinPi.Numerics;

namespace SteinPi.Thinning;

/// <summary>
/// Thins a stream in fixed memory. It holds a first block, fits the geometry to that and thins it; each later draw may then
/// replace one of the m picks. This is a mutable struct: keep it in one variable or field.
/// </summary>
/// <remarks>
/// Its memory is in the context's arena. Unless the constructor is given the placement, <see cref="Add"/> too takes some that must
/// last, so it must not run inside a scope that ends before the thinner does.
/// </remarks>
internal struct StreamThinner
{
    private const int RowsInFirstBlock = 1 << 14;
    private const int MostValuesInFirstBlock = 1 << 21;

    private readonly Context _context;
    private readonly ThinOptions _options;
    private readonly int _count;
    private readonly int _dimension;
    private readonly RowStore _firstBlock;
    private readonly RowStore _previous;
    private int _held;
    private bool _isPlaced;
    private bool _isStarted;
    private Reservoir _reservoir;

    /// <param name="context">Its arena holds the thinner.</param>
    /// <param name="dimension">d.</param>
    /// <param name="count">m.</param>
    /// <param name="options">The kernel and the variant, and the geometry unless there is a placement.</param>
    /// <param name="placement">A geometry that is already fitted.</param>
    public StreamThinner(Context context, int dimension, int count, ThinOptions options, Placement? placement = null)
    {
        if (!options.IsPlain || options.Method == ThinningMethod.Representative)
        {
            throw new ArgumentException(
                "Representative, gradient-free and regularised thinning need all the draws, not a stream.", nameof(options));
        }

        (_context, _options, _count, _dimension) = (context, options, count, dimension);
        long rows = Math.Max(Math.Min(RowsInFirstBlock, MostValuesInFirstBlock / dimension), Math.Max(8L * count, 8L * dimension));
        _firstBlock = new(context.Arena, int.CreateSaturating(rows), dimension);
        _previous = new(context.Arena, 1, dimension);
        if (placement is { } given)
        {
            (_reservoir, _isPlaced) = (new(context, count, options.Rule, given), true);
        }
    }

    /// <summary>How many draws have come.</summary>
    public long Seen { get; private set; }

    /// <summary>How many of them differed from the one before.</summary>
    public long Distinct { get; private set; }

    /// <summary>How many leading draws were dropped unconsidered, as burn-in that outlasted half of the first block.</summary>
    public long Dropped { get; private set; }

    /// <summary>Takes in finite draws with scores. Row i has the index <see cref="Seen"/> + i.</summary>
    public void Add(DrawsView batch)
    {
        for (int row = 0; row < batch.Count;)
        {
            if (!_isStarted && _held == _firstBlock.Capacity)
            {
                EndFirstBlock();
            }

            int length = Math.Min(batch.Count - row, _isStarted ? Reservoir.RowsInChunk : _firstBlock.Capacity - _held);
            AddChunk(batch, row, length);
            row += length;
        }
    }

    /// <summary>The picks of a stream that is not empty. During the first block they are made anew, in the caller's scope.</summary>
    public readonly Reservoir Current()
    {
        if (_isStarted)
        {
            return _reservoir;
        }

        var provisional = new Reservoir(_context, _count, _options.Rule, _isPlaced ? _reservoir.Placement : FitFirstBlock());
        ThinFirstBlock(ref provisional);
        return provisional;
    }

    /// <summary>Takes in the m picks of another stream under this one's kernel, as though that stream came next.</summary>
    public void Merge(DrawsView picks, ReadOnlySpan<long> indices, double ksd, long seen, long distinct)
    {
        if (!_isStarted && _held > 0)
        {
            Start();
        }

        using Arena.Scope scope = _context.Arena.Open();
        var other = new RowStore(_context.Arena, _count, _dimension);
        for (int slot = 0; slot < _count; slot++)
        {
            other.Set(slot, picks, slot, Seen + indices[slot]);
        }

        if (_isStarted)
        {
            _reservoir.Merge(other, ksd);
        }
        else
        {
            _reservoir.Adopt(other);
        }

        (Seen, Distinct, _isStarted) = (Seen + seen, Distinct + distinct, true);
        _previous.Indices[0] = -1;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static bool AreEqual(in DrawsView a, int rowOfA, in DrawsView b, int rowOfB) =>
        a.Point(rowOfA).SequenceEqual(b.Point(rowOfB)) && a.Score(rowOfA).SequenceEqual(b.Score(rowOfB));

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void AddChunk(DrawsView batch, int first, int length)
    {
        using Arena.Scope scope = _context.Arena.Open();
        Block<int> rows = _context.Arena.Take<int>(length);
        long firstIndex = Seen - first;
        bool continues = Seen > 0 && _previous.Indices[0] == Seen - 1;
        int count = 0;
        for (int row = first; row < first + length; row++, Seen++)
        {
            if (!(row > first ? AreEqual(batch, row, batch, row - 1) : continues && AreEqual(batch, row, _previous.All, 0)))
            {
                rows[count++] = row;
            }

            // Repeats count in a geometry.
            if (!_isStarted)
            {
                _firstBlock.Set(_held++, batch, row, Seen);
            }
        }

        Distinct += count;
        _previous.Set(0, batch, first + length - 1, Seen - 1);
        if (_isStarted && count > 0)
        {
            _reservoir.Offer(batch, rows.Slice(0, count), firstIndex);
        }
    }

    private void EndFirstBlock()
    {
        int half = _held / 2;
        DrawsView later = _firstBlock.View(half, _held - half);
        if (_isPlaced || !BurnIn.IsUnderWay(_context, _firstBlock.View(0, half), later))
        {
            Start();
            return;
        }

        for (int row = 0; row < later.Count; row++)
        {
            _firstBlock.Set(row, later, row, _firstBlock.Indices[half + row]);
        }

        (_held, Dropped) = (later.Count, Dropped + half);
    }

    private void Start()
    {
        if (!_isPlaced)
        {
            (_reservoir, _isPlaced) = (new(_context, _count, _options.Rule, FitFirstBlock()), true);
        }

        ThinFirstBlock(ref _reservoir);
        _isStarted = true;
    }

    private readonly void ThinFirstBlock(ref Reservoir reservoir)
    {
        using Arena.Scope scope = _context.Arena.Open();
        DrawsView block = _firstBlock.View(0, _held);
        reservoir.Start(block, DistinctRows.Find(_context, block).FirstRows, Dropped);
    }

    private readonly Placement FitFirstBlock()
    {
        // A burn-in that was long enough to drop fades slowly.
        int first = Dropped > 0 ? _held / 2 : 0;
        return _options.Geometry.Fit(_context, BurnIn.Trim(_context, _firstBlock.View(first, _held - first)));
    }
}
