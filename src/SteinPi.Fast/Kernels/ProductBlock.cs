namespace SteinPi.Kernels;

/// <summary>The dot products between some rows and a few consecutive columns: one column-major matrix for each factor.</summary>
internal unsafe struct ProductBlock
{
    public Factors Rows;
    public Factors Columns;
    public int RowCount;
    public int FirstColumn;
    public int ColumnCount;
    public double* Products;

    /// <summary>The distance from one column to the next.</summary>
    public nint Stride;

    /// <summary>The distance from one factor's matrix to the next.</summary>
    public nint Pitch;
}
