using System.Runtime.InteropServices;

namespace SteinPi.Native;

/// <summary>
/// Frees memory so that the process really holds less. glibc keeps freed blocks of up to 32 MB, in a heap for each thread.
/// </summary>
internal static unsafe class Pages
{
    private const int DiscardPages = 4;

    /// <summary>
    /// Frees what <see cref="NativeMemory.AlignedAlloc"/> gave, and returns the pages that lie wholly inside it to the system.
    /// </summary>
    public static void Free(void* start, nuint bytes)
    {
        nuint page = (nuint)Environment.SystemPageSize;
        nuint first = ((nuint)start + page - 1) / page * page, end = ((nuint)start + bytes) / page * page;
        if (OperatingSystem.IsLinux() && end > first)
        {
            _ = HugePages.MemoryAdvise((void*)first, end - first, DiscardPages);
        }

        NativeMemory.AlignedFree(start);
    }
}
