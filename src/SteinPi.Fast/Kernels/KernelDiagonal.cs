using System.Runtime.CompilerServices;
using SteinPi.Numerics;

namespace SteinPi.Kernels;

/// <summary>
/// k(x, x) and its gradient, which define Π. The gradient is <c>partial + ∇²log p · direction</c>, so it needs one
/// Hessian-vector product and never the Hessian. Each thread needs its own instance.
/// </summary>
internal readonly struct KernelDiagonal
{
    private readonly Frame _frame;
    private readonly Block<double> _scratch;

    public KernelDiagonal(Arena arena, in Frame frame)
        : this(arena.Take<double>(ScratchLength(frame.Kernel, frame.Dimension)), frame)
    {
    }

    public KernelDiagonal(Block<double> scratch, in Frame frame) => (_scratch, _frame) = (scratch, frame);

    public static int ScratchLength(SteinKernel kernel, int d) => 3 * d + (kernel.Diffusion is null ? 0 : RiemannPoint.ScratchLength(d));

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
    public double Evaluate(ReadOnlySpan<double> point, ReadOnlySpan<double> score, Span<double> partial, Span<double> direction) =>
        _frame.Kernel.Diffusion is not null ? Riemann(point, score, partial, direction)
        : _frame.Kernel.Order is { } order ? Kgm(order, point, score, partial, direction)
        : Langevin(score, partial, direction);

    /// <summary>|s|² + 2β·tr A</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double Langevin(ReadOnlySpan<double> score, Span<double> partial, Span<double> direction)
    {
        Span<double> s = _scratch.Row(0, _frame.Dimension);
        LinearMap.Apply(_frame.ScoreMap, score, s);
        LinearMap.ApplyTransposed(_frame.ScoreMap, s, direction);
        Vectors.Scale(2, direction);
        partial.Clear();
        return Vectors.Dot(s, s) + 2 * _frame.Kernel.Beta * _frame.Trace;
    }

    /// <summary>c₂ + 2c₁·s + c₀|s|² of the paper's appendix C.2, as a function of ρ, |a|², a·s and |s|².</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double Kgm(int order, ReadOnlySpan<double> point, ReadOnlySpan<double> score, Span<double> partial, Span<double> direction)
    {
        int d = _frame.Dimension, m = order - 1;
        Span<double> u = _scratch.Row(0, d), s = _scratch.Row(1, d), a = _scratch.Row(2, d);
        Vectors.Subtract(point, _frame.Center, a);
        LinearMap.Apply(_frame.PositionMap, a, u);
        LinearMap.Apply(_frame.ScoreMap, score, s);
        for (int k = 0; k < d; k++)
        {
            a[k] = _frame.Roots[k] * u[k];
        }

        double rho = 1 + Vectors.Dot(u, u), inverse = 1 / rho, growth = Power(rho, m), trace = _frame.Trace;
        double aa = Vectors.Dot(a, a), sa = Vectors.Dot(a, s), ss = Vectors.Dot(s, s), langevin = ss + 2 * _frame.Kernel.Beta * trace;
        double bySs = 1 + growth, bySa = 2 * m * growth * inverse, byAa = (m * m * growth - 1) * inverse * inverse;
        double byRho = inverse * (m * growth * langevin + (m - 1) * bySa * sa
            + inverse * (inverse * (m * m * (m - 2.0) * growth + 2) * aa - trace));
        for (int k = 0; k < d; k++)
        {
            u[k] = 2 * byRho * u[k] + _frame.Roots[k] * (bySa * s[k] + 2 * byAa * a[k]);
            s[k] = 2 * bySs * s[k] + bySa * a[k];
        }

        LinearMap.ApplyTransposed(_frame.PositionMap, u, partial);
        LinearMap.ApplyTransposed(_frame.ScoreMap, s, direction);
        return ss + growth * langevin + bySa * sa + byAa * aa + trace * inverse;
    }

    // The derivative of M is not on offer, so the partial is a central difference, at a small part of the kernel's length scale.
    private double Riemann(ReadOnlySpan<double> point, ReadOnlySpan<double> score, Span<double> partial, Span<double> direction)
    {
        int d = _frame.Dimension;
        Span<double> moved = _scratch.Row(0, d), scratch = _scratch.Span[(3 * d)..];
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
