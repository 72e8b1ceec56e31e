using System.Runtime.CompilerServices;
using SteinPi.Kernels;
using SteinPi.Numerics;

namespace SteinPi.Diagnostics;

/// <summary>One side of a transport problem: distinct points with whole, positive masses that sum to <see cref="TotalMass"/>.</summary>
internal readonly record struct Cloud(Block<double> Points, Block<long> Masses, int Dimension)
{
    public const long TotalMass = 1L << 62;

    public int Count => Masses.Length;

    /// <summary>Merges repeated points, and drops those whose weight rounds to nothing. With no weights, all rows count alike.</summary>
    public static Cloud Gather(Context context, DrawsView draws, ReadOnlySpan<double> rowWeights)
    {
        int d = draws.Dimension, count = 0, heaviest = 0;
        DistinctRows rows = DistinctRows.Find(context, new DrawsView(draws.Points, [], d));
        Block<double> weights = rows.Merge(context.Arena, rowWeights), points = context.Arena.Take<double>((long)rows.Count * d);
        Block<long> masses = context.Arena.Take<long>(rows.Count);
        double total = CompensatedSum(weights);
        long unassigned = TotalMass;
        for (int state = 0; state < rows.Count; state++)
        {
            long mass = (long)Math.Round(weights[state] / total * TotalMass);
            if (mass > 0)
            {
                draws.Point(rows.FirstRows[state]).CopyTo(points.Row(count, d));
                masses[count] = mass;
                unassigned -= mass;
                heaviest = mass > masses[heaviest] ? count : heaviest;
                count++;
            }
        }

        masses[heaviest] += unassigned;
        return new(points.Slice(0, count * d), masses.Slice(0, count), d);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Span<double> Point(int index) => Points.Row(index, Dimension);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double Distance(int index, in Cloud other, int otherIndex)
    {
        ReadOnlySpan<double> x = Point(index), y = other.Point(otherIndex);
        double squared = 0;
        for (int axis = 0; axis < x.Length; axis++)
        {
            squared += (x[axis] - y[axis]) * (x[axis] - y[axis]);
        }

        return Math.Sqrt(squared);
    }

    public (double Low, double High) Range(int axis)
    {
        (double low, double high) = (double.MaxValue, double.MinValue);
        for (int i = axis; i < Points.Length; i += Dimension)
        {
            (low, high) = (Math.Min(low, Points[i]), Math.Max(high, Points[i]));
        }

        return (low, high);
    }

    /// <summary>Replaces each point x by (x − origin)·2^exponent.</summary>
    public void Rescale(ReadOnlySpan<double> origin, int exponent)
    {
        for (int i = 0; i < Points.Length; i++)
        {
            Points[i] = Math.ScaleB(Points[i] - origin[i % Dimension], exponent);
        }
    }

    /// <summary>The points' indices in ascending order of one coordinate.</summary>
    public Block<int> OrderAlong(Arena arena, int axis)
    {
        Block<int> order = arena.Take<int>(Count);
        using Arena.Scope scope = arena.Open();
        Block<double> keys = arena.Take<double>(Count);
        for (int i = 0; i < Count; i++)
        {
            (order[i], keys[i]) = (i, Point(i)[axis]);
        }

        keys.Span.Sort(order.Span);
        return order;
    }

    // The sum's error all goes to the heaviest point, so it must not grow with the number of points.
    private static double CompensatedSum(ReadOnlySpan<double> values)
    {
        double sum = 0, lost = 0;
        foreach (double value in values)
        {
            double term = value - lost, next = sum + term;
            (lost, sum) = (next - sum - term, next);
        }

        return sum;
    }
}
