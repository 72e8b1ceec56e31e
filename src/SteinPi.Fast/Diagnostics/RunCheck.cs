using SteinPi.Numerics;
using SteinPi.Sampling;
using SteinPi.Warnings;

namespace SteinPi.Diagnostics;

/// <summary>Decides which of a run's figures deserve a warning.</summary>
internal static class RunCheck
{
    private const double LargestRHat = 1.05;
    private const double SmallestEss = 100;
    private const double SmallestAcceptance = 0.02;
    private const double MostNonFinite = 0.01;
    private const double SmallestSupport = 15;
    private const double LargestDisagreement = 6;

    public static void WarnOfChains(in SamplingReport report, SampleOptions options, WarningLog warnings)
    {
        if (report.Steps < Mixing.FewestSteps)
        {
            warnings.Add(Concern.TooShort);
        }
        else if (report.AcceptanceRate < SmallestAcceptance)
        {
            warnings.Add(Concern.Stuck);
        }
        else if (report.MaxRHat > LargestRHat || report.MinEss < SmallestEss)
        {
            warnings.Add(Concern.NotMixed);
        }

        if (report.NonFiniteRejections > MostNonFinite * options.Chains * report.Steps)
        {
            warnings.Add(Concern.OftenNonFinite);
        }
    }

    public static void WarnOfWeights(Context context, SampleOptions options, in Trace trace, in Selection selection, double effectiveSize)
    {
        if (options.Method == SampleMethod.None && options.Invariant != Invariant.P)
        {
            context.Warnings.Add(Concern.Biased);
        }

        // A caller who asks for few points expects a coarse result.
        if (options.Method is SampleMethod.None or SampleMethod.Thin || options.MaxPoints is not null)
        {
            return;
        }

        if (selection.EffectiveSupport < SmallestSupport)
        {
            context.Warnings.Add(Concern.FewDraws);
        }

        if (selection.Gap is not null && Agreement.LargestDeviation(context, trace, selection, effectiveSize) > LargestDisagreement)
        {
            context.Warnings.Add(Concern.Disagreement);
        }
    }
}
