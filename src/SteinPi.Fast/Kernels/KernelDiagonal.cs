using System.Runtime.CompilerServices;
using SteinPi.Numerics;
using SteinPi.Targets;

namespace SteinPi.Kernels;

/// <summary>
/// k(x, x) and its gradient, which define Π. The gradient is <c>partial + ∇²log p · direction</c>, so it needs one
/// Hessian-vector product and never the Hessian. Each thread needs its own instance.
/// </summary>
internal readonly unsafe struct KernelDiagonal
{
    private readonly Frame _frame;
    private readonly Block<double> _scratch;
    private readonly LaneMap _map;

    public KernelDiagonal(Arena arena, in Frame frame)
        : this(arena.Take<double>(ScratchLength(frame.Kernel, frame.Dimension, 1)), frame, new(default, 1, frame.Dimension))
    {
    }

    public KernelDiagonal(Block<double> scratch, in Frame frame, LaneMap map) => (_scratch, _frame, _map) = (scratch, frame, map);

    public static int ScratchLength(SteinKernel kernel, int d, int lanes) =>
        kernel.Diffusion is null ? 3 * d * lanes : (5 * d) + RiemannPoint.ScratchLength(d);

    /// <summary>A small whole power, several times as fast as <see cref="Math.Pow"/>.</summary>
    public static double Power(double value, int exponent)
    {
        double power = 1;
        for (; exponent > 0; exponent >>= 1, value *= value)
        {
            power *= (exponent & 1) == 1 ? value : 1;
        }

        return power;
    }

    /// <summary>Returns k(x, x).</summary>
    /// <param name="point">x.</param>
    /// <param name="score">∇log p(x).</param>
    /// <param name="partial">Receives ∂k/∂x at a fixed score.</param>
    /// <param name="direction">Receives ∂k/∂s, the paper's 2c₁ + 2c₀s.</param>
    public double Evaluate(ReadOnlySpan<double> point, ReadOnlySpan<double> score, Span<double> partial, Span<double> direction)
    {
        double diagonal;
        fixed (double* x = point, s = score, byPoint = partial, byScore = direction)
        {
            Evaluate<Simd64>(x, s, byPoint, byScore, &diagonal);
        }

        return diagonal;
    }

    /// <summary>The same in each lane.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Evaluate<V>(double* point, double* score, double* partial, double* direction, double* diagonal)
        where V : struct, ISimd<V, double>
    {
        if (_frame.Kernel.Diffusion is not null)
        {
            Riemann(point, score, partial, direction, diagonal);
        }
        else if (_frame.Kernel.Order is { } order)
        {
            Kgm<V>(order - 1, point, score, partial, direction, diagonal);
        }
        else
        {
            Langevin<V>(score, partial, direction, diagonal);
        }
    }

    /// <summary>|s|² + 2β·tr A</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Langevin<V>(double* score, double* partial, double* direction, double* diagonal)
        where V : struct, ISimd<V, double>
    {
        (nint lanes, nint length) = (_map.Lanes, _map.Lanes * _frame.Dimension);
        double* s = _scratch.Pointer;
        _map.Apply(_frame.ScoreMap, score, s);
        for (nint lane = 0; lane < lanes; lane += V.Count)
        {
            V sum = 2 * _frame.Kernel.Beta * _frame.Trace;
            for (nint i = lane; i < length; i += lanes)
            {
                V element = V.Load(s + i);
                sum = V.MultiplyAdd(element, element, sum);
                V.Store(element + element, s + i);
                V.Store(default, partial + i);
            }

            V.Store(sum, diagonal + lane);
        }

        _map.Apply(_frame.ScoreMap, s, direction, isTransposed: true);
    }

    /// <summary>c₂ + 2c₁·s + c₀|s|² of the paper's appendix C.2, as a function of ρ, |a|², a·s and |s|². m is the order less 1.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Kgm<V>(int m, double* point, double* score, double* partial, double* direction, double* diagonal)
        where V : struct, ISimd<V, double>
    {
        (nint lanes, int d, double trace) = (_map.Lanes, _frame.Dimension, _frame.Trace);
        double* u = _scratch.Pointer, s = u + (d * lanes), offset = s + (d * lanes), roots = _frame.Roots.Pointer;
        for (nint k = 0, i = 0; k < d; k++)
        {
            for (nint end = i + lanes; i < end; i += V.Count)
            {
                V.Store(V.Load(point + i) - _frame.Center.Pointer[k], offset + i);
            }
        }

        _map.Apply(_frame.PositionMap, offset, u);
        _map.Apply(_frame.ScoreMap, score, s);
        for (nint lane = 0; lane < lanes; lane += V.Count)
        {
            V rho = 1, aa = default, sa = default, ss = default, growth = 1;
            for (nint k = 0, i = lane; k < d; k++, i += lanes)
            {
                V uk = V.Load(u + i), sk = V.Load(s + i), a = roots[k] * uk;
                (rho, aa, sa, ss) =
                    (V.MultiplyAdd(uk, uk, rho), V.MultiplyAdd(a, a, aa), V.MultiplyAdd(a, sk, sa), V.MultiplyAdd(sk, sk, ss));
            }

            for (int power = 0; power < m; power++)
            {
                growth *= rho;
            }

            V inverse = 1 / rho, langevin = ss + (2 * _frame.Kernel.Beta * trace);
            V bySs = 1 + growth, bySa = 2.0 * m * growth * inverse, byAa = ((1.0 * m * m * growth) - 1) * inverse * inverse;
            V byRho = inverse * ((m * growth * langevin) + ((m - 1.0) * bySa * sa)
                + (inverse * ((inverse * ((m * m * (m - 2.0) * growth) + 2) * aa) - trace)));
            for (nint k = 0, i = lane; k < d; k++, i += lanes)
            {
                V uk = V.Load(u + i), sk = V.Load(s + i), a = roots[k] * uk;
                V.Store((2 * byRho * uk) + (roots[k] * ((bySa * sk) + (2 * byAa * a))), u + i);
                V.Store((2 * bySs * sk) + (bySa * a), s + i);
            }

            V.Store(ss + (growth * langevin) + (bySa * sa) + (byAa * aa) + (trace * inverse), diagonal + lane);
        }

        _map.Apply(_frame.PositionMap, u, partial, isTransposed: true);
        _map.Apply(_frame.ScoreMap, s, direction, isTransposed: true);
    }

    /// <summary>The caller's diffusion takes one point at a time.</summary>
    private void Riemann(double* point, double* score, double* partial, double* direction, double* diagonal)
    {
        int d = _frame.Dimension;
        for (int lane = 0, lanes = _map.Lanes; lane < lanes; lane++)
        {
            Batch.Lanes(point, lanes).Read(lane, _scratch.Row(1, d));
            Batch.Lanes(score, lanes).Read(lane, _scratch.Row(2, d));
            diagonal[lane] = Riemann(_scratch.Row(1, d), _scratch.Row(2, d), _scratch.Row(3, d), _scratch.Row(4, d));
            Batch.Lanes(partial, lanes).Write(lane, _scratch.Row(3, d));
            Batch.Lanes(direction, lanes).Write(lane, _scratch.Row(4, d));
        }
    }

    // The derivative of M is not on offer, so the partial is a central difference, at a small part of the kernel's length scale.
    private double Riemann(ReadOnlySpan<double> point, ReadOnlySpan<double> score, Span<double> partial, Span<double> direction)
    {
        int d = _frame.Dimension;
        Span<double> moved = _scratch.Row(0, d), scratch = _scratch.Span[(5 * d)..];
        point.CopyTo(moved);
        for (int k = 0; k < d; k++)
        {
            double precision = 0;
            for (int i = 0; i < d; i++)
            {
                precision += _frame.PositionMap[i * d + k] * _frame.PositionMap[i * d + k];
            }

            double step = 1e-4 / Math.Sqrt(precision);
            moved[k] = point[k] + step;
            double above = new RiemannPoint(_frame, moved, score, scratch).Diagonal;
            moved[k] = point[k] - step;
            partial[k] = (above - new RiemannPoint(_frame, moved, score, scratch).Diagonal) / (2 * step);
            moved[k] = point[k];
        }

        var here = new RiemannPoint(_frame, point, score, scratch);
        SquareProduct.MultiplyTransposed(here.Transposed, here.Drift, direction);
        Vectors.Scale(2, direction);
        return here.Diagonal;
    }
}
