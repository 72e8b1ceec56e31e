using SteinPi.Sampling;

namespace SteinPi.Diagnostics;

/// <summary>Decides which of a run's figures deserve a warning.</summary>
internal static class RunCheck
{
    private const double LargestRHat = 1.05;
    private const double SmallestEss = 100;
    private const double SmallestAcceptance = 0.02;
    private const double SmallestSupport = 20;
    private const double MostNonFinite = 0.01;

    public static void Warn(in SamplingReport report, SampleOptions options, List<string> warnings)
    {
        if (report.Steps < Mixing.FewestSteps)
        {
            warnings.Add(SamplingWarnings.TooShort);
        }
        else if (report.AcceptanceRate < SmallestAcceptance)
        {
            warnings.Add(SamplingWarnings.Stuck);
        }
        else if (report.MaxRHat > LargestRHat || report.MinEss < SmallestEss)
        {
            warnings.Add(SamplingWarnings.NotMixed);
        }

        if (report.NonFiniteRejections > MostNonFinite * options.Chains * report.Steps)
        {
            warnings.Add(SamplingWarnings.OftenNonFinite);
        }

        if (options.Method == SampleMethod.None && options.Invariant != Invariant.P)
        {
            warnings.Add(SamplingWarnings.Biased);
        }

        if (options.Method is SampleMethod.Weights or SampleMethod.Importance
            && report.EffectiveSupport < Math.Min(SmallestSupport, (options.MaxPoints ?? int.MaxValue) / 4.0))
        {
            warnings.Add(SamplingWarnings.FewDraws);
        }
    }
}
