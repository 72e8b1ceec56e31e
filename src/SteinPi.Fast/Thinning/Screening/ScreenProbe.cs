using SteinPi.Kernels;
using SteinPi.Numerics;

namespace SteinPi.Thinning;

/// <summary>A pick in single precision and in the screen's units, for <see cref="ScreenLoop{V}"/> to broadcast.</summary>
internal struct ScreenProbe(Arena arena, int dimension)
{
    public Block<Coordinate> Coordinates { get; } = arena.Take<Coordinate>(dimension);

    public float Scale { get; private set; }

    public float LinearScale { get; private set; }

    public float LinearOffset { get; private set; }

    /// <summary>Rounds a probe of the pair loop, and adds its share to the error. Returns false if floats cannot hold it.</summary>
    /// <param name="frame">The kernel.</param>
    /// <param name="layout">The layout of the probe's fields.</param>
    /// <param name="probe">The pick.</param>
    /// <param name="sum">The sum of the kernel over all pairs of picks, this one included.</param>
    /// <param name="error">The bound so far.</param>
    public bool TrySet(in Frame frame, in TileLayout layout, ReadOnlySpan<double> probe, double sum, ref ScreenError error)
    {
        bool isKgm = layout.Form == PairForm.Kgm;
        double unit = Math.Sqrt(frame.Trace), decay = isKgm ? probe[layout.Decay] : 0, squaredRadius = 0, squaredScore = 0;
        for (int k = 0; k < dimension; k++)
        {
            double root = frame.Roots[k] / unit, position = probe[TileLayout.Position(k)];
            double score = probe[TileLayout.Score(k)] / frame.Roots[k] / unit, linearScore = score - decay * root * position;
            Coordinates[k] = new((float)position, (float)score, (float)root, (float)linearScore, (float)(root * linearScore));
            (squaredRadius, squaredScore) = (squaredRadius + position * position, squaredScore + score * score);
        }

        double radius = Math.Sqrt(squaredRadius), norm = Math.Sqrt(squaredScore), scale = 1, linear = 0;
        if (isKgm)
        {
            (scale, linear) = (probe[layout.Scale], ScreenError.Linear(norm, decay, radius));
            (Scale, LinearScale) = ((float)scale, (float)probe[layout.LinearScale]);
            LinearOffset = (float)(probe[layout.LinearOffset] / frame.Trace);
        }

        return error.TryAdd(norm, scale, linear, radius, Discrepancy.Root(sum) / unit);
    }

    /// <summary>u, s and √λ, and for KGM t and √λ·t.</summary>
    internal readonly record struct Coordinate(float Position, float Score, float Root, float LinearScore, float RaisedLinearScore);
}
