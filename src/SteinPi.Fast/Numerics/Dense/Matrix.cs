using System.Diagnostics.CodeAnalysis;
using System.Runtime.CompilerServices;

namespace SteinPi.Numerics;

/// <summary>A column-major view of memory that does not move, such as an <see cref="Arena"/>'s.</summary>
internal readonly unsafe struct Matrix<T>(T* pointer, int rows, int columns, int stride)
    where T : unmanaged
{
    public T* Pointer => pointer;

    public int Rows => rows;

    public int Columns => columns;

    /// <summary>The distance between the starts of two columns, in elements.</summary>
    public int Stride => stride;

    public Operand<T> Transposed => new(this, isTransposed: true);

    public ref T this[int row, int column]
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get
        {
            if ((uint)row >= (uint)rows || (uint)column >= (uint)columns)
            {
                ThrowOutOfRange();
            }

            return ref pointer[row + (nint)column * stride];
        }
    }

    public static implicit operator Operand<T>(Matrix<T> matrix) => new(matrix, isTransposed: false);

    /// <summary>Takes a matrix whose columns start on cache lines. Its contents are arbitrary.</summary>
    public static Matrix<T> Take(Arena arena, int rows, int columns)
    {
        // An odd number of lines to a column spreads a row over all the sets of the cache.
        int line = 64 / sizeof(T), stride = (((rows + line - 1) / line) | 1) * line;
        return new(arena.Take<T>((long)stride * columns).Pointer, rows, columns, stride);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Span<T> Column(int column) => new(Slice(0, column, rows, 1).Pointer, rows);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Matrix<T> Slice(int row, int column, int rowCount, int columnCount)
    {
        if ((ulong)(uint)row + (uint)rowCount > (uint)rows || (ulong)(uint)column + (uint)columnCount > (uint)columns)
        {
            ThrowOutOfRange();
        }

        return new(pointer + row + (nint)column * stride, rowCount, columnCount, stride);
    }

    /// <summary>The square block on the diagonal that starts at <paramref name="start"/>.</summary>
    public Matrix<T> Square(int start, int size) => Slice(start, start, size, size);

    [DoesNotReturn]
    private static void ThrowOutOfRange() => throw new InvalidOperationException("Internal error: an index lies outside its matrix.");
}
