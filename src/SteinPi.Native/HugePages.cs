using System.Runtime.InteropServices;

namespace SteinPi.Native;

/// <summary>Asks Linux for transparent huge pages. On small pages, first touching a matrix costs more than filling it.</summary>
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

    /// <summary>An uninitialised array, with the advice on the huge pages that lie wholly inside it.</summary>
    public static double[] Allocate(int length)
    {
        double[] array = GC.AllocateUninitializedArray<double>(length);
        fixed (double* first = array)
        {
            nuint start = ((nuint)first + Size - 1) / Size * Size, end = (nuint)(first + length) / Size * Size;
            if (end > start)
            {
                Advise((void*)start, end - start);
            }
        }

        return array;
    }

    [LibraryImport("libc", EntryPoint = "madvise")]
    public static partial int MemoryAdvise(void* start, nuint bytes, int advice);
}
