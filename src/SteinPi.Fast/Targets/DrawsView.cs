namespace SteinPi;

/// <summary><see cref="Draws"/> as spans, for calls that must not allocate.</summary>
public readonly ref struct DrawsView
{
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

    internal ReadOnlySpan<double> Point(int row) => Points.Slice(row * Dimension, Dimension);

    internal ReadOnlySpan<double> Score(int row) => Scores.Slice(row * Dimension, Dimension);
}
