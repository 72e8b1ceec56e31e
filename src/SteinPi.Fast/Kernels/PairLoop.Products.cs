using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics.X86;
using SteinPi.Numerics;

namespace SteinPi.Kernels;

// The kernel from dot products of Factors. docs/internals/pair-loop.md derives the form and its bound.
internal static unsafe partial class PairLoop<S, V>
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
        int strip = Strip<S, V, double>.Height;
        for (int i = 0, end = Dense.Pieces(count, strip) * strip; i < end; i += S.Count)
        {
            // The first points fill the spare places of the last strip.
            int point = first + (i < count ? i : 0);
            double* fields = points.Tiles.Pointer + (long)(point / Lanes) * layout.TileLength + point % Lanes, x = fields;
            double* factor = factors.At(i);
            V norm = default, cross = default, curvature = default, decay = isKgm ? S.Load(fields + layout.Decay * Lanes) : default;
            for (nint k = 0; k < constants.Dimension; k++, x += 2 * Lanes, factor += step)
            {
                V u = S.Load(x), a = S.Multiply(u, S.Broadcast(roots[k])), s = S.Multiply(S.Load(x + Lanes), S.Broadcast(inverseRoots[k]));
                (norm, cross) = (S.MultiplyAdd(u, u, norm), S.MultiplyAdd(a, s, cross));
                S.Store(u, factor);
                S.Store(s, factor + Factors.Score * pitch);
                S.Store(S.Add(a, s), factor + Factors.Sum * pitch);
                if (!isIsotropic)
                {
                    curvature = S.MultiplyAdd(a, a, curvature);
                    S.Store(a, factor + Factors.Pull * pitch);
                }

                if (isKgm)
                {
                    S.Store(S.NegatedMultiplyAdd(decay, a, s), factor + linear);
                }
            }

            S.Store(S.Add(norm, S.Broadcast(0.5)), factors.Norms + i);
            S.Store(S.Add(cross, S.Broadcast(constant / 2)), factors.Crosses + i);
            S.Store(curvature, factors.Curvatures + i);
            if (layout.IsScaled)
            {
                S.Store(S.Load(fields + layout.Scale * Lanes), factors.Scales + i);
            }

            if (isKgm)
            {
                S.Store(S.Load(fields + layout.LinearScale * Lanes), factors.LinearScales + i);
                S.Store(S.Load(fields + layout.LinearOffset * Lanes), factors.LinearOffsets + i);
            }
        }
    }

    /// <summary>The dot products of each factor, for the rows and a few columns, in registers.</summary>
    [MethodImpl(Hot | MethodImplOptions.NoInlining)]
    public static void Multiply(ref ProductBlock block, int dimension, int factors)
    {
        for (int j = 0; j < block.ColumnCount; j += Strip<S, V, double>.Width)
        {
            double* rows = block.Rows.At(0), columns = block.Columns.At(block.FirstColumn + j);
            double* products = block.Products + j * block.Stride;
            for (int factor = 0; factor < factors; factor++)
            {
                for (int line = 0; Sse.IsSupported && line < block.UpcomingShare; line++, block.Upcoming += 8)
                {
                    Sse.Prefetch1(block.Upcoming);
                }

                Strip<S, V, double>.Multiply(rows, block.RowCount, columns, dimension, products, block.Stride);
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
        V eigenvalue = S.Broadcast(constants.Eigenvalue);
        V curvatureFactor = S.Broadcast(constants.CurvatureFactor * (isIsotropic ? constants.Eigenvalue : 1));
        double* norms = block.Rows.Norms, crosses = block.Rows.Crosses, curvatures = block.Rows.Curvatures;
        double* powers = block.Spare, inverses = powers + block.Stride;
        nint rows = block.RowCount;
        ulong doubtful = 0;
        for (int j = 0, column = block.FirstColumn; j < block.ColumnCount; j++, column++)
        {
            double* positions = block.Products + j * block.Stride, scores = positions + Factors.Score * block.Pitch;
            double* sums = positions + Factors.Sum * block.Pitch, pulls = positions + Factors.Pull * block.Pitch;

            // Two loops, because one chain of dependent steps would be too long for the processor to overlap with the next.
            V norm = S.Broadcast(block.Columns.Norms[column]), least = S.Broadcast(double.MaxValue);
            for (nint i = 0; i < rows; i += S.Count)
            {
                V uu = S.Load(positions + i), q = S.Subtract(S.Add(S.Load(norms + i), norm), S.Add(uu, uu));
                least = S.Min(least, q);
                S.Store(TPower.Whole(q, constants.Beta, out V inverse), powers + i);
                if (!isRoot)
                {
                    S.Store(inverse, inverses + i);
                }
            }

            V ownCross = S.Broadcast(block.Columns.Crosses[column]), ownCurvature = S.Broadcast(block.Columns.Curvatures[column]);
            for (nint i = 0; i < rows; i += S.Count)
            {
                V power = S.Load(powers + i), inverse = isRoot ? S.Multiply(power, power) : S.Load(inverses + i), ss = S.Load(scores + i);
                V bracket = S.Add(S.Subtract(ss, S.Load(sums + i)), S.Add(S.Load(crosses + i), ownCross));
                if (isIsotropic)
                {
                    // The curvature is λ·(q − 1), and its part that is constant over q is in the points' crosses.
                    bracket = S.MultiplyAdd(curvatureFactor, inverse, S.MultiplyAdd(eigenvalue, S.Load(positions + i), bracket));
                }
                else
                {
                    V aa = S.Load(pulls + i), curvature = S.Subtract(S.Add(S.Load(curvatures + i), ownCurvature), S.Add(aa, aa));
                    bracket = S.NegatedMultiplyAdd(S.Multiply(curvature, curvatureFactor), inverse, S.Add(bracket, aa));
                }

                if (!isRoot)
                {
                    bracket = S.Multiply(bracket, S.Broadcast(2 * constants.Beta));
                }

                S.Store(S.Multiply(power, S.MultiplyAdd(bracket, inverse, ss)), scores + i);
            }

            doubtful |= S.LessOrEqualMask(least, S.Multiply(norm, S.Broadcast(1 / MostCancellation))) != 0 ? 1UL << j : 0;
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
            V scale = S.Broadcast(block.Columns.Scales[column]), linearScale = S.Broadcast(block.Columns.LinearScales[column]);
            V offset = S.Broadcast(block.Columns.LinearOffsets[column]);
            for (nint i = 0; i < rows; i += S.Count)
            {
                V value = S.Multiply(S.Multiply(S.Load(scales + i), scale), S.Load(values + i));
                if (isKgm)
                {
                    V linear = S.Add(S.Load(positions + i), S.Broadcast(1));
                    V bracket = S.MultiplyAdd(linear, S.Load(linearScores + i), S.Add(S.Load(offsets + i), offset));
                    value = S.MultiplyAdd(S.Multiply(S.Load(linearScales + i), linearScale), bracket, value);
                }

                S.Store(value, values + i);
            }
        }
    }
}
