namespace SteinPi.Paper;

/// <summary>A stretch of one axis, cut into equal cells.</summary>
internal readonly record struct Interval(double Low, double High, int Cells)
{
    /// <summary>Of one cell.</summary>
    public double Width => (High - Low) / Cells;

    public IEnumerable<double> Middles => Enumerable.Range(0, Cells).Select(Middle);

    public double Middle(int cell) => Low + (cell + 0.5) * Width;

    /// <summary>A point outside the interval has a cell below 0, or from <see cref="Cells"/> on.</summary>
    public int CellOf(double x) => (int)Math.Floor((x - Low) / Width);

    public override string ToString() => $"{Cells} cells from {Low:G6} to {High:G6}";
}
