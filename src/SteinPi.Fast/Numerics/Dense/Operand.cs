namespace SteinPi.Numerics;

/// <summary>A matrix or its transpose, as a factor of a product.</summary>
internal readonly struct Operand<T>(Matrix<T> stored, bool isTransposed)
    where T : unmanaged
{
    public Matrix<T> Stored => stored;

    public bool IsTransposed => isTransposed;

    public int Rows => isTransposed ? stored.Columns : stored.Rows;

    public int Columns => isTransposed ? stored.Rows : stored.Columns;

    public Operand<T> Transposed => new(stored, !isTransposed);

    public Operand<T> Slice(int row, int column, int rowCount, int columnCount) => isTransposed
        ? stored.Slice(column, row, columnCount, rowCount).Transposed
        : stored.Slice(row, column, rowCount, columnCount);
}
