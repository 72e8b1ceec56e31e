using System.Numerics;
using System.Runtime.CompilerServices;
using SteinPi.Kernels;
using SteinPi.Numerics;

namespace SteinPi.Thinning;

/// <summary>Rounds a run of packed points into a screen's tiles.</summary>
internal unsafe struct Quantizer : IJob
{
    public const int PointsInTask = 1024;

    // Keeps the steps of an all-zero point normal floats.
    private const double SmallestRange = 1e-15;

    public PointSet Points;
    public ScreenLayout Layout;
    public ScreenError Error;

    /// <summary>For each coordinate, what turns a packed score into the screen's.</summary>
    public Block<double> ScoreFactors;

    /// <summary>The run's tiles, whole ones.</summary>
    public Block<float> Tiles;

    /// <summary>Receives k(x, x) times <see cref="DiagonalFactor"/>, or −∞ for a point that the screen cannot hold.</summary>
    public Block<float> Values;

    public double DiagonalFactor;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public readonly void Run(int task, int seat)
    {
        for (int first = task * PointsInTask; first < Math.Min((task + 1) * PointsInTask, Points.Count); first += Vector<double>.Count)
        {
            double* source = (double*)Unsafe.AsPointer(ref Points[first, 0]);
            Vector<double> largest = default, radii = default, norms = default;
            for (int k = 0; k < Layout.Dimension; k++)
            {
                Vector<double> position = Position(source, k), score = Score(source, k);
                largest = Vector.MaxNative(largest, Vector.Abs(position));
                radii += position * position;
                norms += score * score;
            }

            // The narrowest tile has eight lanes, so a vector of doubles never straddles two.
            float* tile = (float*)Unsafe.AsPointer(ref Tiles[Layout.Start(first)]);
            (radii, norms) = (Vector.SquareRoot(radii), Vector.SquareRoot(norms));
            Vector<int> scoreSteps = StepsFor(norms), steps = StepsFor(largest) | (scoreSteps >>> 16);
            Store(steps, tile + Layout.Offset(ScreenField.Steps));
            Round(source, Reciprocals(steps), Reciprocals(scoreSteps), tile);
            for (int lane = 0; lane < Math.Min(Vector<double>.Count, Points.Count - first); lane++)
            {
                Complete(first + lane, source + lane, tile + lane, radii[lane], norms[lane]);
            }
        }
    }

    /// <summary>The bits of floats, rounded up to their high halves, that divide these extents into at most the range of steps.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector<int> StepsFor(Vector<double> extents)
    {
        Vector<double> steps = Vector.MaxNative(extents, new(SmallestRange)) * (1 / ScreenError.Range);
        return ((Vector.AsVectorInt32(Vector.Narrow(steps, steps)) >>> 16) + Vector<int>.One) << 16;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector<double> Reciprocals(Vector<int> floats) => Vector<double>.One / Vector.WidenLower(Vector.AsVectorSingle(floats));

    /// <summary>Stores one word for each lane of doubles.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Store(Vector<int> words, float* destination) =>
        Unsafe.CopyBlockUnaligned(destination, &words, (uint)(Vector<double>.Count * sizeof(int)));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector<double> Position(double* source, int k) => Vector.Load(source + TileLayout.Position(k) * PointSet.Lanes);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private readonly Vector<double> Score(double* source, int k) =>
        Vector.Load(source + TileLayout.Score(k) * PointSet.Lanes) * ScoreFactors[k];

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private readonly void Round(double* source, Vector<double> positionFactors, Vector<double> scoreFactors, float* words)
    {
        // Adding this leaves a small whole number, in two's complement, in the low bits.
        var shifter = new Vector<double>(3L << 51);
        for (int k = 0; k < Layout.Dimension; k++, words += Layout.Lanes)
        {
            // The score's bits are part of the position's value, so the position is rounded after they are known.
            Vector<double> low = Vector.Round(Score(source, k) * scoreFactors * (1.0 / 65536));
            low -= Vector.Floor(low * (1.0 / 65536)) * 65536;
            Vector<double> high = Vector.Round((Position(source, k) * positionFactors - low) * (1.0 / 65536));
            Vector<long> bits = Vector.AsVectorInt64(high * 65536 + low + shifter);
            Store(Vector.Narrow(bits, bits), words);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private readonly void Complete(int index, double* source, float* fields, double radius, double score)
    {
        double scale = 1, linear = 0;
        if (Layout.IsKgm)
        {
            ref readonly TileLayout packed = ref Points.Layout;
            double decay = source[packed.Decay * PointSet.Lanes];
            (scale, linear) = (source[packed.Scale * PointSet.Lanes], ScreenError.Linear(score, decay, radius));
            fields[Layout.Offset(ScreenField.Magnitude)] = (float)Error.Magnitude(score, scale, linear);
            fields[Layout.Offset(ScreenField.Scale)] = (float)scale;
            fields[Layout.Offset(ScreenField.LinearScale)] = (float)source[packed.LinearScale * PointSet.Lanes];
            fields[Layout.Offset(ScreenField.Decay)] = (float)decay;
            fields[Layout.Offset(ScreenField.LinearOffset)] = (float)(source[packed.LinearOffset * PointSet.Lanes] / Points.Frame.Trace);
        }

        Values[index] = (float)(Points.Diagonal[index] * DiagonalFactor);
        if (!ScreenError.IsInRange(Error.Magnitude(score, scale, linear), radius))
        {
            Values[index] = float.NegativeInfinity;
            for (int field = 0; field < Layout.Fields; field++)
            {
                fields[field * Layout.Lanes] = 0;
            }
        }
    }
}
