using System.Numerics;
using SteinPi.Numerics;

namespace SteinPi.Estimation;

/// <summary>The coordinate of which a quantity is a monotone function, if any, and whether it rises or falls with it.</summary>
internal readonly record struct Guide(int Coordinate, int Sign)
{
    public static Guide None => new(-1, 0);
}

/// <summary>
/// Finds from the draws alone which values are monotone transforms of one coordinate, as bounded parameters are. A few rows
/// suggest a match; <see cref="Quantity"/> confirms it on many.
/// </summary>
internal static class Guides
{
    private const int Comparisons = 64;

    // Rounding in a file may turn a comparison into a tie.
    private const int MostMismatches = 2;

    public static Block<Guide> Find(Context context, Table points, Table values, in Batches batches)
    {
        Block<Guide> guides = context.Arena.Take<Guide>(values.Width);
        using Arena.Scope scope = context.Arena.Open();
        Span<int> rows = stackalloc int[Comparisons + 1];
        for (int i = 0; i < rows.Length; i++)
        {
            rows[i] = batches.Rows[(int)((long)i * batches.Rows.Length / rows.Length)];
        }

        Span<ulong> signatures = context.Arena.Take<ulong>(points.Width);
        for (int j = 0; j < points.Width; j++)
        {
            signatures[j] = Signature(points.Column(j), rows, 1);
        }

        for (int k = 0, last = 0; k < values.Width; k++)
        {
            context.ThrowIfCancelled();
            (ulong rising, ulong falling) = (Signature(values.Column(k), rows, 1), Signature(values.Column(k), rows, -1));
            guides[k] = Guide.None;

            // Values usually follow the order of their coordinates, so the search goes on from the last match.
            for (int step = 0; step < points.Width && guides[k].Sign == 0 && (rising | falling) != 0; step++)
            {
                int j = (last + step) % points.Width;
                int sign = BitOperations.PopCount(signatures[j] ^ rising) <= MostMismatches ? 1
                    : BitOperations.PopCount(signatures[j] ^ falling) <= MostMismatches ? -1 : 0;
                if (sign != 0 && IsMonotone(points.Column(j), values.Column(k), rows, sign))
                {
                    (guides[k], last) = (new(j, sign), j);
                }
            }
        }

        return guides;
    }

    /// <summary>For each coordinate, a value that equals it in every row, or −1.</summary>
    public static Block<int> FindCopies(Context context, Table points, Table values, ReadOnlySpan<Guide> guides, in Batches batches)
    {
        Block<int> copies = context.Arena.Take<int>(points.Width);
        copies.Span.Fill(-1);
        for (int k = guides.Length - 1; k >= 0; k--)
        {
            if (guides[k].Sign > 0)
            {
                copies[guides[k].Coordinate] = k;
            }
        }

        foreach (int row in batches.Rows.Span)
        {
            context.ThrowIfCancelled();
            ReadOnlySpan<double> point = points.Row(row), value = values.Row(row);
            for (int j = 0; j < point.Length; j++)
            {
                if (copies[j] >= 0 && value[copies[j]] != point[j])
                {
                    copies[j] = -1;
                }
            }
        }

        return copies;
    }

    private static ulong Signature(Column column, ReadOnlySpan<int> rows, int sign)
    {
        ulong signature = 0;
        for (int i = 0; i < Comparisons; i++)
        {
            signature |= sign * column[rows[i]] < sign * column[rows[i + 1]] ? 1UL << i : 0;
        }

        return signature;
    }

    private static bool IsMonotone(Column coordinate, Column value, ReadOnlySpan<int> rows, int sign)
    {
        Span<double> x = stackalloc double[rows.Length], y = stackalloc double[rows.Length];
        coordinate.Gather(rows, x, new(0, sign));
        value.Gather(rows, y, Scaling.None);
        x.Sort(y);
        for (int i = 1; i < x.Length; i++)
        {
            if (x[i] > x[i - 1] && !(y[i] >= y[i - 1]))
            {
                return false;
            }
        }

        return true;
    }
}
