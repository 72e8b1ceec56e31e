using SteinPi.Diagnostics;
using SteinPi.Estimation;
using SteinPi.Kernels;
using SteinPi.Numerics;
using SteinPi.Thinning;
using SteinPi.Warnings;

namespace SteinPi;

/// <summary>
/// Keeps m equally weighted draws with a low kernel Stein discrepancy out of a stream of any length, in fixed memory. The result
/// depends on the order of the draws, but not on how they are cut into batches or on the threads. Calls from several threads take turns.
/// </summary>
/// <remarks>
/// The first block, usually 16,384 draws, is thinned by the options' method. A geometry that is not a <see cref="FittedGeometry"/> is
/// fitted to that block without its burn-in. Each later draw replaces a pick if that lowers the discrepancy.
/// </remarks>
public sealed class StreamingThinner : IDisposable
{
    // An even sample of the stream is kept to check the picks against.
    private const int MostRowsInSample = 1 << 13;
    private const int FewestRowsInSample = 1 << 9;
    private const int MostValuesInSample = 1 << 20;

    private readonly Lock _lock = new();
    private readonly Context _context = new();
    private readonly ThinOptions _options;
    private readonly EvenSample? _sample;
    private StreamThinner _stream;
    private bool _isDisposed;

    /// <summary>Makes an empty thinner.</summary>
    /// <param name="dimension">The number d of coordinates.</param>
    /// <param name="count">The number m of draws to keep.</param>
    /// <param name="options">The kernel, its geometry and the threads. Thinners that will be merged need one fitted geometry.</param>
    /// <exception cref="ArgumentException">The options ask for a method or a variant that needs all the draws at once.</exception>
    public StreamingThinner(int dimension, int count, ThinOptions? options = null)
    {
        (Dimension, Count, _options) = (Require.Positive(dimension), Require.Positive(count), options ?? new());
        var given = _options.Geometry as FittedGeometry;
        if (given is not null && given.Dimension != dimension)
        {
            throw new ArgumentException($"The geometry has dimension {given.Dimension} but the stream has {dimension}.", nameof(options));
        }

        _context.Begin(_options.Threads);
        _context.Warnings.CoordinateNames = _options.Names;
        _sample = _options.CheckResult ? NewSample() : null;
        _stream = new(_context, dimension, count, _options, given?.CopyTo(_context.Arena));
    }

    /// <summary>The number d of coordinates.</summary>
    public int Dimension { get; }

    /// <summary>The number m of draws kept.</summary>
    public int Count { get; }

    /// <summary>How many draws have come, which is the index of the next.</summary>
    public long Seen => _stream.Seen;

    private (int, int, ThinningRule, bool) Settings => (Dimension, Count, _options.Rule, _options.CheckResult);

    /// <summary>Takes in the next draws, from any chain, in O(m·d) time for each. The caller may then reuse their memory.</summary>
    /// <param name="batch">Points and scores.</param>
    /// <param name="cancellationToken">Ends the call with an exception. <see cref="Seen"/> then tells how far it came.</param>
    /// <exception cref="ArgumentException">A value is not finite, the shape is wrong, or the geometry cannot be fitted.</exception>
    public void Add(DrawsView batch, CancellationToken cancellationToken = default)
    {
        if (batch.Dimension != Dimension || batch.Scores.IsEmpty)
        {
            throw new ArgumentException($"The stream needs points and scores of dimension {Dimension}.", nameof(batch));
        }

        Require.Finite(batch.Points, Dimension, "points");
        Require.Finite(batch.Scores, Dimension, "scores");
        using Lock.Scope turn = _lock.EnterScope();
        Prepare(cancellationToken);
        long before = Seen;
        try
        {
            _stream.Add(batch);
        }
        finally
        {
            _sample?.Add(batch, default, 0, (int)(Seen - before));
        }
    }

    /// <summary>The current picks, their discrepancy and any warnings. Asking does not affect later results.</summary>
    /// <param name="cancellationToken">Ends the call with an exception.</param>
    /// <exception cref="InvalidOperationException">No draw has come.</exception>
    /// <exception cref="ArgumentException">The draws so far are too few for the geometry, or for distinct picks.</exception>
    public ThinningSnapshot Snapshot(CancellationToken cancellationToken = default) => Snapshot(_sample, cancellationToken);

