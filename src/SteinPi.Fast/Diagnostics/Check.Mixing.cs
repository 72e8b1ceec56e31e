using SteinPi.Estimation;
using SteinPi.Numerics;
using SteinPi.Sampling;
using SteinPi.Warnings;

namespace SteinPi.Diagnostics;

// Whether the chains have mixed. Vehtari et al. (2021) ask for an R-hat below 1.01 and effective sizes above 400.
internal static partial class Check
{
    public const double SmallestAcceptance = 0.02;

    /// <summary>More proposals than this part without a finite density mean that the target probably has a boundary.</summary>
    public const double MostNonFinite = 0.01;

    private const double LargestRHat = 1.01, GraveRHat = 1.05;
    private const double SmallestEss = 400, GraveEss = 100;

    // Sound chains have an R-hat of about 1 + 3.5/ESS, and one quantity in a few thousand has over 1 + this/ESS.
    private const double ChanceInRHat = 14;

    // Given draws have mixed badly only if they are also worth less than this part of their number. A few independent ones are not at
    // fault.
    private const double SmallestEfficiency = 0.1;

    // A few trees that stop early cost nothing but efficiency.
    private const double MostCutShort = 0.01;

    // Cutting steps hides what would have been divergences. Steps this short beside a normal target's, with draws this dependent,
    // mark a posterior whose tails take far longer to explore than its bulk.
    private const double ShortStep = 0.5, LowEfficiency = 0.2;

    public static bool HasMixed(in Mixing mixing, in Estimates estimates, double draws)
    {
        bool hasMixed = true;
        for (int k = 0; k < mixing.RHat.Length; k++)
        {
            hasMixed &= !IsSlow(mixing, estimates, k, draws);
        }

        return hasMixed;
    }

    /// <param name="context">Receives the warnings.</param>
    /// <param name="mixing">The diagnostics.</param>
    /// <param name="estimates">Of the same quantities.</param>
    /// <param name="draws">How many there are.</param>
    /// <param name="isOwn">Whether they are our own, of which we could have taken more.</param>
    public static void OfMixing(Context context, in Mixing mixing, in Estimates estimates, double draws, bool isOwn)
    {
        context.Warnings.AddIf(!mixing.IsMeasurable, Concern.TooShort);
        bool isGrave = false;
        for (int k = 0; k < mixing.RHat.Length; k++)
        {
            isGrave |= IsGrave(mixing, k, isOwn ? double.PositiveInfinity : draws);
        }

        for (int k = 0; k < mixing.RHat.Length; k++)
        {
            if (IsSlow(mixing, estimates, k, draws) || IsGrave(mixing, k, isOwn ? double.PositiveInfinity : draws))
            {
                context.Warnings.AddForQuantity(isGrave ? Concern.NotMixed.Gravely : Concern.NotMixed, k);
            }
        }
    }

    /// <summary>Says what went wrong with the trajectories of NUTS.</summary>
    /// <param name="context">Receives the warnings.</param>
    /// <param name="tally">Of the steps after warm-up.</param>
    /// <param name="relativeStep">The step size over that for a normal target.</param>
    /// <param name="efficiency">The least effective sample size over the number of draws.</param>
    public static void OfTrajectories(Context context, in Tally tally, double relativeStep, double efficiency)
    {
        context.Warnings.AddIf(relativeStep < ShortStep && efficiency < LowEfficiency, Concern.UnevenCurvature);
        context.Warnings.AddIf(tally.Divergent > 0, Concern.Divergences, tally.Divergent, tally.Moves);
        if (tally.CutShort > MostCutShort * tally.Moves)
        {
            context.Warnings.Add(Concern.TreesCutShort, tally.CutShort, tally.Moves, 1 << Nuts.LargestDepth);
        }
    }

    private static bool IsGrave(in Mixing mixing, int k, double draws) =>
        mixing.RHat[k] > Math.Clamp(1 + (ChanceInRHat / mixing.Ess[k]), GraveRHat, (2 * GraveRHat) - 1)
        || mixing.Ess[k] < Math.Min(GraveEss, SmallestEfficiency * draws);

    /// <summary>A modest effective size does no harm to an estimate that the identities have made precise anyway.</summary>
    private static bool IsSlow(in Mixing mixing, in Estimates estimates, int k, double draws)
    {
        double ess = double.MinNumber(mixing.Ess[k], mixing.TailEss[k]);
        bool isPrecise =
            estimates[k][Estimates.Mean].Best.StandardError < NegligibleError / 2 * estimates[k][Estimates.Deviation].Best.Value;

        // Draws that alternate are worth more than their number for the mean, and far less for the spread, which R-hat also compares.
        double chance = ChanceInRHat * Math.Max(1, mixing.Compared / 8.0) / Math.Min(mixing.Ess[k], draws / 2);
        return mixing.RHat[k] > Math.Max(LargestRHat, 1 + chance)
            || IsGrave(mixing, k, draws) || (!isPrecise && ess < Math.Min(SmallestEss, SmallestEfficiency * draws));
    }
}
