using System.Runtime.CompilerServices;
using SteinPi.Kernels;
using SteinPi.Numerics;
using SteinPi.Targets;

namespace SteinPi.Sampling;

/// <summary>Evaluates log π and its gradient. One for each thread.</summary>
internal readonly struct InvariantDensity
{
    private readonly Target _target;
    private readonly Invariant _invariant;
    private readonly KernelDiagonal _diagonal;
    private readonly HessianProduct _hessian;
    private readonly Block<double> _gradient, _direction, _product;

    public InvariantDensity(in Dynamics dynamics, Block<double> scratch)
    {
        int d = dynamics.Target.Dimension;
        (_target, _invariant, Axes) = (dynamics.Target, dynamics.Invariant, dynamics.Axes);
        (_gradient, _direction, _product) = (scratch.Slice(0, d), scratch.Slice(d, d), scratch.Slice(2 * d, d));
        _hessian = new(scratch.Slice(3 * d, d), _target, dynamics.Frame.PositionMap);
        _diagonal = new(scratch.Slice(4 * d, scratch.Length - 4 * d), dynamics.Frame);
    }

    /// <inheritdoc cref="Dynamics.Axes"/>
    public Block<double> Axes { get; }

    public static int ScratchLength(SteinKernel kernel, int d) => 4 * d + KernelDiagonal.ScratchLength(kernel, d);

    /// <summary>Completes a state from its point. Returns false if anything in it is not finite.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public bool TryEvaluate(ref State state)
    {
        if (Vectors.IndexOfNonFinite(state.Point) >= 0
            || !double.IsFinite(state.LogDensity = _target.LogDensity(state.Point, state.Score))
            || Vectors.IndexOfNonFinite(state.Score) >= 0)
        {
            return false;
        }

        state.LogTilt = _invariant switch
        {
            Invariant.Pi => TiltByKernel(state),
            Invariant.Power => TiltByPower(state),
            _ => 0,
        };
        SmallMatrix.Multiply(Axes, _invariant == Invariant.P ? state.Score : _gradient, state.Drift);
        return double.IsFinite(state.LogTilt + Vectors.Dot(state.Drift, state.Drift));
    }

    /// <summary>½·log k(x, x), with ∇log π = s + ∇k/2k.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double TiltByKernel(in State state)
    {
        double diagonal = _diagonal.Evaluate(state.Point, state.Score, _gradient, _direction);
        if (!double.IsFinite(diagonal))
        {
            return double.NaN;
        }

        // Any drift that depends on the point alone keeps the chain exact, so a product that failed is simply left out.
        if (_hessian.Multiply(state.Point, state.Score, _direction, _product) || Vectors.IndexOfNonFinite(_product) < 0)
        {
            Vectors.AddScaled(1, _product, _gradient);
        }

        Vectors.Scale(0.5 / diagonal, _gradient);
        Vectors.AddScaled(1, state.Score, _gradient);
        return 0.5 * Math.Log(diagonal);
    }

    private double TiltByPower(in State state)
    {
        double d = _gradient.Length;
        state.Score.Span.CopyTo(_gradient);
        Vectors.Scale(d / (d + 1), _gradient);
        return -state.LogDensity / (d + 1);
    }
}
