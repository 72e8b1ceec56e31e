using System.Runtime.CompilerServices;

namespace SteinPi.Thinning;

/// <summary>
/// The order of the blocks in one of many passes over the same memory. Each thread walks its share forwards and backwards by
/// turns, so that it starts on what is still in the cache.
/// </summary>
internal readonly struct Sweep(int blocks, int seats, bool backwards)
{
    public Sweep Turn(int blockCount, int threads) => new(blockCount, Math.Min(threads, blockCount), !backwards);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int BlockOf(int task)
    {
        if (!backwards || blocks == seats)
        {
            return task;
        }

        long seat = ((task + 1L) * seats - 1) / blocks;
        return (int)(blocks * seat / seats + blocks * (seat + 1) / seats - 1 - task);
    }
}
