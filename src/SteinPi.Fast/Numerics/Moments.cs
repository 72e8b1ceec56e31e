using System.Runtime.CompilerServices;

namespace SteinPi.Numerics;

/// <summary>Column moments of a row-major n × d matrix. The rows are summed in a fixed number of parts, whatever the threads.</summary>
internal static class Moments
{
    private const int FewestRowsInPart = 4096;
    private const int MostPartialSums = 1 << 20;

    private enum Kind
    {
        Deviation,
        AbsoluteDeviation,
        Product,
    }

    /// <summary>The mean of each column; exact for a constant one.</summary>
    public static Block<double> Mean(Context context, ReadOnlySpan<double> rows, int d)
    {
        Block<double> mean = SumAbout(context, rows, rows[..d], Kind.Deviation);
        Vectors.Scale((double)d / rows.Length, mean);
        Vectors.AddScaled(1, rows[..d], mean);
        return mean;
    }

    public static Block<double> MeanAbsoluteDeviation(Context context, ReadOnlySpan<double> rows, ReadOnlySpan<double> mean)
    {
        Block<double> deviation = SumAbout(context, rows, mean, Kind.AbsoluteDeviation);
        Vectors.Scale((double)mean.Length / rows.Length, deviation);
        return deviation;
    }

    /// <summary>The d × d covariance, with divisor n − 1; zero for one row.</summary>
    public static Block<double> Covariance(Context context, ReadOnlySpan<double> rows, ReadOnlySpan<double> mean)
    {
        Block<double> covariance = SumAbout(context, rows, mean, Kind.Product);
        Vectors.Scale(1.0 / Math.Max(rows.Length / mean.Length - 1, 1), covariance);
        return covariance;
    }

    private static Block<double> SumAbout(Context context, ReadOnlySpan<double> rows, ReadOnlySpan<double> origin, Kind kind)
    {
        int d = origin.Length;
        Block<double> total = context.Arena.TakeZeroed<double>(kind == Kind.Product ? (long)d * d : d);
        using Arena.Scope scope = context.Arena.Open();

        // A part holds its sums, then one row of scratch, then padding that keeps threads off each other's cache lines.
        int stride = total.Length + d + 16;
        int parts = Math.Max(1, Math.Min(rows.Length / d / FewestRowsInPart, MostPartialSums / stride));
        Block<double> partial = context.Arena.TakeZeroed<double>((long)parts * stride);
        context.Team.For(parts, new SumPart { Rows = rows, Origin = origin, Kind = kind, Partial = partial, Parts = parts });
        for (int part = 0; part < parts; part++)
        {
            Vectors.AddScaled(1, partial.Slice(part * stride, total.Length), total);
        }

        return total;
    }

    private ref struct SumPart : IJob
    {
        public ReadOnlySpan<double> Rows;
        public ReadOnlySpan<double> Origin;
        public Kind Kind;
        public Block<double> Partial;
        public int Parts;

        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        public readonly void Run(int task, int seat)
        {
            int d = Origin.Length;
            long n = Rows.Length / d;
            Span<double> sums = Partial.Row(task, Partial.Length / Parts);
            Span<double> deviation = sums.Slice(Kind == Kind.Product ? d * d : d, d);
            for (int row = (int)(n * task / Parts), end = (int)(n * (task + 1) / Parts); row < end; row++)
            {
                Vectors.Subtract(Rows.Slice(row * d, d), Origin, deviation);
                for (int k = 0; k < d; k++)
                {
                    if (Kind == Kind.Product)
                    {
                        Vectors.AddScaled(deviation[k], deviation, sums[(k * d)..]);
                    }
                    else
                    {
                        sums[k] += Kind == Kind.Deviation ? deviation[k] : Math.Abs(deviation[k]);
                    }
                }
            }
        }
    }
}
