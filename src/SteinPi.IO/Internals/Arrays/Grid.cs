namespace SteinPi.IO.Internals;

/// <summary>The two axes over which an array's rows run, in the order stored.</summary>
/// <param name="Outer">The extent of the slower one.</param>
/// <param name="Inner">The extent of the faster one.</param>
/// <param name="FirstAxis">What the slower one counts, or null if the file does not say.</param>
internal sealed record Grid(long Outer, long Inner, ArrayAxis? FirstAxis = null)
{
    /// <summary>Whether the order of the axes matters.</summary>
    public bool IsTwoWay => Outer > 1 && Inner > 1;

    /// <summary>The chain of a 0-based row.</summary>
    public long ChainOf(long row) => FirstAxis == ArrayAxis.Step ? row % Inner : row / Inner;

    /// <summary>Refuses a partner whose rows would meet the wrong draws, though it may have as many.</summary>
    public static void CheckSame(Grid? draws, string drawsPath, Grid? partner, string partnerPath)
    {
        if (draws is { IsTwoWay: true } && partner is { IsTwoWay: true } && (draws.Outer, draws.Inner) != (partner.Outer, partner.Inner))
        {
            throw Problem.In(
                partnerPath,
                $"its shape starts ({partner.Outer}, {partner.Inner}), but that of {drawsPath} starts ({draws.Outer}, {draws.Inner})",
                "Save both with the same axes in the same order");
        }
    }
}
