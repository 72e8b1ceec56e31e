using SteinPi.Estimation;
using SteinPi.Numerics;
using SteinPi.Warnings;

namespace SteinPi.Diagnostics;

// Whether weights or picks agree with the calibrated estimates. The least KSD forgets how often the chains visited each place,
// and scores say little about the mass on either side of a valley, a kink or a neck.
internal static partial class Check
{
    // Smaller differences are of no consequence: in standard deviations, and in the mass below an edge.
    private const double SmallestShift = 0.09;
    private const double SmallestMass = 0.05;

    // With fewer points than this, the shift that is allowed grows as a random sample's error would.
    private const int FewestToMatch = 100;

    // A result may differ by so many errors of the plain estimate, less what the reference's own error may hide.
    private const double PlainErrors = 3.6;
    private const double ReferenceErrors = 1.5;

    /// <summary>Compares each quantity's mean, its standard deviation and the mass below each edge.</summary>
    /// <param name="context">Lends scratch memory.</param>
    /// <param name="reference">The estimates of the first few quantities.</param>
    /// <param name="result">The weighted values of all the quantities.</param>
    /// <param name="budget">The most draws that the caller allowed. A handful cannot be expected to match.</param>
    /// <param name="differs">Marks those that differ. It starts clear.</param>
    /// <returns>Whether any does.</returns>
    public static bool MarkDiffering(Context context, in Estimates reference, in WeightedSummary result, int? budget, Span<bool> differs)
    {
        using Arena.Scope scope = context.Arena.Open();
        CompareMoments(context.Arena, reference, result, budget ?? int.MaxValue, differs);
        for (int figure = Estimates.FirstQuantile; figure < reference.Figures; figure++)
        {
            context.ThrowIfCancelled();
            if (IsChecked(reference, figure))
            {
                CompareMasses(context.Arena, reference, figure, result, budget ?? int.MaxValue, differs);
            }
        }

        for (int k = 0; k < differs.Length; k++)
        {
            differs[k] &= reference[k][Estimates.Deviation].Best.Value > 0;
        }

        return differs.Contains(true);
    }

    /// <summary>Raises a concern about those that <see cref="MarkDiffering"/> marks.</summary>
    public static void Agrees(Context context, in Estimates reference, in WeightedSummary result, int? budget, Concern concern)
    {
        using Arena.Scope scope = context.Arena.Open();
        Span<bool> differs = context.Arena.TakeZeroed<bool>(reference.Count);
        MarkDiffering(context, reference, result, budget, differs);
        context.Warnings.AddForQuantities(concern, differs);
    }

    private static void CompareMoments(Arena arena, in Estimates reference, in WeightedSummary result, int budget, Span<bool> differs)
    {
        Span<double> mean = arena.Take<double>(result.Width), deviation = arena.Take<double>(result.Width);
        result.Mean(mean);
        result.StandardDeviation(mean, deviation);
        double shift = SmallestShift * Math.Max(1, Math.Sqrt((double)FewestToMatch / budget));
        for (int k = 0; k < differs.Length; k++)
        {
            (Figure ofMean, Figure ofDeviation) = (reference[k][Estimates.Mean], reference[k][Estimates.Deviation]);
            double floor = shift * ofDeviation.Best.Value;
            differs[k] |= Differs(mean[k], ofMean, floor) || Differs(deviation[k], ofDeviation, floor);
        }
    }

    private static void CompareMasses(
        Arena arena, in Estimates reference, int figure, in WeightedSummary result, int budget, Span<bool> differs)
    {
        int count = differs.Length;
        Span<double> edges = arena.Take<double>(count), below = arena.Take<double>(count), through = arena.Take<double>(count);
        for (int k = 0; k < count; k++)
        {
            edges[k] = reference[k][figure].Best.Value;
        }

        result.Masses(edges, below, through);

        // A tail is held to a smaller difference than the middle; and a few picks to no better than as many random draws.
        double probability = reference.Probabilities[figure - Estimates.FirstQuantile], z = Probit.Quantile(probability);
        double floor = Math.Max(SmallestMass * Math.Exp(-z * z / 4), 2 * Math.Sqrt(probability * (1 - probability) / budget));
        for (int k = 0; k < count; k++)
        {
            // Draws that tie with the edge may count on either side.
            Figure edge = reference[k][figure];
            double excess = Math.Max(below[k] - probability, probability - through[k]);
            differs[k] |= excess > double.MaxNumber(floor, Allowance(edge) / edge.Plain.StandardError * edge.PlainMassError);
        }
    }

    private static bool Differs(double value, in Figure figure, double floor) =>
        Math.Abs(value - figure.Best.Value) > Math.Max(floor, Allowance(figure));

    private static double Allowance(in Figure figure) =>
        PlainErrors * figure.Plain.StandardError - ReferenceErrors * Math.Min(figure.Best.StandardError, figure.Plain.StandardError);
}
