using System.Numerics;
using SteinPi.Native;

namespace SteinPi.Numerics;

/// <summary>The tile steps in a native BLAS. A step whose routine the library lacks is taken by the managed kernels.</summary>
internal sealed unsafe class NativeKernels<T> : TileKernels<T>
    where T : unmanaged, IFloatingPointIeee754<T>
{
    private static NativeKernels<T>? s_latest;

    private readonly NativeKernels<T>? _earlier;
    private readonly nint _blas;
    private readonly SimdWidth _width;
    private readonly bool _hasGemm, _hasSyrk, _hasTrsm, _hasPotrf;

    private NativeKernels(nint blas, SimdWidth width, NativeKernels<T>? earlier)
    {
        (_blas, _width, _earlier) = (blas, width, earlier);
        _hasGemm = BlasShim.Has(blas, sizeof(T), BlasRoutine.Gemm) != 0;
        _hasSyrk = BlasShim.Has(blas, sizeof(T), BlasRoutine.Syrk) != 0;
        _hasTrsm = BlasShim.Has(blas, sizeof(T), BlasRoutine.Trsm) != 0;
        _hasPotrf = BlasShim.Has(blas, sizeof(T), BlasRoutine.Potrf) != 0;
    }

    /// <summary>Keeps one instance for each pair.</summary>
    public static NativeKernels<T> For(BlasLibrary library, SimdWidth width)
    {
        while (true)
        {
            NativeKernels<T>? latest = Volatile.Read(ref s_latest);
            for (NativeKernels<T>? kernels = latest; kernels is not null; kernels = kernels._earlier)
            {
                if (kernels._blas == library.Handle && kernels._width == width)
                {
                    return kernels;
                }
            }

            Interlocked.CompareExchange(ref s_latest, new(library.Handle, width, latest), latest);
        }
    }

    public override int PanelDepth(int size) => size < 1200 ? 96 : 192;

    // The library packs its operands anew for every tile, so its tiles are larger than the managed ones.
    public override int TileSize(int size) => size < 600 ? 96 : size < 2000 ? 192 : 384;

    public override void Pack(in Panel<T> panel)
    {
        if (!_hasGemm || !_hasSyrk)
        {
            Managed(_width).Pack(panel);
        }
    }

    public override void PackTriangle(in Panel<T> triangle)
    {
        if (!_hasTrsm)
        {
            Managed(_width).PackTriangle(triangle);
        }
    }

    public override void Update(T alpha, in Panel<T> a, in Panel<T> b, Matrix<T> c, bool lowerOnly)
    {
        Matrix<T> left = a.Source.Stored, right = b.Source.Stored;
        int transposeLeft = a.Source.IsTransposed ? 1 : 0, transposeRight = b.Source.IsTransposed ? 0 : 1;
        double scale = double.CreateTruncating(alpha);
        if (lowerOnly && _hasSyrk)
        {
            BlasShim.Syrk(_blas, sizeof(T), transposeLeft, c.Rows, a.Depth, scale, left.Pointer, left.Stride, c.Pointer, c.Stride);
        }
        else if (!lowerOnly && _hasGemm)
        {
            BlasShim.Gemm(
                _blas, sizeof(T), transposeLeft, transposeRight, c.Rows, c.Columns, a.Depth,
                scale, left.Pointer, left.Stride, right.Pointer, right.Stride, c.Pointer, c.Stride);
        }
        else
        {
            Managed(_width).Update(alpha, a, b, c, lowerOnly);
        }
    }

    public override void Solve(in Panel<T> triangle, in Panel<T> b)
    {
        if (!_hasTrsm)
        {
            Managed(_width).Solve(triangle, b);
            return;
        }

        // A transposed B is stored as the right-hand sides of a solve from the left, which transposes the triangle once more.
        Matrix<T> lower = triangle.Source.Stored, x = b.Source.Stored;
        int left = b.Source.IsTransposed ? 1 : 0, transpose = b.Source.IsTransposed == triangle.Source.IsTransposed ? 1 : 0;
        BlasShim.Trsm(_blas, sizeof(T), left, transpose, x.Rows, x.Columns, lower.Pointer, lower.Stride, x.Pointer, x.Stride);
        Pack(b);
    }

    public override int Factor(in Panel<T> square)
    {
        if (!_hasPotrf)
        {
            return Managed(_width).Factor(square);
        }

        Matrix<T> matrix = square.Source.Stored;
        int failed = BlasShim.Potrf(_blas, sizeof(T), matrix.Rows, matrix.Pointer, matrix.Stride);
        PackTriangle(square);

        // OpenBLAS lets a NaN pivot pass.
        for (int j = 0; j < (failed < 0 ? matrix.Rows : failed); j++)
        {
            if (T.IsNaN(matrix[j, j]))
            {
                return j;
            }
        }

        return failed;
    }
}
