using System.Numerics;
using System.Runtime.Intrinsics;
using MathNet.Numerics.LinearAlgebra;
using SteinPi.Numerics;
using Oracle = MathNet.Numerics.LinearAlgebra.Matrix<double>;

namespace SteinPi.Tests;

/// <summary>A context, and the way to and from Math.NET's matrices, which are the oracle.</summary>
internal sealed class DenseRig<T> : IDisposable
    where T : unmanaged, IFloatingPointIeee754<T>
{
    private readonly Random _random = new(1);

    public DenseRig(string blas, SimdWidth width, int threads = 2)
    {
        Assert.SkipWhen(width > SimdWidth.Bits128 && !Vector128.IsHardwareAccelerated, "wide vectors are slow to emulate with scalars");
        Context = new Context { BlasChoice = blas, Width = width };
        Context.Begin(threads);

        // Scratch memory arrives with arbitrary contents.
        using Arena.Scope scope = Context.Arena.Open();
        Context.Arena.Take<T>(1 << 19).Span.Fill(T.NaN);
    }

    public static double Tolerance => typeof(T) == typeof(double) ? 1e-13 : 2e-5;

    public Context Context { get; }

    public static T Of(double value) => T.CreateChecked(value);

    public static double[] Read(ReadOnlySpan<T> values) => [.. values.ToArray().Select(double.CreateChecked)];

    /// <summary>Checks a result, and that the NaNs around it and above a triangle are still there.</summary>
    public static unsafe void AssertHolds(Oracle expected, Numerics.Matrix<T> actual, bool lowerOnly = false)
    {
        double tolerance = Tolerance * expected.Enumerate().Select(Math.Abs).DefaultIfEmpty().Max();
        for (int j = -1; j <= actual.Columns; j++)
        {
            for (int i = -1; i <= actual.Rows; i++)
            {
                double value = double.CreateChecked(actual.Pointer[i + j * actual.Stride]);
                bool inside = j >= 0 && j < actual.Columns && i >= (lowerOnly ? j : 0) && i < actual.Rows;
                if (inside ? !(Math.Abs(value - expected[i, j]) <= tolerance) : !T.IsPositive(Of(value)) || !double.IsNaN(value))
                {
                    Assert.Fail($"({i}, {j}) of {actual.Rows} rows is {value}, not {(inside ? expected[i, j] : double.NaN)}");
                }
            }
        }
    }

    /// <summary>Values that single precision holds exactly.</summary>
    public Oracle Random(int rows, int columns) => CreateMatrix.Dense<double>(rows, columns, (_, _) => _random.Next(-512, 513) / 512.0);

    public Oracle PositiveDefinite(int n)
    {
        Oracle random = Random(n, n);
        return random + random.Transpose() + Math.Ceiling(4 * Math.Sqrt(n)) * CreateMatrix.DenseIdentity<double>(n);
    }

    public Oracle Triangle(int n) => PositiveDefinite(n).LowerTriangle();

    /// <summary>Copies a matrix to an unaligned place amid NaNs.</summary>
    public Numerics.Matrix<T> Place(Oracle source, bool lowerOnly = false)
    {
        var frame = Numerics.Matrix<T>.Take(Context.Arena, source.RowCount + 2, source.ColumnCount + 2);
        for (int j = 0; j < frame.Columns; j++)
        {
            frame.Column(j).Fill(T.Abs(T.NaN));
        }

        Numerics.Matrix<T> matrix = frame.Slice(1, 1, source.RowCount, source.ColumnCount);
        for (int j = 0; j < matrix.Columns; j++)
        {
            for (int i = lowerOnly ? j : 0; i < matrix.Rows; i++)
            {
                matrix[i, j] = Of(source.At(i, j));
            }
        }

        return matrix;
    }

    public Operand<T> PlaceOperand(Oracle source, bool transposed) => transposed ? Place(source.Transpose()).Transposed : Place(source);

    public void Dispose() => Context.Dispose();
}
