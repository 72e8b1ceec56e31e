using System.Runtime.CompilerServices;
using SteinPi.Kernels;
using SteinPi.Numerics;
using SteinPi.Targets;

namespace SteinPi.Sampling;

/// <summary>Turns log p and its score into log π and its gradient, in each lane. One for each thread.</summary>
internal unsafe struct InvariantDensity
{
    private readonly Target _target;
    private readonly Invariant _invariant;
    private readonly KernelDiagonal _diagonal;
    private readonly Block<double> _whitening;
    private readonly LaneMap _map;
    private readonly int _d;
    private readonly double* _gradient, _partial, _direction, _product, _moved, _slopes, _steps;

    public InvariantDensity(in Dynamics dynamics, LaneMap map, ref Dealer memory)
    {
        (_target, _invariant, _whitening, _map, _d) =
            (dynamics.Target, dynamics.Invariant, dynamics.Frame.PositionMap, map, dynamics.Metric.Dimension);
        int length = _invariant == Invariant.P ? 0 : _d * map.Lanes;
        _gradient = memory.Next(length);
        _partial = memory.Next(length);
        _direction = memory.Next(length);
        _product = memory.Next(length);
        _moved = memory.Next(length);
        _slopes = memory.Next(length);
        _steps = memory.Next(2 * map.Lanes);
        _diagonal = new(memory.Take(DiagonalLength(dynamics, map.Lanes)), dynamics.Frame, map);
    }

    /// <summary>What the Hessian-vector products have cost so far: two gradients for an exact one, and one for a difference.</summary>
    public long Gradients { get; private set; }

    public static long MemoryLength(in Dynamics dynamics, int lanes) => Simd.Pad(DiagonalLength(dynamics, lanes)) + Simd.Pad(2 * lanes)
        + (dynamics.Invariant == Invariant.P ? 0 : 6L * Simd.Pad(dynamics.Metric.Dimension * lanes));

    /// <summary>
    /// Writes log π − log p for each lane, and returns ∇log π, which lasts until the next call. Only so many lanes are in use.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double* Tilt<V>(int count, double* points, double* scores, double* logDensities, double* logTilts)
        where V : struct, ISimd<V, double> => _invariant switch
        {
            Invariant.Pi => TiltByKernel<V>(count, points, scores, logTilts),
            Invariant.Power => TiltByPower(scores, logDensities, logTilts),
            _ => scores,
        };

    private static int DiagonalLength(in Dynamics dynamics, int lanes) =>
        dynamics.Invariant == Invariant.Pi ? KernelDiagonal.ScratchLength(dynamics.Frame.Kernel, dynamics.Metric.Dimension, lanes) : 0;

    /// <summary>½·log k(x, x), with ∇log π = s + ∇k/2k.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double* TiltByKernel<V>(int count, double* points, double* scores, double* logTilts)
        where V : struct, ISimd<V, double>
    {
        (nint lanes, nint length) = (_map.Lanes, _map.Lanes * _d);
        _diagonal.Evaluate<V>(points, scores, _partial, _direction, logTilts);
        for (int lane = 0; lane < count; lane++)
        {
            // Such a point will be rejected, and the target must not be given a direction that is not finite.
            for (nint i = lane; !double.IsFinite(logTilts[lane]) && i < length; i += lanes)
            {
                _direction[i] = 0;
            }
        }

        MultiplyHessians(count, points, scores);
        for (nint lane = 0; lane < lanes; lane += V.Count)
        {
            V diagonal = V.Load(logTilts + lane), factor = 0.5 / diagonal;
            V.Store(0.5 * SimdMath.Log(diagonal), logTilts + lane);
            for (nint i = lane; i < length; i += lanes)
            {
                V.Store(V.MultiplyAdd(factor, V.Load(_partial + i) + V.Load(_product + i), V.Load(scores + i)), _gradient + i);
            }
        }

        return _gradient;
    }

    /// <summary>Any drift that depends on the point alone keeps the chain exact, so a product that failed is simply left out.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void MultiplyHessians(int count, double* points, double* scores)
    {
        int lanes = _map.Lanes;
        if (lanes == 1)
        {
            var product = new Span<double>(_product, _d);
            bool isExact = new HessianProduct(new Block<double>(_moved, _d), _target, _whitening)
                .Multiply(new(points, _d), new(scores, _d), new(_direction, _d), product);
            Gradients += isExact ? 2 : 1;
            product[..(isExact || Vectors.IndexOfNonFinite(product) < 0 ? 0 : _d)].Clear();
            return;
        }

        uint exact =
            _target.HessianProducts(count, Batch.Lanes(points, lanes), Batch.Lanes(_direction, lanes), Batch.Lanes(_product, lanes));
        Gradients += count + System.Numerics.BitOperations.PopCount(exact);
        if (exact != (1u << count) - 1)
        {
            TakeDifferences(count, exact, points, scores);
        }
    }

    /// <summary>As <see cref="HessianProduct"/> does, in one batch, for the lanes that have no exact product.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private readonly void TakeDifferences(int count, uint exact, double* points, double* scores)
    {
        (int lanes, nint length) = (_map.Lanes, _map.Lanes * _d);
        _map.Apply(_whitening, _direction, _moved);
        for (int lane = 0; lane < count; lane++)
        {
            double squares = 0;
            for (nint i = lane; i < length; i += lanes)
            {
                squares += _moved[i] * _moved[i];
            }

            double step = _steps[lane] = double.IsNormal(squares) ? HessianProduct.StepLength / Math.Sqrt(squares) : 0;
            for (nint i = lane; i < length; i += lanes)
            {
                _moved[i] = points[i] + (step * _direction[i]);
            }
        }

        _target.LogDensities(count, Batch.Lanes(_moved, lanes), _steps + lanes, Batch.Lanes(_slopes, lanes));
        for (int lane = 0; lane < count; lane++)
        {
            double inverse = double.IsFinite(_steps[lanes + lane]) ? 1 / _steps[lane] : double.NaN;
            for (nint i = lane; (exact >> lane & 1) == 0 && i < length; i += lanes)
            {
                _product[i] = (_slopes[i] - scores[i]) * inverse is var slope && double.IsFinite(slope) ? slope : 0;
            }
        }
    }

    private readonly double* TiltByPower(double* scores, double* logDensities, double* logTilts)
    {
        var gradient = new Span<double>(_gradient, _d * _map.Lanes);
        new Span<double>(scores, gradient.Length).CopyTo(gradient);
        Vectors.Scale(_d / (_d + 1.0), gradient);
        for (int lane = 0; lane < _map.Lanes; lane++)
        {
            logTilts[lane] = -logDensities[lane] / (_d + 1.0);
        }

        return _gradient;
    }
}
