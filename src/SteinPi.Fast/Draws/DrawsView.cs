using SteinPi.Numerics;

namespace SteinPi;

/// <summary><see cref="Draws"/> as spans, for calls that must not allocate.</summary>
public readonly ref struct DrawsView
{
    private readonly ReadOnlySpan<int> _chainLengths;
    private readonly ReadOnlySpan<double> _weights;

    /// <inheritdoc cref="Draws(ReadOnlyMemory{double}, ReadOnlyMemory{double}, int, ReadOnlyMemory{double})"/>
    public DrawsView(ReadOnlySpan<double> points, ReadOnlySpan<double> scores, int dimension, ReadOnlySpan<double> logDensities = default)
    {
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(dimension);
        if (points.IsEmpty)
        {
            throw new ArgumentException("There are no draws.", nameof(points));
        }

        if (points.Length % dimension != 0)
        {
            throw new ArgumentException($"{points.Length} values are not a whole number of rows of {dimension}.", nameof(points));
        }

        Count = points.Length / dimension;
        if (!scores.IsEmpty && scores.Length != points.Length)
        {
            throw new ArgumentException($"{Count} × {dimension} points need {points.Length} scores, not {scores.Length}.", nameof(scores));
        }

        if (!logDensities.IsEmpty && logDensities.Length != Count)
        {
            throw new ArgumentException($"{Count} points need as many log densities, not {logDensities.Length}.", nameof(logDensities));
        }

        Points = points;
        Scores = scores;
        Dimension = dimension;
        LogDensities = logDensities;
    }

    /// <summary>The chains and the weights have been checked already, so this takes constant time.</summary>
    internal DrawsView(Draws draws)
        : this(draws.Points.Span, draws.Scores.Span, draws.Dimension, draws.LogDensities.Span)
    {
        _chainLengths = draws.ChainLengths.Span;
        _weights = draws.Weights.Span;
        ChainsInSuperchain = draws.ChainsInSuperchain;
    }

    /// <inheritdoc cref="Draws.Count"/>
    public int Count { get; }

    /// <inheritdoc cref="Draws.Dimension"/>
    public int Dimension { get; }

    /// <inheritdoc cref="Draws.Points"/>
    public ReadOnlySpan<double> Points { get; }

    /// <inheritdoc cref="Draws.Scores"/>
    public ReadOnlySpan<double> Scores { get; }

    /// <inheritdoc cref="Draws.LogDensities"/>
    public ReadOnlySpan<double> LogDensities { get; }

    /// <inheritdoc cref="Draws.ChainLengths"/>
    public ReadOnlySpan<int> ChainLengths
    {
        get => _chainLengths;
        init
        {
            RequireChains(value, Count);
            _chainLengths = value;
        }
    }

    /// <inheritdoc cref="Draws.ChainsInSuperchain"/>
    public int ChainsInSuperchain { get; init => field = Require.Positive(value, nameof(ChainsInSuperchain)); } = 1;

    /// <inheritdoc cref="Draws.Weights"/>
    public ReadOnlySpan<double> Weights
    {
        get => _weights;
        init
        {
            RequireWeights(value, Count);
            _weights = value;
        }
    }

    internal static void RequireChains(ReadOnlySpan<int> lengths, int count)
    {
        long total = 0;
        for (int chain = 0; chain < lengths.Length; chain++)
        {
            total += lengths[chain] >= 0
                ? lengths[chain]
                : throw new ArgumentException($"ChainLengths holds the negative {lengths[chain]} at index {chain}.");
        }

        if (!lengths.IsEmpty && total != count)
        {
            throw new ArgumentException($"ChainLengths add up to {total:N0}, but there are {count:N0} draws.");
        }
    }

    internal static void RequireWeights(ReadOnlySpan<double> weights, int count)
    {
        if (!weights.IsEmpty)
        {
            Require.Length(weights, count, nameof(Weights));
            Require.Weights(weights, nameof(Weights));
        }
    }

    internal ReadOnlySpan<double> Point(int row) => Points.Slice(row * Dimension, Dimension);

    internal ReadOnlySpan<double> Score(int row) => Scores.Slice(row * Dimension, Dimension);
}
