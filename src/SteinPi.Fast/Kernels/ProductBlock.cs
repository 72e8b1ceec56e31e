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

    /// <summary>The packed points of the next rows, which are prefetched between the products.</summary>
    public double* Upcoming;

    /// <summary>How many cache lines of them to ask for at a time.</summary>
    public int UpcomingShare;

    /// <summary>Room for two more columns.</summary>
    public double* Spare;

    /// <summary>The distance from one column to the next.</summary>
    public nint Stride;

    /// <summary>The distance from one factor's matrix to the next.</summary>
    public nint Pitch;
}
