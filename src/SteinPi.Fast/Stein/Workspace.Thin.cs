using SteinPi.Diagnostics;
using SteinPi.Numerics;
using SteinPi.Thinning;
using SteinPi.Warnings;

namespace SteinPi;

public sealed partial class Workspace
{
    private static readonly ThinOptions s_thinDefaults = new();

    /// <summary>Picks m equally weighted draws with a low kernel Stein discrepancy, in O(n·m·d) time and O(n·d) memory.</summary>
    /// <param name="draws">Points and scores.</param>
    /// <param name="picks">Receives m rows, in the order picked. A repeated state is named by its first row. m may exceed n.</param>
    /// <param name="options">The method, the kernel, its geometry and the threads.</param>
    /// <param name="cancellationToken">Ends the call with an exception.</param>
    /// <exception cref="ArgumentException">A value is not finite, the geometry cannot be fitted, or too few draws are distinct.</exception>
    public ThinningReport Thin(DrawsView draws, Span<int> picks, ThinOptions? options = null, CancellationToken cancellationToken = default)
    {
        if (picks.IsEmpty)
        {
            throw new ArgumentException("picks must have room for at least one.", nameof(picks));
        }

        using Call call = Enter("thin", options ??= s_thinDefaults, cancellationToken);
        ThinningReport report = Thinner.Thin(Context, draws, options, picks);
        if (options.CheckResult)
        {
            Block<double> equal = Context.Arena.Take<double>(picks.Length);
            equal.Span.Fill(1.0 / picks.Length);
            Concern disagreement = options.Method == ThinningMethod.Representative ? Concern.TooFewPicks : Concern.PicksDisagree;
            Check.OfDraws(Context, draws, new(picks, equal, picks.Length), disagreement);
        }

        return report;
    }
}
