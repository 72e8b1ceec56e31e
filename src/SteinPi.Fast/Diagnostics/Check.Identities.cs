using SteinPi.Estimation;
using SteinPi.Numerics;
using SteinPi.Warnings;

namespace SteinPi.Diagnostics;

// Whether the estimates and their errors can be believed.
internal static partial class Check
{
    /// <summary>
    /// The chance that a good run fails the test of the identities, were its errors known exactly, when that means a warning.
    /// </summary>
    public const double Suspicion = 0.01;

    /// <summary>The same when it means giving up the scores, and with them nearly all the accuracy.</summary>
    public const double Conviction = 1e-7;

    // An error that rests on fewer terms than this is itself too uncertain, unless it is negligible anyway.
    private const double FewestTerms = 10;
    private const double NegligibleError = 0.025;

    /// <summary>
    /// A calibrated estimate is the plain one less the average of a feature that should have mean zero. So the identities are
    /// tested, in just the directions that matter to the result, by that difference against the plain estimate's error.
    /// </summary>
    public static bool MarkBroken(in Estimates estimates, double falseAlarms, Span<bool> broken)
    {
        double limit = -Probit.Quantile(falseAlarms / (2.0 * estimates.Count * (Estimates.FirstQuantile + Edges.Length)));
        for (int k = 0; k < estimates.Count && estimates.HadFeatures; k++)
        {
            for (int i = 0; i < estimates.Figures; i++)
            {
                // Draws of a heavy tail usually fall short of its variance, by more than they can know. The masses test the same.
                Figure figure = estimates[k][i];
                bool isExcused = i == Estimates.Deviation && figure.Best.Value > figure.Plain.Value && HasLongTails(estimates, k);
                broken[k] |= IsChecked(estimates, i) && !isExcused && figure.Surprise > Student(limit, figure.PlainFreedom);
            }
        }

        return broken.Contains(true);
    }

    /// <summary>
    /// Warns of the quantities that <see cref="MarkBroken"/> marks in a caller's draws, and returns whether there are none.
    /// </summary>
    public static bool IdentitiesHold(Context context, in Estimates estimates)
    {
        using Arena.Scope scope = context.Arena.Open();
        Span<bool> broken = context.Arena.TakeZeroed<bool>(estimates.Count);
        bool isCertain = MarkBroken(estimates, Conviction, broken), isBroken = MarkBroken(estimates, Suspicion, broken);
        context.Warnings.AddForQuantities(isCertain ? Concern.IdentitiesFail.Gravely : Concern.IdentitiesFail, broken);
        return !isBroken;
    }

    /// <summary>Whether a few stretches of the chains decide the error of any mean.</summary>
    public static bool HasShakyErrors(in Estimates estimates)
    {
        bool isShaky = false;
        for (int k = 0; k < estimates.Count; k++)
        {
            isShaky |= IsShaky(estimates, k, Estimates.Mean);
        }

        return isShaky;
    }

    /// <summary>Warns of estimates that are not numbers, and of shaky errors. Those of standard deviations alone get only a note.</summary>
    /// <param name="context">Receives the warnings.</param>
    /// <param name="estimates">Of the parameters, and then of any derived quantities.</param>
    /// <param name="parameters">How many are parameters.</param>
    public static void OfErrors(Context context, in Estimates estimates, int parameters)
    {
        Concern ofTails = HasShakyErrors(estimates) ? Concern.HeavyTails : Concern.HeavyTails.Mildly;
        int firstBad = 0;
        while (firstBad < estimates.Count && IsFinite(estimates, firstBad))
        {
            firstBad++;
        }

        for (int k = 0; k < estimates.Count; k++)
        {
            if (!IsFinite(estimates, k))
            {
                context.Warnings.AddForQuantity(firstBad < parameters ? Concern.NonFiniteValues.Gravely : Concern.NonFiniteValues, k);
            }
            else if (IsShaky(estimates, k, Estimates.Mean) || IsShaky(estimates, k, Estimates.Deviation))
            {
                context.Warnings.AddForQuantity(ofTails, k);
            }
        }
    }

    private static bool IsFinite(in Estimates estimates, int k) =>
        double.IsFinite(estimates[k][Estimates.Mean].Best.Value + estimates[k][Estimates.Deviation].Best.Value);

    private static bool IsShaky(in Estimates estimates, int k, int figure) => estimates.Steps >= FewestStepsForBins
        && estimates[k][figure].Freedom < FewestTerms
        && estimates[k][figure].Best.StandardError > NegligibleError * estimates[k][Estimates.Deviation].Best.Value;

    /// <summary>Whether the standard deviation is too large for the central nine tenths, which under a normal are 3.29 of it.</summary>
    private static bool HasLongTails(in Estimates estimates, int k) =>
        (estimates.Probabilities.Span.IndexOf(Edges[0]), estimates.Probabilities.Span.IndexOf(Edges[^1]))
            is ( >= 0 and var low, >= 0 and var high)
        && estimates.Steps >= FewestStepsForBins
        && estimates[k][Estimates.FirstQuantile + high].Best.Value - estimates[k][Estimates.FirstQuantile + low].Best.Value
            < 3.2 * estimates[k][Estimates.Deviation].Best.Value;

    /// <summary>The decisions rest on the same figures whatever quantiles the caller asks for.</summary>
    private static bool IsChecked(in Estimates estimates, int figure) =>
        figure < Estimates.FirstQuantile
        || (estimates.Steps >= FewestStepsForBins && Edges.Contains(estimates.Probabilities[figure - Estimates.FirstQuantile]));

    /// <summary>Roughly the quantile of Student's t that has the same tail as a normal one, by Fisher's first term.</summary>
    private static double Student(double normal, double freedom) => normal * (1 + (normal * normal + 1) / (4 * freedom));
}
