using SteinPi.Numerics;

namespace SteinPi.Inference;

/// <summary>The candidates that make up a result, with weights that sum to 1.</summary>
internal readonly record struct Selection(Block<int> Rows, Block<double> Weights)
{
    public double Ksd { get; init; } = double.NaN;

    public double? Gap { get; init; }

    /// <summary>What it is, which after a fallback is not what was asked for.</summary>
    public SampleMethod Method { get; init; } = SampleMethod.Importance;

    /// <summary>How the picks were made, if it is picks.</summary>
    public ThinningMethod? Thinning { get; init; }

    public Reasons Findings { get; init; }

    public SteinStatus Status { get; init; }

    /// <summary>How many of the candidates differ.</summary>
    public int Distinct { get; init; }

    /// <summary>Whether they were chosen for a low KSD, and so may have forgotten where the chains found the mass.</summary>
    public bool IsMinimized => Method == SampleMethod.Weights || Thinning is not (null or ThinningMethod.Representative);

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
        logTilts.CopyTo(selection.Weights);
        Vectors.Scale(-1, selection.Weights);
        LogWeights.Normalize(selection.Weights, selection.Weights);
        return selection;
    }
}
