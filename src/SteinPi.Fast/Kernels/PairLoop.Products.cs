using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics.X86;
using SteinPi.Numerics;

namespace SteinPi.Kernels;

// Expanding a difference loses digits when two points are close to each other and far from the centre, as in burn-in. Let γ be the
// relative error of a dot product of length d, and N = 1 + |u_x|² + |u_y|². Errors are measured against √(k(x, x)·k(y, y)), where k(x, x)
// = |s|² + 2β·tr A.
//
// - The error of q is about γ·N, so its relative error is γ·N / q.
// - Since |a|² ≤ tr A·|u|², the curvature's error is at most about γ·N·tr A, and the kernel divides it by q².
// - The cross term's error is about γ·(|a_x| + |s_x|)·(|a_y| + |s_y|), and the kernel divides it by q.
//
// Each of them is therefore a small multiple of γ·N / q, where the differences have γ. Now |u_x|² ≤ 2·|u_y|² + 2·|u_x − u_y|², so N ≤ 2q
// + 3·|u_y|². The loop keeps the least q of each column y over the panel, which costs one operation, and accepts the column if that q is
// over (|u_y|² + ½) / 8. Then N / q is under 26. In the default geometry, where |u|² is about ½, it is about 1.
//
// A column that fails is evaluated again from differences. If most of a group of columns fail, the rest of that panel goes straight to
// differences. The tests hold the two forms within 2·10⁻¹⁴ of each other, with burn-in up to 10⁷ from the centre.

// The kernel from dot products of Factors. docs/internals/pair-loop.md derives the form.
internal static unsafe partial class PairLoop<V>
{
    // A column keeps the accuracy of the differences if each of its q is at least the column's own |u|² over this.
    private const double MostCancellation = 8;

    /// <summary>Writes the factors of points that start at a multiple of <see cref="Lanes"/>, in whole strips.</summary>
    [MethodImpl(Hot | MethodImplOptions.NoInlining)]
    public static void Expand(in PointSet points, int first, int count, double* inverseRoots, in Factors factors)
    {
        ref readonly TileLayout layout = ref points.Layout;
        var constants = new Constants(points);
        bool isIsotropic = points.Frame.IsIsotropic, isKgm = layout.Form == PairForm.Kgm;
        double constant = constants.Trace - (isIsotropic ? constants.CurvatureFactor * constants.Eigenvalue : 0);
        double* roots = points.Frame.Roots.Pointer;
        nint pitch = factors.Pitch, step = factors.Height, linear = (Factors.CountFor(points) - 1) * pitch;
        int strip = Strip<V, double>.Height;
        for (int i = 0, end = Dense.Pieces(count, strip) * strip; i < end; i += V.Count)
        {
            // The first points fill the spare places of the last strip.
            int point = first + (i < count ? i : 0);
            double* fields = points.Tiles.Pointer + (long)(point / Lanes) * layout.TileLength + point % Lanes, x = fields;
            double* factor = factors.At(i);
            V norm = default, cross = default, curvature = default, decay = isKgm ? V.Load(fields + layout.Decay * Lanes) : default;
            for (nint k = 0; k < constants.Dimension; k++, x += 2 * Lanes, factor += step)
            {
                V u = V.Load(x), a = u * V.Broadcast(roots[k]), s = V.Load(x + Lanes) * V.Broadcast(inverseRoots[k]);
                (norm, cross) = (V.MultiplyAdd(u, u, norm), V.MultiplyAdd(a, s, cross));
                V.Store(u, factor);
                V.Store(s, factor + Factors.Score * pitch);
                V.Store(a + s, factor + Factors.Sum * pitch);
                if (!isIsotropic)
                {
                    curvature = V.MultiplyAdd(a, a, curvature);
                    V.Store(a, factor + Factors.Pull * pitch);
                }

                if (isKgm)
                {
                    V.Store(V.NegatedMultiplyAdd(decay, a, s), factor + linear);
                }
            }

            V.Store(norm + V.Broadcast(0.5), factors.Norms + i);
            V.Store(cross + V.Broadcast(constant / 2), factors.Crosses + i);
            V.Store(curvature, factors.Curvatures + i);
            if (layout.IsScaled)
            {
                V.Store(V.Load(fields + layout.Scale * Lanes), factors.Scales + i);
            }

            if (isKgm)
            {
                V.Store(V.Load(fields + layout.LinearScale * Lanes), factors.LinearScales + i);
                V.Store(V.Load(fields + layout.LinearOffset * Lanes), factors.LinearOffsets + i);
            }
        }
    }

    /// <summary>The dot products of each factor, for the rows and a few columns, in registers.</summary>
    [MethodImpl(Hot | MethodImplOptions.NoInlining)]
    public static void Multiply(ref ProductBlock block, int dimension, int factors)
    {
        for (int j = 0; j < block.ColumnCount; j += Strip<V, double>.Width)
        {
            double* rows = block.Rows.At(0), columns = block.Columns.At(block.FirstColumn + j);
            double* products = block.Products + j * block.Stride;
            for (int factor = 0; factor < factors; factor++)
            {
                for (int line = 0; Sse.IsSupported && line < block.UpcomingShare; line++, block.Upcoming += 8)
                {
                    Sse.Prefetch1(block.Upcoming);
                }

                Strip<V, double>.Multiply(rows, block.RowCount, columns, dimension, products, block.Stride);
                rows += block.Rows.Pitch;
                columns += block.Columns.Pitch;
                products += block.Pitch;
            }
        }
    }

