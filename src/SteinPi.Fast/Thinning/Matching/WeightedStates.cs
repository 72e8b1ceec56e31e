using System.Numerics.Tensors;
using System.Runtime.CompilerServices;
using SteinPi.Kernels;
using SteinPi.Numerics;

namespace SteinPi.Thinning;

/// <summary>The distribution that the picks should match: the distinct points, with weights that sum to 1.</summary>
internal readonly ref struct WeightedStates
{
    private readonly DrawsView _draws;

    /// <param name="arena">It holds the weights.</param>
    /// <param name="draws">The points.</param>
    /// <param name="states">Which of them differ.</param>
    /// <param name="rowWeights">A non-negative weight for each row, with any positive sum. Empty for equal ones.</param>
    public WeightedStates(Arena arena, DrawsView draws, DistinctRows states, ReadOnlySpan<double> rowWeights)
    {
        Span<double> weights = states.Merge(arena, rowWeights);
        Vectors.Scale(1 / TensorPrimitives.Sum<double>(weights), weights);
        _draws = draws;
        Rows = states.FirstRows;
        Weights = weights;
    }

    /// <summary>The first row of each state.</summary>
    public ReadOnlySpan<int> Rows { get; }

    public ReadOnlySpan<double> Weights { get; }

    public int Count => Rows.Length;

    public int Dimension => _draws.Dimension;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ReadOnlySpan<double> Point(int state) => _draws.Point(Rows[state]);
}
