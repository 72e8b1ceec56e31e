using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace SteinPi;

/// <summary>Reads .NET's two kinds of matrix as one run of rows.</summary>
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
}
