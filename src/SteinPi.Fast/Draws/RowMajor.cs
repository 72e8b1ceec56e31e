using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace SteinPi;

/// <summary>Matrices as one run of rows: .NET's two kinds read so, and parts copied out.</summary>
internal static class RowMajor
{
    public static ReadOnlySpan<double> View(double[,] matrix, [CallerArgumentExpression(nameof(matrix))] string name = "")
    {
        ArgumentNullException.ThrowIfNull(matrix, name);
        ref byte first = ref MemoryMarshal.GetArrayDataReference(matrix);
        return MemoryMarshal.CreateReadOnlySpan(ref Unsafe.As<byte, double>(ref first), matrix.Length);
    }

    public static double[] Copy(double[][] rows, [CallerArgumentExpression(nameof(rows))] string name = "")
    {
        ArgumentNullException.ThrowIfNull(rows, name);
        int width = CommonLength(rows, name);
        double[] values = new double[checked(rows.Length * width)];
        for (int i = 0; i < rows.Length; i++)
        {
            rows[i].CopyTo(values, i * width);
        }

        return values;
    }

    /// <summary>The one length of some arrays, or 0 if there are none.</summary>
    public static int CommonLength(ReadOnlySpan<double[]> arrays, [CallerArgumentExpression(nameof(arrays))] string name = "")
    {
        for (int i = 0; i < arrays.Length; i++)
        {
            if (arrays[i] is null)
            {
                throw new ArgumentNullException(name, $"{name}[{i}] is null.");
            }

            if (arrays[i].Length != arrays[0].Length)
            {
                throw new ArgumentException($"{name}[{i}] has {arrays[i].Length} values, but {name}[0] has {arrays[0].Length}.", name);
            }
        }

        return arrays.IsEmpty ? 0 : arrays[0].Length;
    }

    /// <summary>Copies some rows.</summary>
    public static double[] Rows(ReadOnlyMemory<double> matrix, int width, IReadOnlyList<int> rows)
    {
        double[] taken = new double[checked(rows.Count * width)];
        for (int i = 0; i < rows.Count; i++)
        {
            matrix.Span.Slice(rows[i] * width, width).CopyTo(taken.AsSpan(i * width));
        }

        return taken;
    }

    /// <summary>Copies some columns of every row.</summary>
    public static double[] Columns(ReadOnlyMemory<double> matrix, int width, int[] columns)
    {
        ReadOnlySpan<double> cells = matrix.Span;
        double[] taken = new double[cells.Length / width * columns.Length];
        for (int i = 0; i < taken.Length; i++)
        {
            taken[i] = cells[(i / columns.Length * width) + columns[i % columns.Length]];
        }

        return taken;
    }
}
