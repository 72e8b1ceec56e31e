using SteinPi.Estimation;
using SteinPi.Numerics;
using SteinPi.Warnings;

namespace SteinPi.Diagnostics;

// Whether weights or picks agree with the calibrated estimates. The least KSD forgets how often the chains visited each place,
// and scores say little about the mass on either side of a valley, a kink or a neck.
internal static partial class Check
{
    // Smaller differences are of no consequence: in standard deviations, and in the mass below an edge.
    private static readonly double SmallestShift = Tune.Get("TH", 0.09);
    private static readonly double SmallestMass = Tune.Get("TI", 0.05);

    // A result may differ by so many errors of the plain estimate, less what the reference's own error may hide.
    private static readonly double PlainErrors = Tune.Get("TJ", 3.6);
    private static readonly double ReferenceErrors = Tune.Get("TK", 1.5);

    /// <summary>Compares each quantity's mean, its standard deviation and the mass below each edge.</summary>
    /// <param name="context">Receives the warning.</param>
    /// <param name="reference">The estimates of the first few quantities.</param>
    /// <param name="result">The weighted values of all the quantities.</param>
    /// <param name="budget">The most draws that the caller allowed. A handful cannot be expected to match.</param>
    /// <param name="concern">What to say of those that differ.</param>
    public static bool Agrees(Context context, in Estimates reference, in WeightedSummary result, int? budget, Concern concern)
    {
        using Arena.Scope scope = context.Arena.Open();
        Span<double> mean = context.Arena.Take<double>(result.Width), deviation = context.Arena.Take<double>(result.Width);
        result.Mean(mean);
        result.StandardDeviation(mean, deviation);
        double coarseness = budget is { } count ? Math.Max(1, Math.Sqrt(100.0 / count)) : 1;
        Span<bool> differs = context.Arena.Take<bool>(reference.Count);
        for (int k = 0; k < reference.Count; k++)
        {
            double floor = coarseness * SmallestShift * reference[k][Estimates.Deviation].Best.Value;
            differs[k] = Differs(mean[k], reference[k][Estimates.Mean], floor) || Differs(deviation[k], reference[k][Estimates.Deviation], floor);
        }

        Span<double> edges = mean[..reference.Count], below = deviation[..reference.Count], through = context.Arena.Take<double>(reference.Count);
        for (int i = Estimates.FirstQuantile; i < reference.Figures; i++)
        {
            if (!IsChecked(reference, i))
            {
                continue;
            }

            context.ThrowIfCancelled();
            for (int k = 0; k < reference.Count; k++)
            {
                edges[k] = reference[k][i].Best.Value;
            }

            result.Masses(edges, below, through);
            double probability = reference.Probabilities[i - Estimates.FirstQuantile], density = Probit.Density(Probit.Quantile(probability));
            for (int k = 0; k < reference.Count; k++)
            {
                // Draws that tie with the edge may count on either side. Picks have no freedom to do better than a random few by much.
                double excess = Math.Max(below[k] - probability, probability - through[k]), noise = Math.Sqrt(probability * (1 - probability) / (budget ?? int.MaxValue));
                double allowed = Allowance(reference[k][i]) / reference[k][i].Plain.StandardError * reference[k][i].PlainMassError;
                differs[k] |= excess > double.MaxNumber(Math.Max(SmallestMass * Math.Sqrt(density / Probit.Density(0)), Tune.L * noise), allowed);
            }
        }

        for (int k = 0; k < differs.Length; k++)
        {
            if (differs[k] && reference[k][Estimates.Deviation].Best.Value > 0)
            {
                context.Warnings.AddForQuantity(concern, k);
            }
        }

        return !context.Warnings.Contains(concern);
    }

    private static bool Differs(double value, in Figure figure, double floor) =>
        Math.Abs(value - figure.Best.Value) > Math.Max(floor, Allowance(figure));

    private static double Allowance(in Figure figure) =>
        PlainErrors * figure.Plain.StandardError - ReferenceErrors * Math.Min(figure.Best.StandardError, figure.Plain.StandardError);
}
