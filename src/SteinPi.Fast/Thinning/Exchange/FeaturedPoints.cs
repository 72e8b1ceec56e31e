using System.Runtime.CompilerServices;
using SteinPi.Kernels;
using SteinPi.Numerics;

namespace SteinPi.Thinning;

/// <summary>Packed points under the kernel k(x, y) + f(x)·f(y), where f is a few features, or none.</summary>
internal readonly struct FeaturedPoints
{
    // A field, because a property would copy it on every use.
    public readonly PointSet Points;

    private readonly Block<double> _features;

    /// <summary>Makes room for the features.</summary>
    public FeaturedPoints(Arena arena, in PointSet points, int featureCount) =>
        (Points, FeatureCount, _features) = (points, featureCount, arena.Take<double>((long)featureCount * points.Count));

    public int Count => Points.Count;

    public int FeatureCount { get; }

    /// <summary>One feature of every point.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Span<double> Feature(int feature) => _features.Row(feature, Count);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double Diagonal(int index)
    {
        double sum = Points.Diagonal[index];
        for (int feature = 0; feature < FeatureCount; feature++)
        {
            sum += Feature(feature)[index] * Feature(feature)[index];
        }

        return sum;
    }

    /// <summary>The kernel between each of these points and one of another set. The scratch holds it, and then a probe.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public Span<double> Column(in FeaturedPoints source, int index, Span<double> scratch)
    {
        Span<double> column = scratch[..Count], probe = scratch[Count..];
        source.Points.Probe(index, probe);
        Points.Column(probe, 0, column);
        for (int feature = 0; feature < FeatureCount; feature++)
        {
            Vectors.AddScaled(source.Feature(feature)[index], Feature(feature), column);
        }

        return column;
    }

    public void CopyFrom(in FeaturedPoints source, int sourceIndex, int index)
    {
        Points.CopyFrom(source.Points, sourceIndex, index);
        for (int feature = 0; feature < FeatureCount; feature++)
        {
            Feature(feature)[index] = source.Feature(feature)[sourceIndex];
        }
    }

    /// <summary>Whether one of these points equals one of another set.</summary>
    public bool Contains(in FeaturedPoints source, int sourceIndex)
    {
        for (int index = 0; index < Count; index++)
        {
            int field = 0;
            while (field < Points.Layout.Fields && Points[index, field] == source.Points[sourceIndex, field])
            {
                field++;
            }

            if (field == Points.Layout.Fields)
            {
                return true;
            }
        }

        return false;
    }
}
