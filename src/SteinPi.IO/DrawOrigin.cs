namespace SteinPi.IO;

/// <summary>Where a draw came from. All three numbers count from 0.</summary>
/// <param name="Index">The position of its row among those used. The repeats of a weighted row share one.</param>
/// <param name="Chain">Its chain, in order of first appearance over the files.</param>
/// <param name="Row">Its row in that chain, counting the warm-up and skipped rows before it.</param>
public readonly record struct DrawOrigin(long Index, int Chain, long Row);
