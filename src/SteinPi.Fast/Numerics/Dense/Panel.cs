namespace SteinPi.Numerics;

/// <summary>A few columns of an operand, and room for a copy packed into each <see cref="Strip{V, T}"/>.</summary>
/// <param name="source">The columns.</param>
/// <param name="packed">Room for the copy.</param>
/// <param name="isBackward">Whether the copy holds the columns last first, which turns a backward substitution into a forward one.</param>
internal readonly unsafe struct Panel<T>(Operand<T> source, T* packed, bool isBackward = false)
    where T : unmanaged
{
    /// <summary>A multiple of a strip's height and width at every vector width. Panels are cut and padded to multiples of it.</summary>
    public const int Grain = 48;

    public Operand<T> Source => source;

    public bool IsBackward => isBackward;

    public int Rows => source.Rows;

    public int Depth => source.Columns;

    /// <summary>The packed strip that starts at a row.</summary>
    public T* StripAt(int row) => packed + (nint)row * RoundUp(Depth);

    public static int RoundUp(int count) => (count + Grain - 1) / Grain * Grain;

    /// <summary>Takes room for the copy of any panel up to this size.</summary>
    public static T* TakeRoom(Arena arena, int rows, int depth) => arena.Take<T>((long)RoundUp(rows) * RoundUp(depth)).Pointer;

    /// <summary>At most <paramref name="count"/> rows, from a multiple of <see cref="Grain"/>.</summary>
    public Panel<T> Slice(int row, int count) => new(source.Slice(row, 0, Math.Min(count, Rows - row), Depth), StripAt(row), isBackward);
}
