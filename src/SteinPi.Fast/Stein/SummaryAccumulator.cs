using SteinPi.Estimation;
using SteinPi.Numerics;

namespace SteinPi;

/// <summary>Summarises draws that arrive in batches, reading them once and in fixed memory. It serves one thread at a time.</summary>
/// <remarks>
/// Means and standard deviations are pooled over long blocks, each calibrated on its own, so they keep their gain however long the
/// stream. Quantiles, R-hat and the check come from an even subsample. Up to two blocks, the result is that of
/// <see cref="Stein.Summarize(Draws, SummaryOptions?, CancellationToken)"/>. It never depends on how the draws were cut into batches.
/// </remarks>
public sealed class SummaryAccumulator
{
    private const int NumbersInBlock = 1 << 21;
    private const int ShortestBlock = 1 << 12;
    private const int LongestBlock = 1 << 16;

    private readonly SummaryOptions _options;
    private readonly IReadOnlyList<string> _names;
    private readonly int _width, _blockLength;
    private readonly List<long> _chainStarts = [0];
    private readonly EvenSample _subsample;

    // Between one block and two, once there is a block at all, so that the last is never too short to calibrate.
    private readonly DrawStore _pending;

    // For each quantity the calibrated moments, then the plain ones.
    private readonly PooledMoments[] _pooled;
    private bool? _hasScores;

    /// <summary>Makes an empty accumulator.</summary>
    /// <param name="dimension">The number of coordinates.</param>
    /// <param name="options">The probabilities, a model for the constrained scale, and the threads.</param>
    /// <param name="names">Set this to summarise other values than the coordinates, which then come with each batch.</param>
    public SummaryAccumulator(int dimension, SummaryOptions? options = null, IReadOnlyList<string>? names = null)
    {
        (Dimension, _options, _width) = (Require.Positive(dimension), options ?? new(), names is null ? 0 : Require.Positive(names.Count));
        if (_options is not { Chains: 1, ChainLengths: null, TimeLimit: null })
        {
            throw new ArgumentException(
                "An accumulator takes no Chains, ChainLengths or TimeLimit. Call EndChain after each chain.", nameof(options));
        }

        _names = names ?? _options.Target?.Names ?? _options.NamesOf(dimension);
        _blockLength = (int)Math.Clamp(NumbersInBlock / (2L * dimension + _names.Count), ShortestBlock, LongestBlock);
        (_pending, _subsample) = (new(dimension, _width), new(dimension, _width, _blockLength));
        _pooled = new PooledMoments[2 * _names.Count];
    }

    /// <summary>The number of coordinates.</summary>
    public int Dimension { get; }

    /// <summary>How many draws have been added.</summary>
    public long Count => _subsample.Seen;

    /// <summary>Adds the next draws of the current chain. If it is cancelled, <see cref="Count"/> tells how many were taken.</summary>
    /// <param name="draws">Points, with scores in every batch or in none.</param>
    /// <param name="values">If the accumulator has names of its own, a row of values for each draw.</param>
    /// <param name="cancellationToken">Ends the call with an exception.</param>
    /// <exception cref="ArgumentException">A point or a score is not finite, or the shapes do not agree. Nothing is added.</exception>
    public void Add(DrawsView draws, ReadOnlySpan<double> values = default, CancellationToken cancellationToken = default)
    {
        if (draws.Dimension != Dimension)
        {
            throw new ArgumentException($"The draws have dimension {draws.Dimension} but the accumulator has {Dimension}.", nameof(draws));
        }

        Require.Length(values, (long)draws.Count * _width);
        Require.Finite(draws.Points, Dimension, "points");
        Require.Finite(draws.Scores, Dimension, "scores");
        RequireScores(!draws.Scores.IsEmpty);
        for (int first = 0, count; first < draws.Count; first += count)
        {
            MakeRoom(cancellationToken);
            count = Math.Min(draws.Count - first, 2 * _blockLength - _pending.Count);
            _pending.Add(draws, values, first, count);
            _subsample.Add(draws, values, first, count);
        }
    }

    /// <summary>Says that the next draws belong to another chain, so that R-hat can compare them.</summary>
    public void EndChain()
    {
        if (_chainStarts[^1] < Count)
        {
            _chainStarts.Add(Count);
        }
    }

    /// <summary>Takes in everything that another accumulator has seen, as further chains. That one is left as it was.</summary>
    /// <exception cref="ArgumentException">It is this one, or has other quantities.</exception>
    public void Merge(SummaryAccumulator other)
    {
        ArgumentNullException.ThrowIfNull(other);
        if (other == this || other.Dimension != Dimension || other._width != _width || !other._names.SequenceEqual(_names))
        {
            throw new ArgumentException("Only another accumulator with the same coordinates and names can be merged.", nameof(other));
        }

        if (other._hasScores is { } hasScores)
        {
            RequireScores(hasScores);
            EndChain();
            _chainStarts.AddRange(other._chainStarts.Skip(1).Select(start => Count + start));
            _subsample.Add(other._subsample);
            _pending.Add(other._pending.Draws, other._pending.Values, 0, other._pending.Count);
            for (int i = 0; i < _pooled.Length; i++)
            {
                _pooled[i] += other._pooled[i];
            }

            EndChain();
            MakeRoom(default);
        }
    }

    /// <summary>Summarises the draws so far. More may be added afterwards.</summary>
    /// <exception cref="InvalidOperationException">There are none.</exception>
    public Summary Summarize(CancellationToken cancellationToken = default)
    {
        if (Count == 0)
        {
            throw new InvalidOperationException("No draws have been added.");
        }

        long[] edges = [.. _chainStarts, Count];
        if (_pending.Count == Count)
        {
            return Stein.Summarize(new Evidence(_pending.Draws, _pending.Values), _names, WithChains(edges), new(), cancellationToken);
        }

        PooledMoments[] pooled = [.. _pooled];
        Pool(_pending.Count, pooled, cancellationToken);
        var evidence = new Evidence(_subsample.Rows.Draws, _subsample.Rows.Values) { Pooled = pooled };
        return Stein.Summarize(evidence, _names, WithChains(Array.ConvertAll(edges, _subsample.CountBefore)), new(), cancellationToken);
    }

    private SummaryOptions WithChains(long[] edges) =>
        _options with { ChainLengths = [.. edges.Zip(edges.Skip(1), (start, end) => end - start)] };

    private void RequireScores(bool hasScores)
    {
        if ((_hasScores ??= hasScores) != hasScores)
        {
            throw new ArgumentException($"These draws have {(hasScores ? "" : "no ")}scores, unlike the earlier ones.");
        }
    }

    private void MakeRoom(CancellationToken cancellationToken)
    {
        while (_pending.Count >= 2 * _blockLength)
        {
            Pool(_blockLength, _pooled, cancellationToken);
            _pending.RemoveFirst(_blockLength);
        }
    }

    /// <summary>Estimates the moments from the first of the pending draws, and adds them in.</summary>
    private void Pool(int count, Span<PooledMoments> pooled, CancellationToken cancellationToken)
    {
        DrawsView all = _pending.Draws;
        int length = count * Dimension;
        var block = new DrawsView(all.Points[..length], all.Scores.IsEmpty ? [] : all.Scores[..length], Dimension);
        Stein.Pool(new(block, _pending.Values[..(count * _width)]), _options, pooled, cancellationToken);
    }
}
