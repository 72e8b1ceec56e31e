using System.Numerics;
using System.Runtime.CompilerServices;

namespace SteinPi.Numerics;

/// <summary>The tile steps in C#, on packed strips.</summary>
internal sealed unsafe class ManagedKernels<V, T> : TileKernels<T>
    where V : struct, ISimd<V, T>
    where T : unmanaged, IFloatingPointIeee754<T>
{
    public static ManagedKernels<V, T> Instance { get; } = new();

    private static int Height => Strip<V, T>.Height;

    private static int Width => Strip<V, T>.Width;

    public override int PanelDepth(int size) => size < 1200 ? 96 : size < 4000 ? 144 : 192;

    public override int TileSize(int size) => PanelDepth(size);

    // A small result has few tiles to share out, so they are smaller, and the threads meet less often.
    public override (int Depth, int Tile) ProductShape(int size, int depth) =>
        size <= 4 * Panel<T>.Grain ? (8 * Panel<T>.Grain, Panel<T>.Grain) : base.ProductShape(size, depth);

    public override bool TrySubstitute(Context context, Matrix<T> lower, Operand<T> x) =>
        RowSubstitution<V, T>.TryRun(context, lower, x);

    public override void Pack(in Panel<T> panel) => Copy(panel, pack: true);

    public override void PackTriangle(in Panel<T> triangle) => Copy(triangle, pack: true, reverseRows: triangle.IsBackward);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void Update(T alpha, in Panel<T> a, in Panel<T> b, Matrix<T> c, bool lowerOnly)
    {
        int depth = a.Depth;
        T* left = a.StripAt(0);
        nint pitch = Panel<T>.RoundUp(depth);
        for (int j = 0; j < c.Columns; j += Width)
        {
            int stripStart = j - j % Height;
            T* right = b.StripAt(stripStart) + (j - stripStart);
            for (int i = lowerOnly ? stripStart : 0; i < c.Rows; i += Height)
            {
                T* corner = c.Pointer + i + (nint)j * c.Stride;
                if (i + Height <= c.Rows && j + Width <= c.Columns && !(lowerOnly && i == stripStart))
                {
                    Strip<V, T>.Update(alpha, left + i * pitch, right, depth, corner, c.Stride);
                }
                else
                {
                    var edge = new Matrix<T>(corner, Math.Min(Height, c.Rows - i), Math.Min(Width, c.Columns - j), c.Stride);
                    UpdateEdge(alpha, left + i * pitch, right, depth, edge, lowerOnly ? j - i : -Width);
                }
            }
        }
    }

    public override void Solve(in Panel<T> triangle, in Panel<T> b)
    {
        nint pitch = (nint)Height * Panel<T>.RoundUp(triangle.Depth);
        for (int row = 0; row < b.Rows; row += Height)
        {
            Panel<T> strip = b.Slice(row, Height);
            Pack(strip);
            Strip<V, T>.Solve(triangle.StripAt(0), pitch, strip.StripAt(0), b.Depth);
            Copy(strip, pack: false);
        }
    }

    /// <summary>Works down the strips: each is solved against those above it, and then finishes its own piece of the diagonal.</summary>
    public override int Factor(in Panel<T> square)
    {
        Matrix<T> matrix = square.Source.Stored;
        nint pitch = (nint)Height * Panel<T>.RoundUp(square.Depth);
        for (int row = 0; row < matrix.Rows; row += Height)
        {
            int rows = Math.Min(Height, matrix.Rows - row);
            T* strip = square.StripAt(row), diagonal = strip + row * Height;
            Strip<V, T>.Copy(matrix.Pointer + row, 1, matrix.Stride, rows, row + rows, strip, pack: true);
            Strip<V, T>.Solve(square.StripAt(0), pitch, strip, row);
            for (int j = 0; j < rows; j += Width)
            {
                Strip<V, T>.Update(T.NegativeOne, strip, strip + j, row, diagonal + j * Height, Height);
            }

            int failed = Strip<V, T>.Factor(diagonal, rows);
            Strip<V, T>.Copy(matrix.Pointer + row, 1, matrix.Stride, rows, row, strip, pack: false);
            for (int j = 0; j < rows; j++)
            {
                new Span<T>(diagonal + j * Height + j, rows - j).CopyTo(matrix.Column(row + j)[(row + j)..]);
            }

            if (failed >= 0)
            {
                return row + failed;
            }
        }

        return -1;
    }

    /// <summary>Updates a piece smaller than the registers hold. Column j changes from row j + <paramref name="diagonal"/> down.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void UpdateEdge(T alpha, T* a, T* b, int depth, Matrix<T> c, int diagonal)
    {
        T* product = stackalloc T[Height * Width];
        new Span<T>(product, Height * Width).Clear();
        Strip<V, T>.Update(alpha, a, b, depth, product, Height);
        for (int j = 0; j < c.Columns; j++)
        {
            T* column = c.Pointer + (nint)j * c.Stride;
            int i = Math.Max(0, j + diagonal);
            for (; i + V.Count <= c.Rows; i += V.Count)
            {
                V.Store(V.Load(column + i) + V.Load(product + j * Height + i), column + i);
            }

            for (; i < c.Rows; i++)
            {
                column[i] += product[j * Height + i];
            }
        }
    }

    /// <summary>Copies a panel into its strips, or back out of them.</summary>
    public static void Copy(in Panel<T> panel, bool pack, bool reverseRows = false)
    {
        Matrix<T> stored = panel.Source.Stored;
        nint rowStep = panel.Source.IsTransposed ? stored.Stride : 1, columnStep = panel.Source.IsTransposed ? 1 : stored.Stride;
        T* origin = stored.Pointer;
        if (panel.IsBackward)
        {
            origin += (panel.Depth - 1) * columnStep;
            columnStep = -columnStep;
        }

        if (reverseRows)
        {
            origin += (panel.Rows - 1) * rowStep;
            rowStep = -rowStep;
        }

        int whole = rowStep == 1 ? panel.Rows / Height : 0;
        nint pitch = Height * Panel<T>.RoundUp(panel.Depth);
        Strip<V, T>.CopyWhole(origin, columnStep, whole, panel.Depth, panel.StripAt(0), pitch, pack);
        for (int row = whole * Height; row < panel.Rows; row += Height)
        {
            int rows = Math.Min(Height, panel.Rows - row);
            Strip<V, T>.Copy(origin + row * rowStep, rowStep, columnStep, rows, panel.Depth, panel.StripAt(row), pack);
        }
    }
}
