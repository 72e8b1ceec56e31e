using SteinPi.Numerics;

namespace SteinPi.Sampling;

/// <summary>Why a run could not begin.</summary>
internal static class StartErrors
{
    private const string NotFiniteAtStart = "The target's log density or its gradient is not finite at the start";

    public static ArgumentException NotFinite(int chain, Target target, ReadOnlySpan<double> point) =>
        Explain($"{NotFiniteAtStart} of chain {chain} (counting from 0). ", target, point, "");

    public static ArgumentException NoneFound(int attempts, Target target) => Explain(
        $"{NotFiniteAtStart}: neither at zero nor at {attempts} random points, between −2 and 2 and far beyond. At zero: ",
        target, new double[target.Dimension], " Check the model and its data, or give a start.");

    public static Exception NoDraws(bool interrupted) => interrupted
        ? new OperationCanceledException("The run was stopped before the chains had drawn anything.")
        : new TimeoutException("The time limit passed before the chains had drawn anything.");

    private static ArgumentException Explain(string preface, Target target, ReadOnlySpan<double> point, string advice) =>
        target.FindBadData(point, preface) ?? new(preface + Cause(target, point) + advice);

    /// <summary>The target's own reason if it has one, or else which of its results is not finite.</summary>
    private static string Cause(Target target, ReadOnlySpan<double> point)
    {
        if (target.ExplainRejection(point) is { } reason)
        {
            return $"{reason.TrimEnd().TrimEnd('.')}.";
        }

        double[] score = new double[point.Length];
        double logDensity = target.LogDensity(point, score);
        return !double.IsFinite(logDensity) ? FormattableString.Invariant($"The log density is {logDensity}.")
            : Vectors.IndexOfNonFinite(score) is var k and >= 0
                ? FormattableString.Invariant($"The gradient with respect to {target.UnconstrainedNames[k]} is {score[k]}.")
                : "The point or the gradient is so large that its square overflows.";
    }
}
