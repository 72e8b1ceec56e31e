using System.Runtime.CompilerServices;
using SteinPi.Numerics;

namespace SteinPi.Kernels;

/// <summary>
/// The kernel between one probe y and the lanes x of consecutive tiles. With δ = u_x − u_y and q = 1 + |δ|², its multiquadric part is
/// <code>q^(−β)·[ scores + 2β·cross / q − 4β(β + 1)·curvature / q² ]</code>
/// The differences are taken first, which is accurate anywhere. <see cref="PairBlock"/> expands them into dot products where it may.
/// </summary>
/// <typeparam name="V">Its vector.</typeparam>
internal static unsafe partial class PairLoop<V>
    where V : struct, ISimd<V, double>
{
    private const int Lanes = PointSet.Lanes;
    private const int TilesInBuffer = 4;
    private const int Parts = 5;
    private const MethodImplOptions Inline = MethodImplOptions.AggressiveInlining;
    private const MethodImplOptions Hot = MethodImplOptions.AggressiveOptimization;

    [MethodImpl(Hot | MethodImplOptions.NoInlining)]
    public static void Run(in PointSet points, double* tile, int tiles, double* probe, double* values)
    {
        if (points.Frame.Kernel.Beta == 0.5)
        {
            Multiquadric<InverseRoot>(points, tile, tiles, probe, values);
        }
        else
        {
            Multiquadric<AnyPower>(points, tile, tiles, probe, values);
        }

        if (points.Layout.IsScaled)
        {
            Rescale(points.Layout, tile, tiles, probe, values);
        }

        if (points.Layout.Form == PairForm.Kgm)
        {
            AddLinearPart(points, tile, tiles, probe, values);
        }
    }

    [MethodImpl(Inline)]
    private static void Multiquadric<TPower>(in PointSet points, double* tile, int tiles, double* probe, double* values)
        where TPower : struct, IPower
    {
        if (points.Layout.Form == PairForm.Riemann)
        {
            Multiquadric<Riemannian, TPower>(points, tile, tiles, probe, values);
        }
        else if (points.Frame.IsIsotropic)
        {
            Multiquadric<Isotropic, TPower>(points, tile, tiles, probe, values);
        }
        else
        {
            Multiquadric<Anisotropic, TPower>(points, tile, tiles, probe, values);
        }
    }

    // The sums go through a small buffer. Combining them is a long chain of dependent steps, which would stall the next sums.
    [MethodImpl(Hot | MethodImplOptions.NoInlining)]
    [SkipLocalsInit]
    private static void Multiquadric<TMetric, TPower>(in PointSet points, double* tile, int tiles, double* probe, double* values)
        where TMetric : struct, IMetric
        where TPower : struct, IPower
    {
        var constants = new Constants(points);
        Unsafe.SkipInit(out Buffer room);
        double* buffer = (double*)(((nint)(&room) + 63) & ~63);
        for (; tiles > 0; tiles -= TilesInBuffer)
        {
            double* end = buffer;
            for (int t = Math.Min(tiles, TilesInBuffer); t > 0; t--, tile += constants.Fields * Lanes)
            {
                // Two vectors at a time: enough independent sums to hide an FMA's latency, and few enough for sixteen registers.
                for (nint lane = 0; lane < Lanes; lane += 2 * V.Count, end += 2 * Parts * V.Count)
                {
                    TMetric.Sum(constants, tile + lane, probe, out Sums first, out Sums second);
                    Save<TPower>(first, end);
                    Save<TPower>(second, end + Parts * V.Count);
                }
            }

            for (double* sums = buffer; sums < end; sums += Parts * V.Count, values += V.Count)
            {
                V.Store(Combine<TPower>(sums, constants), values);
            }
        }
    }

    [MethodImpl(Inline)]
    private static void Save<TPower>(in Sums sums, double* parts)
        where TPower : struct, IPower
    {
        V q = sums.Distance + V.Broadcast(1);
        V.Store(q, parts);
        V.Store(TPower.Begin(q), parts + V.Count);
        V.Store(sums.Curvature, parts + 2 * V.Count);
        V.Store(sums.Cross, parts + 3 * V.Count);
        V.Store(sums.Scores, parts + 4 * V.Count);
    }

    [MethodImpl(Inline)]
    private static V Combine<TPower>(double* parts, in Constants constants)
        where TPower : struct, IPower
    {
        V power = TPower.Finish(V.Load(parts), V.Load(parts + V.Count), constants.Beta, out V inverse);
        V curvature = V.Load(parts + 2 * V.Count) * V.Broadcast(constants.CurvatureFactor);
        V bracket = V.NegatedMultiplyAdd(curvature, inverse, V.Load(parts + 3 * V.Count));
        if (typeof(TPower) != typeof(InverseRoot))
        {
            bracket = bracket * V.Broadcast(2 * constants.Beta);
        }

        return power * V.MultiplyAdd(bracket, inverse, V.Load(parts + 4 * V.Count));
    }

    [MethodImpl(Hot)]
    private static void Rescale(TileLayout layout, double* tile, int tiles, double* probe, double* values)
    {
        V probeScale = V.Broadcast(probe[layout.Scale]);
        for (int t = 0; t < tiles; t++, tile += layout.TileLength, values += Lanes)
        {
            for (int lane = 0; lane < Lanes; lane += V.Count)
            {
                V scale = V.Load(tile + layout.Scale * Lanes + lane) * probeScale;
                V.Store(scale * V.Load(values + lane), values + lane);
            }
        }
    }

    /// <summary>KGM's (ρ_x·ρ_y)^(−½)·[ tr A + a_x·t_x + a_y·t_y + (1 + u_x·u_y)·t_x·t_y ].</summary>
    [MethodImpl(Hot)]
    private static void AddLinearPart(in PointSet points, double* tile, int tiles, double* probe, double* values)
    {
        TileLayout layout = points.Layout;
        int d = points.Frame.Dimension;
        double* linearScores = probe + layout.Fields + 2 * d;
        for (int t = 0; t < tiles; t++, tile += layout.TileLength, values += Lanes)
        {
            for (int lane = 0; lane < Lanes; lane += 2 * V.Count)
            {
                LinearSums first = default, second = default;
                double* x = tile + lane;
                for (nint k = 0; k < 2 * d; k += 2, x += 2 * Lanes)
                {
                    V position = V.Broadcast(probe[k]), raised = V.Broadcast(linearScores[k]), lowered = V.Broadcast(linearScores[k + 1]);
                    first.Add(x, position, raised, lowered);
                    second.Add(x + V.Count, position, raised, lowered);
                }

                first.AddTo(values + lane, layout, tile + lane, probe);
                second.AddTo(values + lane + V.Count, layout, tile + lane + V.Count, probe);
            }
        }
    }

    private readonly struct Constants
    {
        public readonly int Dimension;
        public readonly int Fields;
        public readonly int Mixing;
        public readonly double Beta;
        public readonly double CurvatureFactor;
        public readonly double Trace;
        public readonly double Eigenvalue;
        public readonly double InverseEigenvalue;

        [MethodImpl(Inline)]
        public Constants(in PointSet points)
        {
            (Dimension, Fields, Mixing) = (points.Frame.Dimension, points.Layout.Fields, points.Layout.Mixing);
            (Beta, Trace, Eigenvalue) = (points.Frame.Kernel.Beta, points.Frame.Trace, *points.Frame.Eigenvalues.Pointer);
            (CurvatureFactor, InverseEigenvalue) = (2 * (Beta + 1), 1 / Eigenvalue);
        }
    }

    // t_x is not stored: t_x·t_y = s_x·t_y − (r/ρ_x)·a_x·t_y costs one more sum and saves a third of the memory traffic.
    private struct LinearSums
    {
        private V _positions;
        private V _pull;
        private V _scores;

        [MethodImpl(Inline)]
        public void Add(double* x, V position, V raised, V lowered)
        {
            V u = V.Load(x);
            _positions = V.MultiplyAdd(u, position, _positions);
            _pull = V.MultiplyAdd(u, raised, _pull);
            _scores = V.MultiplyAdd(V.Load(x + Lanes), lowered, _scores);
        }

        [MethodImpl(Inline)]
        public readonly void AddTo(double* values, in TileLayout layout, double* x, double* y)
        {
            V product = V.NegatedMultiplyAdd(V.Load(x + layout.Decay * Lanes), _pull, _scores);
            V offsets = V.Load(x + layout.LinearOffset * Lanes) + V.Broadcast(y[layout.LinearOffset]);
            V scale = V.Load(x + layout.LinearScale * Lanes) * V.Broadcast(y[layout.LinearScale]);
            V bracket = V.MultiplyAdd(_positions + V.Broadcast(1), product, offsets);
            V.Store(V.MultiplyAdd(scale, bracket, V.Load(values)), values);
        }
    }

    [InlineArray(TilesInBuffer * Lanes * Parts + 8)]
    private struct Buffer
    {
        private double _element;
    }
}
