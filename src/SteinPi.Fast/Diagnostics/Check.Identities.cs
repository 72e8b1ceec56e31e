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
    public static bool IdentitiesHold(Context context, in Estimates estimates, Concern concern, double falseAlarms = Suspicion)
    {
        double limit = -Probit.Quantile(falseAlarms / (2.0 * estimates.Count * (Estimates.FirstQuantile + Edges.Length)));
        bool hold = true;
        for (int k = 0; k < estimates.Count && estimates.HadFeatures; k++)
        {
            for (int i = 0; i < estimates.Figures; i++)
            {
                Figure figure = estimates[k][i];
                if (IsChecked(estimates, i) && figure.Surprise > Student(limit, figure.PlainFreedom))
                {
                    context.Warnings.AddForQuantity(concern, k);
                    hold = false;
                    break;
                }
            }
        }

        return hold;
    }

    /// <summary>Warns of estimates that are not numbers, and of errors that a few stretches of the chains decide.</summary>
    public static void OfErrors(Context context, in Estimates estimates)
    {
        for (int k = 0; k < estimates.Count; k++)
        {
            double scale = estimates[k][Estimates.Deviation].Best.Value;
            if (!double.IsFinite(estimates[k][Estimates.Mean].Best.Value + scale))
            {
                context.Warnings.AddForQuantity(Concern.NonFiniteValues, k);
                continue;
            }

            foreach (Figure figure in estimates[k][..Estimates.FirstQuantile])
            {
                bool isShaky = figure.Freedom < FewestTerms && figure.Best.StandardError > NegligibleError * scale;
                if (isShaky && estimates.Steps >= FewestStepsForBins)
                {
                    context.Warnings.AddForQuantity(Concern.HeavyTails, k);
                }
            }
        }
    }

    /// <summary>The decisions rest on the same figures whatever quantiles the caller asks for.</summary>
    private static bool IsChecked(in Estimates estimates, int figure) =>
        figure < Estimates.FirstQuantile
        || (estimates.Steps >= FewestStepsForBins && Edges.Contains(estimates.Probabilities[figure - Estimates.FirstQuantile]));

    /// <summary>Roughly the quantile of Student's t that has the same tail as a normal one, by Fisher's first term.</summary>
    private static double Student(double normal, double freedom) => normal * (1 + (normal * normal + 1) / (4 * freedom));
}
