using CsCheck;
using SteinPi.Numerics;

namespace SteinPi.Tests;

public class ArenaTests
{
    [Fact]
    public unsafe void Blocks_are_aligned_and_never_overlap()
    {
        Gen.Int[0, 200_000].Array[1, 12].Holds(
            cases: 30,
            lengths =>
            {
                using var arena = new Arena();
                var blocks = lengths.Select(length => arena.Take<int>(length)).ToArray();
                for (int i = 0; i < blocks.Length; i++)
                {
                    Assert.Equal(0, (long)blocks[i].Pointer % 64);
                    blocks[i].Span.Fill(i);
                }

                Assert.All(blocks, (block, i) => Assert.False(block.Span.ContainsAnyExcept(i)));
            });
    }

    [Fact]
    public unsafe void A_scope_gives_its_memory_back_and_trimming_releases_it()
    {
        using var arena = new Arena();
        double* first;
        using (arena.Open())
        {
            first = arena.Take<double>(1_000_000).Pointer;
        }

        Assert.True(first == arena.Take<double>(1_000_000).Pointer);
        arena.Trim(1 << 20);
        Assert.Equal(0, arena.ReservedBytes);
    }
}
