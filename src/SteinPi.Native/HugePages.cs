using System.Runtime.InteropServices;

namespace SteinPi.Native;

/// <summary>Asks Linux for transparent huge pages. On small pages, first touching a Gram matrix costs more than filling it.</summary>
internal static unsafe partial class HugePages
{
    public const int Size = 2 << 20;

    private const int AdviseHugePage = 14;

    public static void Advise(void* start, nuint bytes)
    {
        if (OperatingSystem.IsLinux())
        {
            // Only advice: a kernel that declines leaves the memory as it was.
            _ = MemoryAdvise(start, bytes, AdviseHugePage);
        }
    }

    [LibraryImport("libc", EntryPoint = "madvise")]
    private static partial int MemoryAdvise(void* start, nuint bytes, int advice);
}
