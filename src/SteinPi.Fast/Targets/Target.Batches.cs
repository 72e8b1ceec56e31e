using System.Buffers;
using System.Runtime.CompilerServices;
using SteinPi.Numerics;
using SteinPi.Targets;

namespace SteinPi;

// Many points in one call. A batch has at most Wide.MostLanes of them, and all are finite.
public abstract unsafe partial class Target
{
    private bool _takesBatches;

    /// <summary>Why a model that could have run in SIMD lanes does not. It completes the words "because".</summary>
    internal virtual string? Obstacle => null;

    /// <summary>Whether even a lone point is replayed from a trace.</summary>
    internal virtual bool ReplaysOnePoint => false;

    /// <summary>Evaluates log p and its gradient at many points, if this target can do that faster than one at a time.</summary>
    /// <param name="points">A row of d unconstrained coordinates for each point.</param>
    /// <param name="logDensities">Receives log p at each.</param>
    /// <param name="scores">Receives a row of ∇log p for each.</param>
    /// <returns>False, as by default, to have <see cref="LogDensity"/> called for each point.</returns>
    /// <remarks>Chains then run in groups of up to 16, and each group asks for its next points in one call.</remarks>
    public virtual bool TryLogDensities(ReadOnlySpan<double> points, Span<double> logDensities, Span<double> scores) => false;

    /// <summary>The target as one call will use it, which lasts until that call ends.</summary>
    /// <param name="context">The call.</param>
    /// <param name="near">A point like those to come, or empty if none is known.</param>
    internal virtual Target Prepare(Context context, ReadOnlySpan<double> near)
    {
        Review(context, near);
        return this;
    }

    /// <summary>Lets a prepared target adapt to where the points are now. Call it between parallel loops.</summary>
    internal virtual void Review(Context context, ReadOnlySpan<double> near)
    {
        if (!_takesBatches && !near.IsEmpty)
        {
            using Arena.Scope scope = context.Arena.Open();
            _takesBatches = TryLogDensities(near[..Dimension], context.Arena.Take<double>(1), context.Arena.Take<double>(Dimension));
        }
    }

    /// <summary>How many of so many points to put in each batch. Whether that is more than 1 does not depend on the threads.</summary>
    internal virtual int BatchSize(int points, int threads) => _takesBatches ? Math.Min(points, Wide.MostAt(Simd.Widest)) : 1;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    internal virtual void LogDensities(int count, Batch points, double* logDensities, Batch scores)
    {
        int d = Dimension;
        using var memory = new Rented(2 * count * d);
        Span<double> rows = memory.Span[..(count * d)], slopes = memory.Span[(count * d)..];
        for (int i = 0; i < count; i++)
        {
            points.Read(i, rows.Slice(i * d, d));
        }

        bool isDone = _takesBatches && TryLogDensities(rows, new(logDensities, count), slopes);
        for (int i = 0; i < count; i++)
        {
            logDensities[i] = isDone ? logDensities[i] : LogDensity(rows.Slice(i * d, d), slopes.Slice(i * d, d));
            scores.Write(i, slopes.Slice(i * d, d));
        }
    }

    /// <summary>Returns a bit for each point at which there is a finite product.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    internal virtual uint HessianProducts(int count, Batch points, Batch directions, Batch products)
    {
        int d = Dimension;
        using var memory = new Rented(3 * d);
        Span<double> point = memory.Span[..d], direction = memory.Span.Slice(d, d), product = memory.Span[(2 * d)..];
        uint found = 0;
        for (int i = 0; i < count; i++)
        {
            points.Read(i, point);
            directions.Read(i, direction);
            if (TryHessianVectorProduct(point, direction, product) && Vectors.IndexOfNonFinite(product) < 0)
            {
                products.Write(i, product);
                found |= 1u << i;
            }
        }

        return found;
    }

    /// <summary>Writes a row for each row of points: the values of <see cref="Names"/>, or else of <see cref="KeptNames"/>.</summary>
    internal virtual void Constrain(int count, ReadOnlySpan<double> points, Span<double> values, bool isKept)
    {
        (int d, int width) = (Dimension, values.Length / count);
        for (int i = 0; i < count; i++)
        {
            if (isKept)
            {
                Keep(points.Slice(i * d, d), values.Slice(i * width, width));
            }
            else
            {
                Constrain(points.Slice(i * d, d), values.Slice(i * width, width));
            }
        }
    }
}

/// <summary>Scratch memory for code that has no arena.</summary>
internal readonly ref struct Rented(int length)
{
    private readonly double[] _array = ArrayPool<double>.Shared.Rent(length);

    public Span<double> Span => _array.AsSpan(0, length);

    public void Dispose() => ArrayPool<double>.Shared.Return(_array);
}
