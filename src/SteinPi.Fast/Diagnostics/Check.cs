using SteinPi.Estimation;
using SteinPi.Numerics;
using SteinPi.Warnings;

namespace SteinPi.Diagnostics;

/// <summary>
/// Decides whether a result deserves a warning, for every entry point, in linear time and without allocating. Its yardsticks are
/// two estimates of the same figures: the plain one, which is right if the draws are from P, and the calibrated one, which is right
/// if Stein's identities hold.
/// </summary>
internal static partial class Check
{
    private const double SmallestSupport = 15;

    // Weights and picks are judged against this many evenly spaced rows, which resolve a fifteenth of a standard deviation.
    private const int RowsInReference = 4096;
    private const int NumbersWhenStopped = 1 << 13;
    private const int WidestReference = 128;

    // With fewer draws than this, the mass of a bin is too uncertain to add to what the moments say.
    private const int FewestStepsForBins = 512;

    /// <summary>The edges of the bins in which each parameter's mass is compared.</summary>
    private static ReadOnlySpan<double> Edges => [0.05, 0.25, 0.5, 0.75, 0.95];

    /// <summary>The caller's probabilities, followed by any others that the check needs. A brief one compares only the tails.</summary>
    public static Block<double> Probabilities(Arena arena, ReadOnlySpan<double> wanted, bool isChecked, long steps, bool isBrief = false)
    {
        Block<double> all = arena.Take<double>(wanted.Length + Edges.Length);
        wanted.CopyTo(all);
        int count = wanted.Length;
        foreach (double edge in isChecked && steps >= FewestStepsForBins ? Edges : [])
        {
            all[count] = edge;
            count += wanted.Contains(edge) || (isBrief && edge > Edges[0] && edge < Edges[^1]) ? 0 : 1;
        }

        return all.Slice(0, count);
    }

    /// <summary>Checks the weights or picks that were found among a caller's draws.</summary>
    public static void OfDraws(Context context, DrawsView draws, in Support result, Concern? disagreement)
    {
        using Arena.Scope scope = context.Arena.Open();
        Support kept = result.Compact(context.Arena);
        WarnOfCollapse(context, kept, draws.Count);
        OfDraws(context, draws, new(draws.Points, draws.Dimension, kept.Rows, kept.Weights), kept.Budget, disagreement);
    }

    /// <summary>Checks a caller's draws, and a result that is meant to stand for them.</summary>
    /// <param name="context">Receives the warnings.</param>
    /// <param name="draws">In the order that they were drawn.</param>
    /// <param name="result">Weighted points.</param>
    /// <param name="budget">The most points that the caller allowed.</param>
    /// <param name="disagreement">What to say if the result is at odds with the draws; null if it was calibrated to them.</param>
    public static void OfDraws(Context context, DrawsView draws, in WeightedSummary result, int? budget, Concern? disagreement)
    {
        using Arena.Scope scope = context.Arena.Open();

        // A result that was cut short needs a check most, so it still gets a brief one.
        int rows = context.ShouldStop ? Math.Clamp(NumbersWhenStopped / draws.Dimension, 128, RowsInReference) : RowsInReference;
        using Context.Respite respite = context.IgnoreStop();
        Batches batches = Batches.Evenly(context, draws, rows);
        var request = new Request
        {
            Probabilities = Probabilities(context.Arena, [], isChecked: true, draws.Count),
            MostFeatures = 2 * Math.Min(draws.Dimension, WidestReference),
        };
        Estimates reference = Estimator.Run(context, draws, default, batches, request);
        for (int j = 0; j < reference.Count; j++)
        {
            double ess = Math.Pow(reference[j][Estimates.Deviation].Plain.Value / reference[j][Estimates.Mean].Plain.StandardError, 2);
            if (ess < Math.Min(GraveEss, SmallestEfficiency * batches.Steps))
            {
                context.Warnings.AddForQuantity(Concern.NotMixed.Gravely, j);
            }
        }

        if (IdentitiesHold(context, reference) && disagreement is not null)
        {
            Agrees(context, reference, result, budget, disagreement);
        }
    }

    /// <summary>Chains that never moved have no R-hat, and would pass for a posterior that is known exactly.</summary>
    public static void OfMovement(Context context, DrawsView draws) => context.Warnings.AddIf(
        draws.Count > 1 && draws.Points[draws.Dimension..].SequenceEqual(draws.Points[..^draws.Dimension]), Concern.Stuck);

    /// <summary>Warns if the weights rest on a few draws, though the caller did not ask for few.</summary>
    public static void WarnOfCollapse(Context context, in Support result, double draws)
    {
        double least = Math.Min(SmallestSupport, Math.Min(draws / 10, (result.Budget ?? int.MaxValue) / 4.0));
        if (result.EffectiveSupport(context.Arena) < least)
        {
            context.Warnings.Add(Concern.FewDraws);
        }
    }
}
