using System.Numerics;

namespace SteinPi.Numerics;

/// <summary>C += α·A·Bᵀ, one square tile of C to a task, column by column from the top left.</summary>
internal readonly struct TileUpdate<T>(TileKernels<T> kernels, T alpha, Panel<T> a, Panel<T> b, Matrix<T> c, bool lowerOnly, int size)
    : IJob
    where T : unmanaged, IFloatingPointIeee754<T>
{
    private readonly int _down = Dense.Pieces(c.Rows, size);

    public int Tiles => lowerOnly ? _down * (_down + 1) / 2 : _down * Dense.Pieces(c.Columns, size);

    public void Run(int task, int seat)
    {
        int row = task, column = 0;
        while (row >= _down)
        {
            column++;
            row -= lowerOnly ? _down - column : _down;
        }

        Panel<T> left = a.Slice(row * size, size), right = b.Slice(column * size, size);
        kernels.Update(alpha, left, right, c.Slice(row * size, column * size, left.Rows, right.Rows), lowerOnly && row == column);
    }
}
