using SteinPi.Numerics;

namespace SteinPi;

/// <summary>How rows fall into chains, which follow one another, and those into superchains, each from one start.</summary>
/// <param name="Lengths">Of the chains. None is empty.</param>
/// <param name="InSuperchain">The chains in a superchain.</param>
internal readonly record struct ChainLayout(Block<int> Lengths, int InSuperchain)
{
    public int Count => Lengths.Length;

    /// <summary>Copies the lengths, without those of empty chains.</summary>
    /// <exception cref="ArgumentException">The chains do not fill a whole number of superchains.</exception>
    public static ChainLayout Of(Arena arena, ReadOnlySpan<int> lengths, int inSuperchain = 1)
    {
        Block<int> kept = arena.Take<int>(lengths.Length);
        int count = 0;
        foreach (int length in lengths)
        {
            kept[count] = length;
            count += length > 0 ? 1 : 0;
        }

        return count % inSuperchain == 0
            ? new(kept.Slice(0, count), inSuperchain)
            : throw new ArgumentException($"{count} chains do not make superchains of {inSuperchain}. Correct ChainsInSuperchain.");
    }

    /// <summary>Chains of one length.</summary>
    public static ChainLayout Equal(Arena arena, int chains, int length, int inSuperchain = 1)
    {
        Block<int> lengths = arena.Take<int>(chains);
        lengths.Span.Fill(length);
        return new(lengths, inSuperchain);
    }
}
