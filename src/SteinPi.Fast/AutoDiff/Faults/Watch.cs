using System.Runtime.CompilerServices;

namespace SteinPi.AutoDiff;

/// <summary>
/// Holds a density's arguments while its formula runs, and shows them to the <see cref="Explanation"/> if one is being sought.
/// </summary>
/// <remarks>The density's name is that of the calling method, and selects its <see cref="Signature"/>.</remarks>
[method: MethodImpl(MethodImplOptions.AggressiveInlining)]
internal readonly struct Watch(Reals y, Reals a, Reals b = default, Reals c = default, [CallerMemberName] string density = "")
{
    /// <summary>For a density that works element by element, and so needs vectors of one length.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Watch Each(Reals y, Reals a, Reals b = default, Reals c = default, [CallerMemberName] string density = "")
    {
        if (a.IsVector || b.IsVector || c.IsVector)
        {
            Signature.RequireOneLength(density, [y, a, b, c]);
        }

        return new(y, a, b, c, density);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Real Sum(Reals terms)
    {
        Real sum = terms.Sum();
        if (sum.IsObserved || !double.IsFinite(sum.Primal))
        {
            Show(density, terms, y, a, b, c, isSummed: true);
        }

        return sum;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public RealVector Terms(Reals terms)
    {
        Show(density, terms, y, a, b, c, isSummed: false);
        return terms.ToVector();
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private static void Show(string density, Reals terms, Reals y, Reals a, Reals b, Reals c, bool isSummed) =>
        Explanation.Current?.NoteDensity(Signature.Of(density), terms, [y, a, b, c], isSummed);
}
