using System.Runtime.CompilerServices;

namespace SteinPi.Numerics;

/// <summary>
/// Products of a matrix with a vector in each lane. Arrays are coordinates × lanes, so with one lane they are plain vectors.
/// </summary>
internal readonly unsafe struct LaneMap(SimdWidth width, int lanes, int d)
{
    public int Lanes => lanes;

    /// <summary>y ← M·x or Mᵀ·x, for a <see cref="LinearMap"/>. y may be x if that is diagonal.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Apply(Block<double> matrix, double* x, double* y, bool isTransposed = false)
    {
        if (lanes > 1)
        {
            var product = new LaneProduct(matrix.Pointer, isTransposed ? (1, d) : (d, 1), d, matrix.Length == d ? 0 : d, x, y, lanes);
            Wide.Run(width, lanes, ref product);
        }
        else if (isTransposed)
        {
            LinearMap.ApplyTransposed(matrix, new(x, d), new(y, d));
        }
        else
        {
            LinearMap.Apply(matrix, new(x, d), new(y, d));
        }
    }

    /// <summary>x ← x + factor·(u·x)·u</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Stretch<V>(double factor, double* u, double* x)
        where V : struct, ISimd<V, double>
    {
        for (double* column = x; column < x + lanes; column += V.Count)
        {
            V along = default;
            for (nint k = 0; k < d; k++)
            {
                along = V.MultiplyAdd(u[k], V.Load(column + (k * lanes)), along);
            }

            for (nint k = 0; k < d; k++)
            {
                SimdMath.AddTo(factor * along * u[k], column + (k * lanes));
            }
        }
    }
}

/// <summary>Row i of y ← Σⱼ aᵢⱼ·(row j of x), over a strip of 2 to 16 columns. A row's bits do not depend on the other rows.</summary>
/// <param name="a">The factors.</param>
/// <param name="steps">From one i to the next, and from one j to the next.</param>
/// <param name="rows">Of y.</param>
/// <param name="inner">The rows of x; or 0 if a is a diagonal.</param>
/// <param name="x">The first element of the strip.</param>
/// <param name="y">Likewise.</param>
/// <param name="stride">From one row of either to the next.</param>
internal readonly unsafe struct LaneProduct(double* a, (int I, int J) steps, int rows, int inner, double* x, double* y, nint stride)
    : IWideLoop
{
    [MethodImpl(MethodImplOptions.NoInlining | MethodImplOptions.AggressiveOptimization)]
    public void Run<V, TVectors>()
        where V : struct, ISimd<V, double>
        where TVectors : struct, ICount
    {
        (nint down, nint across, nint step, nint last) = (steps.I, steps.J, stride, rows - 1);
        for (nint i = 0; i <= last && inner == 0; i++)
        {
            Wide<V, TVectors> only = default;
            only.Add(a[i], x + (i * step));
            only.Store(y + (i * step));
        }

        // The last block repeats its last row.
        for (nint i = 0; i <= last && inner > 0; i += 4)
        {
            (nint i1, nint i2, nint i3) = (Math.Min(1, last - i), Math.Min(2, last - i), Math.Min(3, last - i));
            (nint a1, nint a2, nint a3) = (i1 * down, i2 * down, i3 * down);
            Wide<V, TVectors> first = default, second = default, third = default, fourth = default;
            for (double* row = x, end = x + (inner * step), factors = a + (i * down); row < end; row += step, factors += across)
            {
                first.Add(*factors, row);
                second.Add(factors[a1], row);
                third.Add(factors[a2], row);
                fourth.Add(factors[a3], row);
            }

            first.Store(y + (i * step));
            second.Store(y + ((i + i1) * step));
            third.Store(y + ((i + i2) * step));
            fourth.Store(y + ((i + i3) * step));
        }
    }
}
