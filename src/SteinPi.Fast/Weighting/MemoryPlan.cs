using SteinPi.Kernels;

namespace SteinPi.Weighting;

/// <summary>What fits in the memory limit. It depends on the sizes alone, never on the threads or on what a workspace holds.</summary>
internal readonly struct MemoryPlan
{
    // The solvers cannot work with less, and it is only a megabyte.
    private const int LeastSupport = 64;
    private const int LeastRank = 16;

    // The vectors that hold a value for each point, in the solver that has most.
    private const int Vectors = 28;

    // A matrix is one block of the arena, whose length is an int.
    private const long MostValues = 2_000_000_000;

    private readonly int _fields;
    private readonly long _values;

    /// <exception cref="ArgumentException">The packed draws and their vectors alone exceed the limit.</exception>
    public MemoryPlan(in PointSet points, long limit)
        : this(points.Count, points.Layout, limit)
    {
        if (LinearBytes(points.Count, points.Layout) is var linear && linear > limit)
        {
            throw new ArgumentException(
                $"Weighing {points.Count:N0} distinct draws needs at least {linear:N0} bytes, but MemoryLimit is {limit:N0}.");
        }
    }

    /// <summary>Plans before there are any points. If they alone exceed the limit, no more than the least support fits.</summary>
    public MemoryPlan(int count, in TileLayout layout, long limit)
    {
        // A tenth is left for the small blocks, and for what the arena rounds up.
        (_fields, _values) = (layout.Fields, Math.Min((limit - LinearBytes(count, layout)) / sizeof(double) / 10 * 9, MostValues));
    }

    /// <summary>The most points that the exact solver can hold.</summary>
    public int LargestSupport
    {
        get
        {
            int support = (int)Math.Sqrt(_values);
            while (!Fits(support))
            {
                support -= support / 64;
            }

            return Math.Max(support, LeastSupport);
        }
    }

    public bool Fits(int support) => support <= LeastSupport || ActiveSet.ValuesFor(support) + (long)support * _fields <= _values;

    /// <summary>The highest rank, up to the one wanted, of a preconditioner on so many points.</summary>
    public int RankFor(int count, int wanted)
    {
        int rank = Math.Min(count, Math.Max(wanted, LeastRank));
        while (rank > LeastRank && rank * (count + 2L * rank + 6 * Nystrom.PivotsInBlock) + (long)count * _fields > _values)
        {
            rank -= rank / LeastRank;
        }

        return rank;
    }

    private static long LinearBytes(int count, in TileLayout layout) => (long)count * (layout.Fields + Vectors) * sizeof(double);
}
