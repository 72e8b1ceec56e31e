namespace SteinPi;

/// <summary>Points and their scores ∇log p, each a row-major n × d matrix. The memory is shared with the caller, not copied.</summary>
public sealed class Draws
{
    /// <summary>Wraps points and their scores.</summary>
    /// <param name="points">n × d, in unconstrained coordinates.</param>
    /// <param name="scores">∇log p at each point, n × d. Empty for a gradient-free kernel.</param>
    /// <param name="dimension">d.</param>
    /// <param name="logDensities">log p at each point, up to one constant. Only some methods need it.</param>
    /// <exception cref="ArgumentException">There are no points, or the shapes do not agree.</exception>
    public Draws(ReadOnlyMemory<double> points, ReadOnlyMemory<double> scores, int dimension, ReadOnlyMemory<double> logDensities = default)
    {
        Count = new DrawsView(points.Span, scores.Span, dimension, logDensities.Span).Count;
        (Points, Scores, Dimension, LogDensities) = (points, scores, dimension, logDensities);
    }

    /// <summary>The number n of draws.</summary>
    public int Count { get; }

    /// <summary>The number d of coordinates.</summary>
    public int Dimension { get; }

    /// <summary>The points, n × d.</summary>
    public ReadOnlyMemory<double> Points { get; }

    /// <summary>The scores, n × d, or empty.</summary>
    public ReadOnlyMemory<double> Scores { get; }

    /// <summary>log p at each point, or empty.</summary>
    public ReadOnlyMemory<double> LogDensities { get; }

    /// <summary>The same draws as spans.</summary>
    public DrawsView View => new(Points.Span, Scores.Span, Dimension, LogDensities.Span);
}
