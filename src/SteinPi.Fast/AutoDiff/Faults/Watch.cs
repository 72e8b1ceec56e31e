using System.Runtime.CompilerServices;

namespace SteinPi.AutoDiff;

/// <summary>Passes a density's result on, and shows its arguments to the <see cref="Explanation"/> if one is being sought.</summary>
/// <remarks>The density's name is that of the calling method, and selects its <see cref="Signature"/>.</remarks>
internal static class Watch
{
    /// <summary>The sum of the terms. A finite one costs a single comparison more.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Real Sum(Reals terms, Reals y, Reals a, Reals b = default, Reals c = default, [CallerMemberName] string density = "")
    {
        Real sum = terms.Sum();
        return double.IsFinite(sum.Value) ? sum : Show(density, terms, y, a, b, c, isSummed: true);
    }

    public static RealVector Terms(
        Reals terms, Reals y, Reals a, Reals b = default, Reals c = default, [CallerMemberName] string density = "")
    {
        if (Tape.Current.Explanation is not null)
        {
            Show(density, terms, y, a, b, c, isSummed: false);
        }

        return terms.ToVector();
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private static Real Show(string density, Reals terms, Reals y, Reals a, Reals b, Reals c, bool isSummed)
    {
        Explanation.Current?.NoteDensity(Signature.Of(density), terms, [y, a, b, c], isSummed);
        return terms.Sum();
    }
}
