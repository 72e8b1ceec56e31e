using System.Runtime.CompilerServices;
using SteinPi.Numerics;
using SteinPi.Targets;

namespace SteinPi.AutoDiff;

/// <summary>Moves points into a routine's slots, and results out of them.</summary>
/// <param name="slots">The first slot.</param>
/// <param name="lanes">The numbers in each slot.</param>
/// <param name="count">The points, which may be fewer.</param>
internal readonly unsafe struct Transfer(double* slots, int lanes, int count)
{
    /// <summary>Idle lanes repeat the last point, since whatever they held might be slow to compute with.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Load(Batch points, int firstSlot, int length)
    {
        double* first = slots + (firstSlot * lanes);
        if (points.IsInLanes && points.Stride == lanes && count == lanes)
        {
            new Span<double>(points.Start, length * lanes).CopyTo(new(first, length * lanes));
            return;
        }

        for (int lane = 0; lane < lanes && length > 0; lane++)
        {
            double* from = points.From(Math.Min(lane, count - 1)).Start, to = first + lane;
            for (nint k = 0, stride = points.Stride, step = lanes; k < length; k++, from += stride, to += step)
            {
                *to = *from;
            }
        }
    }

    /// <summary>Returns a bit for each point that has a result that is not finite.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public uint Store(SimdWidth width, ReadOnlySpan<Symbol> results, Batch destination)
    {
        var store = new Storing(slots, lanes, count, results, destination);
        Simd.Run<Storing, double>(Wide.Narrow(width, lanes), ref store);
        return store.NonFinite & ((1u << count) - 1);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public uint NonZero(Symbol result)
    {
        uint found = 0;
        for (int lane = 0; lane < count && result.Factor != 0; lane++)
        {
            found |= slots[(result.Vertex * lanes) + lane] != 0 ? 1u << lane : 0;
        }

        return found;
    }

    private ref struct Storing(double* slots, int lanes, int count, ReadOnlySpan<Symbol> results, Batch destination) : ISimdLoop<double>
    {
        private readonly ReadOnlySpan<Symbol> _results = results;

        public uint NonFinite { get; private set; }

        [MethodImpl(MethodImplOptions.NoInlining | MethodImplOptions.AggressiveOptimization)]
        public void Run<V>()
            where V : struct, ISimd<V, double>
        {
            for (int first = 0; first < count; first += V.Count)
            {
                V zeros = default;
                bool isWhole = destination.IsInLanes && first + V.Count <= count;
                double* to = destination.From(first).Start;
                foreach (Symbol result in _results)
                {
                    V value = V.Load(slots + first + (result.Vertex * lanes)) * result.Factor;
                    zeros |= value - value;
                    if (isWhole)
                    {
                        V.Store(value, to);
                        to += destination.Stride;
                    }
                }

                NonFinite |= (uint)(~V.LessOrEqualMask(zeros, default) & ((1UL << V.Count) - 1)) << first;
                for (int lane = first; !isWhole && lane < Math.Min(first + V.Count, count); lane++)
                {
                    double* from = slots + lane;
                    (nint step, nint stride) = (lanes, destination.Stride);
                    to = destination.From(lane).Start;
                    foreach (Symbol result in _results)
                    {
                        *to = result.Factor * from[result.Vertex * step];
                        to += stride;
                    }
                }
            }
        }
    }
}
