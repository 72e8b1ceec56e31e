namespace SteinPi.IO.Internals;

/// <summary>One of the first draws of a chain, by which to know it in another file.</summary>
/// <param name="Draw">Its position among the draws.</param>
/// <param name="LogDensity">Stan's <c>lp__</c>, or NaN.</param>
/// <param name="Values">Its first coordinates.</param>
internal sealed record Landmark(long Draw, double LogDensity, double[] Values)
{
    public const int InChain = 40;
    public const int MostInAll = 64 * InChain;
    public const int MostValues = 32;

    /// <summary>Whether two log densities differ by more than rounding to six digits or two decimals would make them.</summary>
    public static bool Differ(double first, double second) => Math.Abs(first - second) > 0.01 + (5e-6 * Math.Abs(first));
}
