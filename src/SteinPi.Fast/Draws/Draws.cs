using SteinPi.Numerics;

namespace SteinPi;

/// <summary>
/// Points and their scores ∇log p, each a row-major n × d matrix, with their chains and base weights if they have any. Flat memory is
/// shared with the caller, not copied.
/// </summary>
/// <example><code>var draws = new Draws(points, scores, dimension) { ChainLengths = new[] { 1000, 1000 } };</code></example>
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

    /// <summary>Copies points and their scores.</summary>
    /// <param name="points">A row for each draw, in unconstrained coordinates.</param>
    /// <param name="scores">∇log p at each point, in the same shape. Null for a gradient-free kernel.</param>
    /// <param name="logDensities">log p at each point, up to one constant. Only some methods need it.</param>
    /// <exception cref="ArgumentException">There are no points, or the shapes do not agree.</exception>
    public Draws(double[,] points, double[,]? scores, double[]? logDensities = null)
        : this(
            RowMajor.View(points).ToArray(),
            scores is null ? null : RowMajor.View(scores).ToArray(),
            CommonWidth(ShapeOf(points), ShapeOf(scores ?? points)),
            logDensities?.ToArray())
    {
    }

    /// <inheritdoc cref="Draws(double[,], double[,], double[])"/>
    public Draws(double[][] points, double[][]? scores, double[]? logDensities = null)
        : this(
            RowMajor.Copy(points),
            scores is null ? null : RowMajor.Copy(scores),
            CommonWidth(ShapeOf(points), ShapeOf(scores ?? points)),
            logDensities?.ToArray())
    {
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

    /// <summary>The length of each chain. Their draws follow one another. By default empty, which means one chain.</summary>
    /// <exception cref="ArgumentException">They do not add up to the draws.</exception>
    public ReadOnlyMemory<int> ChainLengths
    {
        get;
        init
        {
            DrawsView.RequireChains(value.Span, Count);
            field = value;
        }
    }

    /// <summary>
    /// How many consecutive chains started from one point, and so make a superchain for nested R-hat. By default 1: every chain had its
    /// own start.
    /// </summary>
    public int ChainsInSuperchain { get; init => field = Require.Positive(value, nameof(ChainsInSuperchain)); } = 1;

    /// <summary>
    /// The base weights, one for each draw and on any scale, under which averages are consistent for P. By default empty, which means
    /// equal.
    /// </summary>
    /// <exception cref="ArgumentException">One is negative or not finite, all are zero, or their number is wrong.</exception>
    public ReadOnlyMemory<double> Weights
    {
        get;
        init
        {
            DrawsView.RequireWeights(value.Span, Count);
            field = value;
        }
    }

    /// <summary>The same draws as spans.</summary>
    public DrawsView View => new(this);

    private static (int, int) ShapeOf(double[,] matrix) => (matrix.GetLength(0), matrix.GetLength(1));

    private static (int, int) ShapeOf(double[][] rows) => (rows.Length, RowMajor.CommonLength(rows));

    private static int CommonWidth((int Rows, int Columns) points, (int Rows, int Columns) scores) =>
        points.Rows == 0 || points.Columns == 0 ? throw new ArgumentException("There are no draws.", nameof(points))
        : points == scores ? points.Columns
        : throw new ArgumentException(
            $"The points are {points.Rows} × {points.Columns}, but the scores are {scores.Rows} × {scores.Columns}.", nameof(scores));
}