    /// <summary>
    /// Takes in another thinner's picks, as though its stream came next: its indices are raised by <see cref="Seen"/>. The discrepancy
    /// is then no higher than either's was, unless <see cref="ThinningMethod.Moments"/> trades some. The other thinner is unchanged.
    /// </summary>
    /// <param name="other">A thinner with the same kernel, geometry, count and <see cref="SteinOptions.CheckResult"/>.</param>
    /// <param name="cancellationToken">Ends the call with an exception, before anything has changed.</param>
    /// <exception cref="ArgumentException">The two thinners' settings differ.</exception>
    public void Merge(StreamingThinner other, CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(other);
        if (other == this || other.Settings != Settings)
        {
            throw new ArgumentException("Only another thinner with the same shape, kernel, method and check can be merged.", nameof(other));
        }

        if (other.Seen == 0)
        {
            return;
        }

        (ThinningSnapshot shard, EvenSample sample) = other.Export(cancellationToken);
        using Lock.Scope turn = _lock.EnterScope();
        FittedGeometry? own = _options.Geometry as FittedGeometry ?? (Seen > 0 ? Snapshot(null, cancellationToken).Geometry : null);
        if (own is null || !AreEqual(own, shard.Geometry))
        {
            throw new ArgumentException("The thinners' geometries differ. Give both the same FittedGeometry.", nameof(other));
        }

        Prepare(CancellationToken.None);
        _stream.Merge(shard.Picks.Draws.View, shard.Positions, shard.Picks.Ksd, shard.Seen, shard.Distinct);
        _sample?.Add(sample);
    }

    /// <summary>Frees the memory.</summary>
    public void Dispose()
    {
        using Lock.Scope turn = _lock.EnterScope();
        _isDisposed = true;
        _context.Dispose();
    }

    private static bool AreEqual(FittedGeometry a, FittedGeometry b) =>
        a.Center.SequenceEqual(b.Center) && a.Scale.SequenceEqual(b.Scale) && a.Precision.SequenceEqual(b.Precision);

    private void Prepare(CancellationToken cancellationToken)
    {
        ObjectDisposedException.ThrowIf(_isDisposed, this);
        cancellationToken.ThrowIfCancellationRequested();
        _context.Team.Cancellation = cancellationToken;
    }

    private EvenSample NewSample() =>
        new(Dimension, 0, Math.Clamp(MostValuesInSample / Dimension, FewestRowsInSample, MostRowsInSample));

    /// <summary>Copies what another thinner needs of this one, so that a merge never holds two locks.</summary>
    private (ThinningSnapshot Picks, EvenSample Sample) Export(CancellationToken cancellationToken)
    {
        using Lock.Scope turn = _lock.EnterScope();
        EvenSample copy = NewSample();
        copy.Add(_sample ?? NewSample());
        return (Snapshot(null, cancellationToken), copy);
    }

    private ThinningSnapshot Snapshot(EvenSample? checkAgainst, CancellationToken cancellationToken)
    {
        using Lock.Scope turn = _lock.EnterScope();
        Prepare(cancellationToken);
        if (Seen == 0)
        {
            throw new InvalidOperationException("There are no draws yet.");
        }

        using Arena.Scope scope = _context.Arena.Open();
        SteinWarning[] lasting = _context.Warnings.Describe();
        using WarningLog.Aside aside = _context.Warnings.SetAside();
        return Describe(_stream.Current(), checkAgainst, lasting);
    }

    private ThinningSnapshot Describe(in Reservoir current, EvenSample? checkAgainst, SteinWarning[] lasting)
    {
        DrawsView rows = current.Rows.All;
        double[] weights = [.. Enumerable.Repeat(1.0 / Count, Count)];
        if (checkAgainst is not null)
        {
            var summary = new WeightedSummary(rows.Points, Dimension, [], weights);
            Check.OfDraws(_context, checkAgainst.Rows.Draws, summary, Count, Concern.PicksDisagree);
        }

        var draws = new Draws(rows.Points.ToArray(), rows.Scores.ToArray(), Dimension);
        SteinWarning[] dropped = _stream.Dropped > 0 ? [Concern.BurnInDropped.Describe([], _stream.Dropped)] : [];
        var picks = new WeightedDraws(draws, [.. Enumerable.Range(0, Count)], weights)
        {
            Ksd = current.Ksd,
            Distinct = DistinctRows.Find(_context, rows).Count,
            Status = SteinStatus.Completed,
            WarningDetails = [.. dropped, .. lasting.Concat(_context.Warnings.Describe()).DistinctBy(warning => warning.Code)],
        };
        return new(picks, current.Rows.Indices.Span.ToArray(), current.Placement.ToGeometry()) { Seen = Seen, Distinct = _stream.Distinct };
    }
}
