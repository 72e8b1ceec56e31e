using System.Runtime.CompilerServices;
using SteinPi.Numerics;

namespace SteinPi.Estimation;

/// <summary>
/// The algebra of a regression of m targets on p features, the first of which is the constant. Its products are one lower
/// trapezoid of p columns: the features' Gram matrix, with a row for each target beneath.
/// </summary>
internal static unsafe class NormalEquations
{
    // Below this many features, packing for the blocked routines takes longer than the arithmetic.
    private const int FewFeatures = 48;

    public static Matrix<double> TakeZeroed(Arena arena, int features, int targets)
    {
        var products = Matrix<double>.Take(arena, features + targets, features);
        new Span<double>(products.Pointer, products.Stride * features).Clear();
        return products;
    }

    /// <summary>Adds the products of a chunk's weighted columns: the features, then the targets.</summary>
    public static void Accumulate(Context context, Matrix<double> columns, Matrix<double> products, double sign = 1)
    {
        int p = products.Columns, m = products.Rows - p;
        if (p <= FewFeatures)
        {
            var dots = new Dots(columns, products, sign);
            Simd.Run<Dots, double>(context.Width, ref dots);
            return;
        }

        Matrix<double> features = columns.Slice(0, 0, columns.Rows, p);
        Dense.RankUpdate(context, sign, features.Transposed, 1, products.Square(0, p));
        if (m > 0)
        {
            // A BLAS rounds a row by its place in a tile, so one target's digits would depend on which others there are.
            using Context.OwnAlgebra own = context.AvoidBlas();
            Dense.Multiply(context, sign, columns.Slice(0, p, columns.Rows, m).Transposed, features, 1, products.Slice(p, 0, m, p));
        }
    }

    /// <summary>total ← total + factor·part, over the trapezoid of the part.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Add(double factor, Matrix<double> part, Matrix<double> total)
    {
        for (int j = 0; j < part.Columns; j++)
        {
            Vectors.AddScaled(factor, part.Column(j)[j..], total.Column(j)[j..]);
        }
    }

    /// <summary>
    /// Replaces the Gram matrix with its Cholesky factor L, and every row r beneath with L⁻¹r. The dot product of two such rows
    /// over their first k elements is then that of the regression on the first k features alone.
    /// </summary>
    /// <param name="context">Runs the algebra.</param>
    /// <param name="products">The trapezoid.</param>
    /// <param name="ridge">Each feature's penalty, relative to its own square. The constant has none.</param>
    /// <returns>How many of the features could be used. An overflow or a stop leaves fewer than all.</returns>
    public static int Factor(Context context, Matrix<double> products, double ridge)
    {
        int p = products.Columns;
        for (int j = 1; j < p; j++)
        {
            products[j, j] = products[j, j] <= 0 ? 1 : products[j, j] * (1 + ridge);
        }

        if (p <= FewFeatures)
        {
            return FactorByColumns(products);
        }

        CholeskyOutcome outcome = Dense.Cholesky(context, products.Square(0, p), stoppable: true);
        int usable = outcome.Abandoned ? 0 : outcome.Succeeded ? p : outcome.FailedColumn;
        if (usable > 0)
        {
            using Context.OwnAlgebra own = context.AvoidBlas();
            Dense.SolveRightTransposed(context, products.Square(0, usable), products.Slice(p, 0, products.Rows - p, usable));
        }

        return usable;
    }

    /// <summary>result ← result + A·Bᵀ, for two sets of the rows beneath.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void AddInnerProducts(Context context, Matrix<double> a, Matrix<double> b, Matrix<double> result)
    {
        if (a.Columns > FewFeatures)
        {
            using Context.OwnAlgebra own = context.AvoidBlas();
            Dense.Multiply(context, 1, a, b.Transposed, 1, result);
            return;
        }

        for (int k = 0; k < a.Columns; k++)
        {
            ReadOnlySpan<double> left = a.Column(k), right = b.Column(k);
            for (int j = 0; j < right.Length; j++)
            {
                Vectors.AddScaled(right[j], left, result.Column(j));
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static int FactorByColumns(Matrix<double> products)
    {
        for (int j = 0; j < products.Columns; j++)
        {
            Span<double> column = products.Column(j)[j..];
            for (int k = 0; k < j; k++)
            {
                Vectors.AddScaled(-products[j, k], products.Column(k)[j..], column);
            }

            if (!(column[0] > 0 && double.IsFinite(column[0])))
            {
                return j;
            }

            Vectors.Scale(1 / Math.Sqrt(column[0]), column);
        }

        return products.Columns;
    }

    /// <summary>The dot products of columns, four against two at a time.</summary>
    private readonly struct Dots(Matrix<double> columns, Matrix<double> products, double sign) : ISimdLoop<double>
    {
        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        public void Run<V>()
            where V : struct, ISimd<V, double>
        {
            for (int j = 0; j < products.Columns; j += 2)
            {
                double* left = At(j), right = At(j + 1);
                for (int i = j; i < products.Rows; i += 4)
                {
                    double* a = At(i), b = At(i + 1), c = At(i + 2), d = At(i + 3);
                    Four<V> first = default, second = default;
                    for (nint row = 0, rows = columns.Rows; row < rows; row += V.Count)
                    {
                        V w = V.Load(a + row), x = V.Load(b + row), y = V.Load(c + row), z = V.Load(d + row);
                        first.Add(V.Load(left + row), w, x, y, z);
                        second.Add(V.Load(right + row), w, x, y, z);
                    }

                    first.AddTo(products.Column(j)[i..], sign);
                    if (j + 1 < products.Columns)
                    {
                        second.AddTo(products.Column(j + 1)[i..], sign);
                    }
                }
            }
        }

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        private double* At(int column) => columns.Pointer + (nint)Math.Min(column, columns.Columns - 1) * columns.Stride;
    }

    private struct Four<V>
        where V : struct, ISimd<V, double>
    {
        private V _w, _x, _y, _z;

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public void Add(V factor, V w, V x, V y, V z)
        {
            _w = V.MultiplyAdd(factor, w, _w);
            _x = V.MultiplyAdd(factor, x, _x);
            _y = V.MultiplyAdd(factor, y, _y);
            _z = V.MultiplyAdd(factor, z, _z);
        }

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public readonly void AddTo(Span<double> sums, double sign)
        {
            ReadOnlySpan<double> four = [V.Sum(_w), V.Sum(_x), V.Sum(_y), V.Sum(_z)];
            for (int i = 0; i < Math.Min(4, sums.Length); i++)
            {
                sums[i] += sign * four[i];
            }
        }
    }
}
