using SteinPi.Numerics;

namespace SteinPi.Sampling;

/// <summary>The candidates that make up a result, with weights that sum to 1.</summary>
internal readonly record struct Selection(Block<int> Rows, Block<double> Weights)
{
    public double Ksd { get; init; } = double.NaN;

    public double? Gap { get; init; }

    public SteinStatus Status { get; init; }

    /// <summary>How many of the candidates differ.</summary>
    public int Distinct { get; init; }

    /// <summary>Whether they were chosen for a low KSD, and so may have forgotten where the chains found the mass.</summary>
    public bool IsMinimized { get; init; }

    public double EffectiveSupport => 1 / Vectors.Dot(Weights, Weights);

    /// <summary>A run of rows, equally weighted.</summary>
    public static Selection Uniform(Arena arena, int first, int count)
    {
        var selection = new Selection(arena.Take<int>(count), arena.Take<double>(count));
        selection.Weights.Span.Fill(1.0 / count);
        for (int i = 0; i < count; i++)
        {
            selection.Rows[i] = first + i;
        }

        return selection;
    }

    /// <summary>Every row, with w ∝ p/π.</summary>
    public static Selection Importance(Arena arena, ReadOnlySpan<double> logTilts)
    {
        Selection selection = Uniform(arena, 0, logTilts.Length);
        double least = double.PositiveInfinity, sum = 0;
        foreach (double logTilt in logTilts)
        {
            least = Math.Min(least, logTilt);
        }

        for (int row = 0; row < logTilts.Length; row++)
        {
            sum += selection.Weights[row] = Math.Exp(least - logTilts[row]);
        }

        Vectors.Scale(1 / sum, selection.Weights);
        return selection;
    }
}
