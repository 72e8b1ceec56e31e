using System.Runtime.CompilerServices;
using SteinPi.Kernels;
using SteinPi.Numerics;
using SteinPi.Targets;

namespace SteinPi.Sampling;

/// <summary>Evaluates log π and its gradient. One for each thread.</summary>
internal struct InvariantDensity
{
    public readonly Metric Metric;

    private readonly Target _target;
    private readonly Invariant _invariant;
    private readonly KernelDiagonal _diagonal;
    private readonly HessianProduct _hessian;
    private readonly Block<double> _gradient, _partial, _direction, _product;

    public InvariantDensity(in Dynamics dynamics, Block<double> scratch)
    {
        int d = dynamics.Target.Dimension;
        (_target, _invariant, Metric) = (dynamics.Target, dynamics.Invariant, dynamics.Metric);
        (_gradient, _direction, _product) = (scratch.Slice(0, d), scratch.Slice(d, d), scratch.Slice(2 * d, d));
        _partial = scratch.Slice(3 * d, d);
        _hessian = new(scratch.Slice(4 * d, d), _target, dynamics.Frame.PositionMap);
        _diagonal = new(scratch.Slice(5 * d, scratch.Length - 5 * d), dynamics.Frame);
    }

    /// <summary>The evaluations so far. A Hessian-vector product counts two.</summary>
    public long Gradients { get; private set; }

    public static int ScratchLength(SteinKernel kernel, int d) => 5 * d + KernelDiagonal.ScratchLength(kernel, d);

    /// <summary>Completes a state from its point. Returns false if anything in it is not finite.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public bool TryEvaluate(ref State state)
    {
        if (!IsFinite(state.Point))
        {
            return false;
        }

        Gradients++;
        if (!double.IsFinite(state.LogDensity = _target.LogDensity(state.Point, state.Score)))
        {
            return false;
        }

        state.LogTilt = _invariant switch
        {
            Invariant.Pi => TiltByKernel(state),
            Invariant.Power => TiltByPower(state),
            _ => 0,
        };
        Span<double> gradient = _invariant == Invariant.P ? state.Score : _gradient;
        state.LogJacobian = 0;
        if (!Metric.Decentering.IsIdentity)
        {
            gradient.CopyTo(_gradient);
            state.LogJacobian = Metric.Decentering.PullBack(state.Point, gradient = _gradient);
        }

        Metric.Drift(gradient, state.Drift);
        return double.IsFinite(state.LogTilt + state.LogJacobian) && IsFinite(state.Drift);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static bool IsFinite(ReadOnlySpan<double> vector) => double.IsFinite(Vectors.Dot(vector, vector));

    /// <summary>½·log k(x, x), with ∇log π = s + ∇k/2k.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double TiltByKernel(in State state)
    {
        double diagonal = _diagonal.Evaluate(state.Point, state.Score, _partial, _direction);
        if (!double.IsFinite(diagonal))
        {
            return double.NaN;
        }

        // Any drift that depends on the point alone keeps the chain exact, so a product that failed is simply left out.
        bool isExact = _hessian.Multiply(state.Point, state.Score, _direction, _product);
        Gradients += isExact ? 2 : 1;
        if (isExact || IsFinite(_product))
        {
            Vectors.AddScaled(1, _product, _partial);
        }

        state.Score.Span.CopyTo(_gradient);
        Vectors.AddScaled(0.5 / diagonal, _partial, _gradient);
        return 0.5 * Math.Log(diagonal);
    }

    private readonly double TiltByPower(in State state)
    {
        double d = _gradient.Length;
        state.Score.Span.CopyTo(_gradient);
        Vectors.Scale(d / (d + 1), _gradient);
        return -state.LogDensity / (d + 1);
    }
}
