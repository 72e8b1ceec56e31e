using System.Numerics;
using System.Runtime.CompilerServices;

namespace SteinPi.Numerics;

/// <summary>The one-vector loops at one width. They read each element once, four columns abreast.</summary>
internal sealed unsafe class SimdColumnSweep<V, T> : ColumnSweep<T>
    where V : struct, ISimd<V, T>
    where T : unmanaged, IFloatingPointIeee754<T>
{
    private const int Abreast = 4;

    public static SimdColumnSweep<V, T> Instance { get; } = new();

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void AddProduct(T alpha, Matrix<T> a, T* x, T* y)
    {
        nint rows = a.Rows, stride = a.Stride;
        for (int j = 0; j < a.Columns; j += Abreast)
        {
            // Past the last column, the first of the four stands in with a weight of zero.
            int count = a.Columns - j;
            T* a0 = a.Pointer + j * stride, a1 = count > 1 ? a0 + stride : a0;
            T* a2 = count > 2 ? a1 + stride : a0, a3 = count > 3 ? a2 + stride : a0;
            T x0 = alpha * x[j], x1 = count > 1 ? alpha * x[j + 1] : T.Zero;
            T x2 = count > 2 ? alpha * x[j + 2] : T.Zero, x3 = count > 3 ? alpha * x[j + 3] : T.Zero;
            V v0 = V.Broadcast(x0), v1 = V.Broadcast(x1), v2 = V.Broadcast(x2), v3 = V.Broadcast(x3);
            nint i = 0;
            for (; i <= rows - V.Count; i += V.Count)
            {
                V sum = V.MultiplyAdd(V.Load(a0 + i), v0, V.Load(y + i));
                sum = V.MultiplyAdd(V.Load(a1 + i), v1, sum);
                sum = V.MultiplyAdd(V.Load(a2 + i), v2, sum);
                V.Store(V.MultiplyAdd(V.Load(a3 + i), v3, sum), y + i);
            }

            for (; i < rows; i++)
            {
                y[i] += a0[i] * x0 + a1[i] * x1 + a2[i] * x2 + a3[i] * x3;
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void AddTransposedProduct(T alpha, Matrix<T> a, T* x, T* y)
    {
        nint rows = a.Rows, stride = a.Stride;
        for (int j = 0; j < a.Columns; j += Abreast)
        {
            int count = a.Columns - j;
            T* a0 = a.Pointer + j * stride, a1 = count > 1 ? a0 + stride : a0;
            T* a2 = count > 2 ? a1 + stride : a0, a3 = count > 3 ? a2 + stride : a0;
            V s0 = default, s1 = default, s2 = default, s3 = default;
            nint i = 0;
            for (; i <= rows - V.Count; i += V.Count)
            {
                V v = V.Load(x + i);
                s0 = V.MultiplyAdd(V.Load(a0 + i), v, s0);
                s1 = V.MultiplyAdd(V.Load(a1 + i), v, s1);
                s2 = V.MultiplyAdd(V.Load(a2 + i), v, s2);
                s3 = V.MultiplyAdd(V.Load(a3 + i), v, s3);
            }

            T t0 = V.Sum(s0), t1 = V.Sum(s1), t2 = V.Sum(s2), t3 = V.Sum(s3);
            for (; i < rows; i++)
            {
                (t0, t1, t2, t3) = (t0 + a0[i] * x[i], t1 + a1[i] * x[i], t2 + a2[i] * x[i], t3 + a3[i] * x[i]);
            }

            for (int k = 0; k < Math.Min(count, Abreast); k++)
            {
                y[j + k] += alpha * (k == 0 ? t0 : k == 1 ? t1 : k == 2 ? t2 : t3);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void AddSymmetricProduct(Matrix<T> lower, T* x, T* y)
    {
        for (int first = 0; first < lower.Columns; first += Abreast)
        {
            int end = Math.Min(first + Abreast, lower.Columns);
            int below = end - first == Abreast ? end + (lower.Rows - end) % V.Count : lower.Rows;
            for (int j = first; j < end; j++)
            {
                T* column = lower.Pointer + (nint)j * lower.Stride;
                T sum = column[j] * x[j];
                for (int i = j + 1; i < below; i++)
                {
                    y[i] += column[i] * x[j];
                    sum += column[i] * x[i];
                }

                y[j] += sum;
            }

            if (below < lower.Rows)
            {
                AddBothProducts(lower.Pointer + (nint)first * lower.Stride, lower.Stride, first, below, lower.Rows, x, y);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void SolveLower(Matrix<T> lower, T* x)
    {
        for (int first = 0; first < lower.Rows; first += Abreast)
        {
            int end = Math.Min(first + Abreast, lower.Rows);
            for (int j = first; j < end; j++)
            {
                T* column = lower.Pointer + (nint)j * lower.Stride;
                T solved = x[j] *= T.One / column[j];
                for (int i = j + 1; i < end; i++)
                {
                    x[i] -= column[i] * solved;
                }
            }

            AddProduct(T.NegativeOne, lower.Slice(end, first, lower.Rows - end, end - first), x + first, x + end);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void SolveLowerTransposed(Matrix<T> lower, T* x)
    {
        for (int end = lower.Rows; end > 0; end -= Abreast)
        {
            int first = Math.Max(end - Abreast, 0);
            AddTransposedProduct(T.NegativeOne, lower.Slice(end, first, lower.Rows - end, end - first), x + end, x + first);
            for (int j = end - 1; j >= first; j--)
            {
                T* column = lower.Pointer + (nint)j * lower.Stride;
                T sum = x[j];
                for (int i = end - 1; i > j; i--)
                {
                    sum -= column[i] * x[i];
                }

                x[j] = sum * (T.One / column[j]);
            }
        }
    }

    /// <summary>Uses whole vectors of rows of four columns, the first of which is column j, both as columns and as rows.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void AddBothProducts(T* a0, nint stride, int j, nint firstRow, nint endRow, T* x, T* y)
    {
        T* a1 = a0 + stride, a2 = a1 + stride, a3 = a2 + stride;
        V v0 = V.Broadcast(x[j]), v1 = V.Broadcast(x[j + 1]), v2 = V.Broadcast(x[j + 2]), v3 = V.Broadcast(x[j + 3]);
        V s0 = default, s1 = default, s2 = default, s3 = default;
        for (nint i = firstRow; i < endRow; i += V.Count)
        {
            V v = V.Load(x + i);
            V c0 = V.Load(a0 + i), c1 = V.Load(a1 + i), c2 = V.Load(a2 + i), c3 = V.Load(a3 + i);
            s0 = V.MultiplyAdd(c0, v, s0);
            s1 = V.MultiplyAdd(c1, v, s1);
            s2 = V.MultiplyAdd(c2, v, s2);
            s3 = V.MultiplyAdd(c3, v, s3);
            V sum = V.MultiplyAdd(c1, v1, V.MultiplyAdd(c0, v0, V.Load(y + i)));
            V.Store(V.MultiplyAdd(c3, v3, V.MultiplyAdd(c2, v2, sum)), y + i);
        }

        y[j] += V.Sum(s0);
        y[j + 1] += V.Sum(s1);
        y[j + 2] += V.Sum(s2);
        y[j + 3] += V.Sum(s3);
    }
}
