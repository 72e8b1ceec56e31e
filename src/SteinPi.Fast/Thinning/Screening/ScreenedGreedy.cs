using SteinPi.Kernels;
using SteinPi.Numerics;

namespace SteinPi.Thinning;

/// <summary>
/// Algorithm 3 with the same picks and a third of the memory traffic. A <see cref="Screen"/> rules out nearly every state, and the
/// few <see cref="Contenders"/> are settled in double precision.
/// </summary>
internal static class ScreenedGreedy
{
    // With more contenders than this, the plain loop is about as quick.
    private const int StatesForContender = 4;

    // Rounding the points costs about twenty picks, each newcomer has to catch up on all of the picks, and a cold process has to
    // compile the screen.
    private const int FewestPicks = 30;
    private const int FewestPairs = 1 << 22;
    private const int FewestStatesForPick = 64;

    public static bool IsWorthwhile(in Frame frame, int states, int picks) =>
        picks >= FewestPicks && (long)states * picks >= FewestPairs && states / FewestStatesForPick >= picks &&
        Screen.Supports(frame, states, picks);

    /// <summary>Makes as many of the picks as the screen can, which is all unless the points are too close for it to tell apart.</summary>
    /// <returns>How many it made, and the sum of the kernel over all pairs of them.</returns>
    public static (int Made, double Sum) Pick(
        Context context, in Frame frame, DrawsView draws, ReadOnlySpan<int> rows, Span<int> picks, bool distinct)
    {
        using Arena.Scope scope = context.Arena.Open();
        var screen = new Screen(context, frame, draws, rows, picks.Length);
        var contenders = new Contenders(context, frame, draws, rows, rows.Length / StatesForContender + 1, picks.Length);
        contenders.Room[0] = screen.ReleaseFirst();
        contenders.Admit(1);

        (int made, double sum) = (0, 0);
        bool isSettled = TryAdmit(screen, double.NegativeInfinity, ref contenders);
        int outOfRange = contenders.Count;
        while (isSettled && !IsBoundToOverflow(contenders.Count - outOfRange - made, contenders.Room.Length, made, picks.Length))
        {
            sum += contenders.Least;
            picks[made++] = contenders.Pick(distinct);
            context.Report("thinning", (double)made / picks.Length);
            isSettled = made < picks.Length && screen.TryAdd(contenders.Layout, contenders.Probe, sum) && TrySettle(screen, ref contenders);
        }

        return (made, sum);
    }

    /// <summary>
    /// Whether to give up while little work would be lost. The bound widens with each pick, so the states that were admitted in vain
    /// grow with the square of the picks.
    /// </summary>
    private static bool IsBoundToOverflow(int inVain, int room, int made, int picks) =>
        made > picks / 8 && made < picks / 2 && inVain * Math.Pow((double)picks / made, 2) > room;

    /// <summary>Admits states until none on the screen can equal the best contender.</summary>
    private static bool TrySettle(in Screen screen, ref Contenders contenders)
    {
        double threshold = Math.Min(screen.Ceiling, contenders.Least);
        return TryAdmit(screen, threshold, ref contenders) &&
            (contenders.Least <= threshold || TryAdmit(screen, contenders.Least, ref contenders));
    }

    private static bool TryAdmit(in Screen screen, double threshold, ref Contenders contenders)
    {
        int count = screen.Release(threshold, contenders.Room);
        contenders.Admit(Math.Max(count, 0));
        return count >= 0;
    }
}
