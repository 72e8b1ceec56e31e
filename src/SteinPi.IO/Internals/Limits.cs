namespace SteinPi.IO.Internals;

/// <summary>Bounds, well above real use, that keep a damaged file from exhausting memory or time. The manual states them.</summary>
internal static class Limits
{
    public const int LineBytes = 64 << 20;
    public const int Columns = 1_000_000;
    public const int LinesWithoutData = 1_000_000;
    public const int Repeats = 1_000_000;
    public const int NpyHeaderBytes = 16 << 20;
    public const long StreamedArrayBytes = 1L << 40;
    public const int PipedContainerBytes = 1 << 30;

    /// <summary>Compressed data may expand this many times. Draws expand about 3 times, and DEFLATE cannot pass 1,032.</summary>
    public const int Expansion = 250;

    /// <summary>Any compressed data may expand to this size.</summary>
    public const long FreeExpansionBytes = 32 << 20;

    private const long SmallBytes = 16 << 20;

    public static void CheckExpansion(string path, double compressedBytes, double expandedBytes)
    {
        if (expandedBytes > Math.Max(FreeExpansionBytes, Expansion * compressedBytes))
        {
            throw Problem.In(path, $"it expands to over {Expansion} times its size, which draws never do", "If it is sound, uncompress it");
        }
    }

    public static void CheckColumns(string path, double columns)
    {
        if (columns > Columns)
        {
            throw Problem.In(path, $"it has {columns:N0} columns, and the limit is {Columns:N0}", "Each row must be one draw");
        }
    }

    public static void CheckFitsInMemory(string path, long rows, int columns, int matrices = 1)
    {
        if (!FitsInMemory(rows, columns, matrices))
        {
            throw Problem.In(
                path, $"{rows:N0} rows of {columns:N0} numbers do not fit in memory",
                "Use summary --stream, thin --stream, --columns or --skip");
        }
    }

    public static bool FitsInMemory(long rows, int columns, int matrices)
    {
        double values = (double)rows * columns;
        double bytes = values * matrices * sizeof(double);
        return bytes <= SmallBytes || (values <= Array.MaxLength && bytes <= GC.GetGCMemoryInfo().TotalAvailableMemoryBytes / 2);
    }
}
