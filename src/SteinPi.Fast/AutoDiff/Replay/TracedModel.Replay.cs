using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using SteinPi.Numerics;
using SteinPi.Targets;

namespace SteinPi.AutoDiff;

// The evaluations: lanes first, and then the tape for any point that they could not settle.
internal sealed unsafe partial class TracedModel
{
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override double LogDensity(ReadOnlySpan<double> point, Span<double> score)
    {
        if (!Pays(Product.Gradient, 1))
        {
            return Model.LogDensity(point, score);
        }

        double logDensity;
        fixed (double* x = point[.._d], slopes = score[.._d])
        {
            LogDensities(1, Batch.Rows(x, _d), &logDensity, Batch.Rows(slopes, _d));
        }

        return logDensity;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override bool TryHessianVectorProduct(ReadOnlySpan<double> point, ReadOnlySpan<double> direction, Span<double> product)
    {
        // The few products that the search for a start needs would not repay compiling them.
        if (!_isReviewed || !Pays(Product.Hessian, 1))
        {
            return Model.TryHessianVectorProduct(point, direction, product);
        }

        fixed (double* x = point[.._d], v = direction[.._d], result = product[.._d])
        {
            return HessianProducts(1, Batch.Rows(x, _d), Batch.Rows(v, _d), Batch.Rows(result, _d)) != 0;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    internal override void LogDensities(int count, Batch points, double* logDensities, Batch scores)
    {
        Faults faults = Replay(Product.Gradient, count, points, default, scores, logDensities);
        for (uint left = faults.Guards | faults.Results; left != 0; left &= left - 1)
        {
            int i = BitOperations.TrailingZeroCount(left);
            Model.LogDensities(1, points.From(i), logDensities + i, scores.From(i));
            NoteMiss(points.From(i), isGuard: (faults.Guards >> i & 1) != 0, isFinite: double.IsFinite(logDensities[i]));
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    internal override uint HessianProducts(int count, Batch points, Batch directions, Batch products)
    {
        Faults faults = Replay(Product.Hessian, count, points, directions, products, null);
        uint found = (1u << count) - 1;
        for (uint left = faults.Guards | faults.Results; left != 0; left &= left - 1)
        {
            int i = BitOperations.TrailingZeroCount(left);
            bool isFound = Model.HessianProducts(1, points.From(i), directions.From(i), products.From(i)) != 0;
            found ^= isFound ? 0 : 1u << i;
            NoteMiss(points.From(i), isGuard: (faults.Guards >> i & 1) != 0, isFound);
        }

        return found;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    internal override void Constrain(int count, ReadOnlySpan<double> points, Span<double> values, bool isKept)
    {
        int width = values.Length / count;
        Faults faults;
        fixed (double* x = points, rows = values)
        {
            faults = Replay(isKept ? Product.Kept : Product.Values, count, Batch.Rows(x, _d), default, Batch.Rows(rows, width), null);
        }

        for (uint left = faults.Guards | faults.Results; left != 0; left &= left - 1)
        {
            int i = BitOperations.TrailingZeroCount(left);
            Model.Constrain(1, points.Slice(i * _d, _d), values.Slice(i * width, width), isKept);
        }
    }

    private void NoteMiss(Batch point, bool isGuard, bool isFinite)
    {
        // No trace would do better at a point that the tape rejects too.
        Interlocked.Add(ref _misses, isGuard || isFinite ? 1 : 0);
        Interlocked.Add(ref _badSlopes, !isGuard && isFinite ? 1 : 0);
        if (isGuard && !_hasMissed && !Interlocked.Exchange(ref _hasMissed, true))
        {
            point.Read(0, MissedPoint);
        }
    }

    private int LanesOf(Routine routine) =>
        Math.Min(Wide.MostAt(_width), 1 << BitOperations.Log2((ulong)(MostSlotBytes / sizeof(double) / routine.Slots)));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Faults Replay(Product product, int count, Batch points, Batch directions, Batch results, double* logDensities) =>
        IsReady(product) ? Replay(_routines[(int)product], count, points, directions, results, logDensities) : new((1u << count) - 1, 0);

    /// <summary>The slots are this thread's tape's, which is idle meanwhile.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private Faults Replay(Routine routine, int count, Batch points, Batch directions, Batch results, double* logDensities)
    {
        int lanes = Math.Min(Wide.For(count), LanesOf(routine));
        using Tape tape = Tape.Enter();
        tape.Reset([]);
        tape.Allocate(routine.Slots * lanes);
        Faults faults = default;
        for (int first = 0; first < count; first += lanes)
        {
            var transfer = new Transfer(tape.Values, lanes, Math.Min(lanes, count - first));
            transfer.Load(points.From(first), Routine.FirstInput, _d);
            transfer.Load(directions.From(first), Routine.FirstInput + _d, directions.Start is null ? 0 : _d);
            routine.Run(_width, lanes, tape.Values);

            ReadOnlySpan<Symbol> all = CollectionsMarshal.AsSpan(routine.Results);
            uint bad = transfer.Store(_width, all[..^(logDensities is null ? 1 : 2)], results.From(first));
            bad |= logDensities is null ? 0 : transfer.Store(_width, all[^2..^1], Batch.Lanes(logDensities + first, lanes));
            faults = new(faults.Guards | (transfer.NonZero(all[^1]) << first), faults.Results | (bad << first));
        }

        return faults;
    }

    /// <summary>A bit for each point that failed a guard, and for each with a result that is not finite.</summary>
    private readonly record struct Faults(uint Guards, uint Results);
}
