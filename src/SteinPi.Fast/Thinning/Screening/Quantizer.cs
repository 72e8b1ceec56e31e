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
            Extent positions = default, scores = default;
            for (int k = 0; k < Layout.Dimension; k++)
            {
                positions.Add(Position(source, k));
                scores.Add(Score(source, k));
            }

            // The narrowest tile has eight lanes, so a vector of doubles never straddles two.
            float* tile = (float*)Unsafe.AsPointer(ref Tiles[Layout.Start(first)]);
            Vector<double> positionSteps = positions.Steps, scoreSteps = scores.Steps;
            Round(source, Vector<double>.One / positionSteps, Vector<double>.One / scoreSteps, (int*)tile);
            Vector<double> radii = Vector.SquareRoot(positions.Squares), norms = Vector.SquareRoot(scores.Squares);
            for (int lane = 0; lane < Math.Min(Vector<double>.Count, Points.Count - first); lane++)
            {
                tile[Layout.Offset(ScreenField.PositionStep) + lane] = (float)positionSteps[lane];
                tile[Layout.Offset(ScreenField.ScoreStep) + lane] = (float)scoreSteps[lane];
                Complete(first + lane, source + lane, tile + lane, radii[lane], norms[lane]);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector<double> Position(double* source, int k) => Vector.Load(source + TileLayout.Position(k) * PointSet.Lanes);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private readonly Vector<double> Score(double* source, int k) =>
        Vector.Load(source + TileLayout.Score(k) * PointSet.Lanes) * ScoreFactors[k];

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private readonly void Round(double* source, Vector<double> positionFactors, Vector<double> scoreFactors, int* words)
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
            Vector<int> narrowed = Vector.Narrow(bits, bits);
            Unsafe.CopyBlockUnaligned(words, &narrowed, (uint)(Vector<double>.Count * sizeof(int)));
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
            fields[Layout.Offset(ScreenField.Scale)] = (float)scale;
            fields[Layout.Offset(ScreenField.LinearScale)] = (float)source[packed.LinearScale * PointSet.Lanes];
            fields[Layout.Offset(ScreenField.Decay)] = (float)decay;
            fields[Layout.Offset(ScreenField.LinearOffset)] = (float)(source[packed.LinearOffset * PointSet.Lanes] / Points.Frame.Trace);
        }

        double magnitude = Error.Magnitude(score, scale, linear);
        fields[Layout.Offset(ScreenField.Magnitude)] = (float)magnitude;
        Values[index] = (float)(Points.Diagonal[index] * DiagonalFactor);
        if (!ScreenError.IsInRange(magnitude, radius))
        {
            Values[index] = float.NegativeInfinity;
            for (int field = 0; field < Layout.Fields; field++)
            {
                fields[field * Layout.Lanes] = 0;
            }
        }
    }

    private struct Extent
    {
        public Vector<double> Squares;
        private Vector<double> _largest;

        /// <summary>Rounded to floats, as the screen will read them.</summary>
        public readonly Vector<double> Steps
        {
            [MethodImpl(MethodImplOptions.AggressiveInlining)]
            get
            {
                Vector<double> steps = Vector.MaxNative(_largest, new(SmallestRange)) * (1 / ScreenError.Range);
                return Vector.WidenLower(Vector.Narrow(steps, steps));
            }
        }

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public void Add(Vector<double> values) => (Squares, _largest) = (Squares + values * values, Vector.MaxNative(_largest, Vector.Abs(values)));
    }
}
