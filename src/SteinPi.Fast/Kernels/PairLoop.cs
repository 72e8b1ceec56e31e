using System.Runtime.CompilerServices;
using SteinPi.Numerics;

namespace SteinPi.Kernels;

/// <summary>
/// The kernel between one probe y and the lanes x of consecutive tiles. With δ = u_x − u_y and q = 1 + |δ|², its multiquadric part is
/// <code>q^(−β)·[ scores + 2β·cross / q − 4β(β + 1)·curvature / q² ]</code>
/// The differences are taken first, which is accurate anywhere. <see cref="PairBlock"/> expands them into dot products where it may.
/// </summary>
/// <typeparam name="S">The arithmetic at one width.</typeparam>
/// <typeparam name="V">Its vector.</typeparam>
internal static unsafe partial class PairLoop<S, V>
    where S : struct, ISimd<V, double>
    where V : struct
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
                for (nint lane = 0; lane < Lanes; lane += 2 * S.Count, end += 2 * Parts * S.Count)
                {
                    TMetric.Sum(constants, tile + lane, probe, out Sums first, out Sums second);
                    Save<TPower>(first, end);
                    Save<TPower>(second, end + Parts * S.Count);
                }
            }

            for (double* sums = buffer; sums < end; sums += Parts * S.Count, values += S.Count)
            {
                S.Store(Combine<TPower>(sums, constants), values);
            }
        }
    }

    [MethodImpl(Inline)]
    private static void Save<TPower>(in Sums sums, double* parts)
        where TPower : struct, IPower
    {
        V q = S.Add(sums.Distance, S.Broadcast(1));
        S.Store(q, parts);
        S.Store(TPower.Begin(q), parts + S.Count);
        S.Store(sums.Curvature, parts + 2 * S.Count);
        S.Store(sums.Cross, parts + 3 * S.Count);
        S.Store(sums.Scores, parts + 4 * S.Count);
    }

    [MethodImpl(Inline)]
    private static V Combine<TPower>(double* parts, in Constants constants)
        where TPower : struct, IPower
    {
        V power = TPower.Finish(S.Load(parts), S.Load(parts + S.Count), constants.Beta, out V inverse);
        V curvature = S.Multiply(S.Load(parts + 2 * S.Count), S.Broadcast(constants.CurvatureFactor));
        V bracket = S.NegatedMultiplyAdd(curvature, inverse, S.Load(parts + 3 * S.Count));
        if (typeof(TPower) != typeof(InverseRoot))
        {
            bracket = S.Multiply(bracket, S.Broadcast(2 * constants.Beta));
        }

        return S.Multiply(power, S.MultiplyAdd(bracket, inverse, S.Load(parts + 4 * S.Count)));
    }

    [MethodImpl(Hot)]
    private static void Rescale(TileLayout layout, double* tile, int tiles, double* probe, double* values)
    {
        V probeScale = S.Broadcast(probe[layout.Scale]);
        for (int t = 0; t < tiles; t++, tile += layout.TileLength, values += Lanes)
        {
            for (int lane = 0; lane < Lanes; lane += S.Count)
            {
                V scale = S.Multiply(S.Load(tile + layout.Scale * Lanes + lane), probeScale);
                S.Store(S.Multiply(scale, S.Load(values + lane)), values + lane);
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
            for (int lane = 0; lane < Lanes; lane += 2 * S.Count)
            {
                LinearSums first = default, second = default;
                double* x = tile + lane;
                for (nint k = 0; k < 2 * d; k += 2, x += 2 * Lanes)
                {
                    V position = S.Broadcast(probe[k]), raised = S.Broadcast(linearScores[k]), lowered = S.Broadcast(linearScores[k + 1]);
                    first.Add(x, position, raised, lowered);
                    second.Add(x + S.Count, position, raised, lowered);
                }

                first.AddTo(values + lane, layout, tile + lane, probe);
                second.AddTo(values + lane + S.Count, layout, tile + lane + S.Count, probe);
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
            V u = S.Load(x);
            _positions = S.MultiplyAdd(u, position, _positions);
            _pull = S.MultiplyAdd(u, raised, _pull);
            _scores = S.MultiplyAdd(S.Load(x + Lanes), lowered, _scores);
        }

        [MethodImpl(Inline)]
        public readonly void AddTo(double* values, in TileLayout layout, double* x, double* y)
        {
            V product = S.NegatedMultiplyAdd(S.Load(x + layout.Decay * Lanes), _pull, _scores);
            V offsets = S.Add(S.Load(x + layout.LinearOffset * Lanes), S.Broadcast(y[layout.LinearOffset]));
            V scale = S.Multiply(S.Load(x + layout.LinearScale * Lanes), S.Broadcast(y[layout.LinearScale]));
            V bracket = S.MultiplyAdd(S.Add(_positions, S.Broadcast(1)), product, offsets);
            S.Store(S.MultiplyAdd(scale, bracket, S.Load(values)), values);
        }
    }

    [InlineArray(TilesInBuffer * Lanes * Parts + 8)]
    private struct Buffer
    {
        private double _element;
    }
}
