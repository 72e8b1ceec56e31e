using MathNet.Numerics.Statistics;

namespace SteinPi.Paper;

/// <summary>The mean of some replicates, with its standard error.</summary>
internal readonly record struct Average(double Mean, double Error = 0)
{
    public static Average Of(double[] replicates) =>
        new(replicates.Mean(), replicates.Length > 1 ? Math.Sqrt(replicates.Variance() / replicates.Length) : 0);

    /// <summary>The paper's rule for significance: a lower mean, and an error bar that overlaps none of the others.</summary>
    public bool IsSignificantlyBelow(params IEnumerable<Average> others)
    {
        double top = Mean + Error;
        return others.All(other => top < other.Mean - other.Error);
    }
}