    /// <summary>Turns the products into the kernel, in the place of the scores' product.</summary>
    /// <returns>A bit for each column that may have lost digits, and must be evaluated from differences.</returns>
    [MethodImpl(Hot | MethodImplOptions.NoInlining)]
    public static ulong Combine(in PointSet points, in ProductBlock block)
    {
        ulong doubtful = (points.Frame.Kernel.Beta == 0.5, points.Frame.IsIsotropic) switch
        {
            (true, true) => Combine<Isotropic, InverseRoot>(points, block),
            (true, false) => Combine<Anisotropic, InverseRoot>(points, block),
            (false, true) => Combine<Isotropic, AnyPower>(points, block),
            _ => Combine<Anisotropic, AnyPower>(points, block),
        };
        if (points.Layout.IsScaled)
        {
            RescaleAndAddLinearPart(points, block);
        }

        return doubtful;
    }

    [MethodImpl(Hot | MethodImplOptions.NoInlining)]
    private static ulong Combine<TMetric, TPower>(in PointSet points, in ProductBlock block)
        where TMetric : struct, IMetric
        where TPower : struct, IPower
    {
        var constants = new Constants(points);
        bool isIsotropic = typeof(TMetric) == typeof(Isotropic), isRoot = typeof(TPower) == typeof(InverseRoot);
        V eigenvalue = V.Broadcast(constants.Eigenvalue);
        V curvatureFactor = V.Broadcast(constants.CurvatureFactor * (isIsotropic ? constants.Eigenvalue : 1));
        double* norms = block.Rows.Norms, crosses = block.Rows.Crosses, curvatures = block.Rows.Curvatures;
        double* powers = block.Spare, inverses = powers + block.Stride;
        nint rows = block.RowCount;
        ulong doubtful = 0;
        for (int j = 0, column = block.FirstColumn; j < block.ColumnCount; j++, column++)
        {
            double* positions = block.Products + j * block.Stride, scores = positions + Factors.Score * block.Pitch;
            double* sums = positions + Factors.Sum * block.Pitch, pulls = positions + Factors.Pull * block.Pitch;

            // Two loops, because one chain of dependent steps would be too long for the processor to overlap with the next.
            V norm = V.Broadcast(block.Columns.Norms[column]), least = V.Broadcast(double.MaxValue);
            for (nint i = 0; i < rows; i += V.Count)
            {
                V uu = V.Load(positions + i), q = V.Load(norms + i) + norm - (uu + uu);
                least = V.Min(least, q);
                V.Store(TPower.Whole(q, constants.Beta, out V inverse), powers + i);
                if (!isRoot)
                {
                    V.Store(inverse, inverses + i);
                }
            }

            V ownCross = V.Broadcast(block.Columns.Crosses[column]), ownCurvature = V.Broadcast(block.Columns.Curvatures[column]);
            for (nint i = 0; i < rows; i += V.Count)
            {
                V power = V.Load(powers + i), inverse = isRoot ? power * power : V.Load(inverses + i), ss = V.Load(scores + i);
                V bracket = ss - V.Load(sums + i) + (V.Load(crosses + i) + ownCross);
                if (isIsotropic)
                {
                    // The curvature is λ·(q − 1), and its part that is constant over q is in the points' crosses.
                    bracket = V.MultiplyAdd(curvatureFactor, inverse, V.MultiplyAdd(eigenvalue, V.Load(positions + i), bracket));
                }
                else
                {
                    V aa = V.Load(pulls + i), curvature = V.Load(curvatures + i) + ownCurvature - (aa + aa);
                    bracket = V.NegatedMultiplyAdd(curvature * curvatureFactor, inverse, bracket + aa);
                }

                if (!isRoot)
                {
                    bracket = bracket * V.Broadcast(2 * constants.Beta);
                }

                V.Store(power * V.MultiplyAdd(bracket, inverse, ss), scores + i);
            }

            doubtful |= V.LessOrEqualMask(least, norm * V.Broadcast(1 / MostCancellation)) != 0 ? 1UL << j : 0;
        }

        return doubtful;
    }

    [MethodImpl(Hot | MethodImplOptions.NoInlining)]
    private static void RescaleAndAddLinearPart(in PointSet points, in ProductBlock block)
    {
        bool isKgm = points.Layout.Form == PairForm.Kgm;
        double* scales = block.Rows.Scales, linearScales = block.Rows.LinearScales, offsets = block.Rows.LinearOffsets;
        nint rows = block.RowCount;
        for (int j = 0, column = block.FirstColumn; j < block.ColumnCount; j++, column++)
        {
            double* positions = block.Products + j * block.Stride, values = positions + Factors.Score * block.Pitch;
            double* linearScores = positions + (Factors.CountFor(points) - 1) * block.Pitch;
            V scale = V.Broadcast(block.Columns.Scales[column]), linearScale = V.Broadcast(block.Columns.LinearScales[column]);
            V offset = V.Broadcast(block.Columns.LinearOffsets[column]);
            for (nint i = 0; i < rows; i += V.Count)
            {
                V value = V.Load(scales + i) * scale * V.Load(values + i);
                if (isKgm)
                {
                    V linear = V.Load(positions + i) + V.Broadcast(1);
                    V bracket = V.MultiplyAdd(linear, V.Load(linearScores + i), V.Load(offsets + i) + offset);
                    value = V.MultiplyAdd(V.Load(linearScales + i) * linearScale, bracket, value);
                }

                V.Store(value, values + i);
            }
        }
    }
}
