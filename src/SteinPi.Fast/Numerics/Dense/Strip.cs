using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics.X86;

namespace SteinPi.Numerics;

/// <summary>
/// The register-level loops of the managed path. A strip is three vectors' worth of a panel's rows, stored column after column.
/// Both factors of a product use this one layout, so a Cholesky step packs its panel once.
/// </summary>
internal static unsafe class Strip<V, T>
    where V : struct, ISimd<V, T>
    where T : unmanaged, IFloatingPointIeee754<T>
{
    public static int Height
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => 3 * V.Count;
    }

    /// <summary>The columns of a result that the registers hold: 32 registers on AVX-512 and Arm, else 16. It divides the height.</summary>
    public static int Width
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => V.Count * sizeof(T) == 64 ? 8 : RuntimeInformation.ProcessArchitecture == Architecture.Arm64 ? 6
            : V.Count == 2 ? 3 : 4;
    }

    /// <summary>C += α·A·Bᵀ, for a whole strip A and <see cref="Width"/> rows B of a strip.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Update(T alpha, T* a, T* b, int depth, T* c, nint stride) =>
        Product<Adding>(alpha, a, Height, b, Height, depth, c, stride);

    /// <summary>C −= A·Bᵀ, for strips A and C and rows B of a column-major matrix, whose next rows it prefetches.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void SubtractUnpacked(T* a, T* b, nint stride, int depth, T* c) =>
        Product<AddingUnpacked>(T.NegativeOne, a, Height, b, stride, depth, c, Height);

    /// <summary>C ← A·Bᵀ, for so many rows of consecutive strips A, rounded up to a whole one.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Multiply(T* a, int rows, T* b, int depth, T* c, nint stride) =>
        Product<Overwriting>(T.One, a, rows, b, Height, depth, c, stride);

    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private static void Product<TWrite>(T alpha, T* a, int rows, T* right, nint step, int depth, T* c, nint stride)
        where TWrite : struct
    {
        for (int j = 0; typeof(TWrite) != typeof(Overwriting) && j < Width && Sse.IsSupported; j++)
        {
            Sse.Prefetch0(c + j * stride);
            Sse.Prefetch0(c + j * stride + Height / 2);
            Sse.Prefetch0(c + j * stride + Height - 1);
        }

        for (; rows > 0; rows -= Height, c += Height)
        {
            Column c0 = default, c1 = default, c2 = default, c3 = default, c4 = default, c5 = default, c6 = default, c7 = default;
            for (T* end = a + depth * Height, b = right; a < end; a += Height, b += step)
            {
                if (typeof(TWrite) == typeof(AddingUnpacked) && Sse.IsSupported)
                {
                    Sse.Prefetch1(b + 128 / sizeof(T));
                }

                var column = new Column(a);
                c0.Add(column, b[0]);
                c1.Add(column, b[1]);
                c2.Add(column, b[2]);
                if (Width > 3)
                {
                    c3.Add(column, b[3]);
                }

                if (Width > 4)
                {
                    c4.Add(column, b[4]);
                    c5.Add(column, b[5]);
                }

                if (Width > 6)
                {
                    c6.Add(column, b[6]);
                    c7.Add(column, b[7]);
                }
            }

            c0.Write<TWrite>(c, alpha);
            c1.Write<TWrite>(c + stride, alpha);
            c2.Write<TWrite>(c + 2 * stride, alpha);
            if (Width > 3)
            {
                c3.Write<TWrite>(c + 3 * stride, alpha);
            }

            if (Width > 4)
            {
                c4.Write<TWrite>(c + 4 * stride, alpha);
                c5.Write<TWrite>(c + 5 * stride, alpha);
            }

            if (Width > 6)
            {
                c6.Write<TWrite>(c + 6 * stride, alpha);
                c7.Write<TWrite>(c + 7 * stride, alpha);
            }
        }
    }

    /// <summary>X ← X·L⁻ᵀ on the first columns of a strip, for a packed L whose strips lie <paramref name="pitch"/> apart.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    public static void Solve(T* lower, nint pitch, T* x, int columns)
    {
        for (int first = 0; first < columns; first += Width)
        {
            T* rows = lower + first / Height * pitch + first % Height;
            Update(T.NegativeOne, x, rows, first, x + first * Height, Height);
            for (int j = first; j < Math.Min(first + Width, columns); j++)
            {
                T* row = rows + (j - first);
                var column = new Column(x + j * Height);
                for (int k = first; k < j; k++)
                {
                    column.Add(new Column(x + k * Height), -row[k * Height]);
                }

                column.Scale(T.One / row[j * Height]);
                column.Store(x + j * Height);
            }
        }
    }

    /// <summary>Factors the square at the start of a strip. Returns the first column whose pivot is not positive, or −1.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static int Factor(T* square, int size)
    {
        for (int j = 0; j < size; j++)
        {
            // Whatever lies above the diagonal may be subnormal, and so slow.
            T* target = square + j * Height;
            new Span<T>(target, j).Clear();
            var column = new Column(target);
            for (int k = 0; k < j; k++)
            {
                column.Add(new Column(square + k * Height), -square[k * Height + j]);
            }

            column.Store(target);
            if (!(target[j] > T.Zero))
            {
                return j;
            }

            T root = T.Sqrt(target[j]);
            column.Scale(T.One / root);
            column.Store(target);
            target[j] = root;
        }

        return -1;
    }

    /// <summary>Copies whole strips that lie <paramref name="pitch"/> apart, in the order that the matrix is stored.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    public static void CopyWhole(T* matrix, nint columnStep, int strips, int columns, T* packed, nint pitch, bool pack)
    {
        const int ColumnsAhead = 6;
        for (int j = 0; j < columns; j++, matrix += columnStep, packed += Height)
        {
            for (T* rows = matrix, strip = packed; rows < matrix + strips * Height; rows += Height, strip += pitch)
            {
                for (int line = 0; Sse.IsSupported && line < Height; line += 64 / sizeof(T))
                {
                    Sse.Prefetch0(rows + ColumnsAhead * columnStep + line);
                }

                new Column(pack ? rows : strip).Store(pack ? strip : rows);
            }
        }
    }

    /// <summary>Copies rows into a strip, or back out of it. Rows that the strip has to spare become zero.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Copy(T* matrix, nint rowStep, nint columnStep, int rows, int columns, T* strip, bool pack)
    {
        if (rowStep == 1 && rows == Height)
        {
            CopyWhole(matrix, columnStep, 1, columns, strip, 0, pack);
            return;
        }

        for (int j = 0; j < columns; j++, matrix += columnStep, strip += Height)
        {
            if (pack)
            {
                default(Column).Store(strip);
                for (nint i = 0; i < rows; i++)
                {
                    strip[i] = matrix[i * rowStep];
                }
            }
            else
            {
                for (nint i = 0; i < rows; i++)
                {
                    matrix[i * rowStep] = strip[i];
                }
            }
        }
    }

    private struct Adding;

    private struct AddingUnpacked;

    private struct Overwriting;

    /// <summary>One column of a strip, in registers.</summary>
    [method: MethodImpl(MethodImplOptions.AggressiveInlining)]
    private struct Column(T* source)
    {
        private V _top = V.Load(source);
        private V _middle = V.Load(source + V.Count);
        private V _bottom = V.Load(source + 2 * V.Count);

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public void Add(in Column other, T scale)
        {
            V factor = V.Broadcast(scale);
            _top = V.MultiplyAdd(other._top, factor, _top);
            _middle = V.MultiplyAdd(other._middle, factor, _middle);
            _bottom = V.MultiplyAdd(other._bottom, factor, _bottom);
        }

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public void Scale(T scale)
        {
            V factor = V.Broadcast(scale);
            _top = _top * factor;
            _middle = _middle * factor;
            _bottom = _bottom * factor;
        }

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public readonly void Write<TWrite>(T* destination, T scale)
            where TWrite : struct
        {
            if (typeof(TWrite) == typeof(Overwriting))
            {
                Store(destination);
                return;
            }

            var sum = new Column(destination);
            sum.Add(this, scale);
            sum.Store(destination);
        }

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public readonly void Store(T* destination)
        {
            V.Store(_top, destination);
            V.Store(_middle, destination + V.Count);
            V.Store(_bottom, destination + 2 * V.Count);
        }
    }
}
