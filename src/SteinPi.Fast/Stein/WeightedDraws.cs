using SteinPi.Diagnostics;

namespace SteinPi;

/// <summary>Some of the draws, with weights that sum to 1: the result of weighing or thinning.</summary>
public sealed partial class WeightedDraws
{
    private readonly int[] _indices;
    private readonly double[] _weights;

    internal WeightedDraws(Draws draws, int[] indices, double[] weights) => (Draws, _indices, _weights) = (draws, indices, weights);

    /// <summary>The draws that <see cref="Indices"/> refer to.</summary>
    public Draws Draws { get; }

    /// <summary>
    /// The rows kept, from 0; a repeated state is named by its first row. Thinning lists them as picked, and may repeat one.
    /// </summary>
    public IReadOnlyList<int> Indices => _indices;

    /// <summary>One weight for each of <see cref="Indices"/>.</summary>
    public IReadOnlyList<double> Weights => _weights;

    /// <summary>The kernel Stein discrepancy of the result.</summary>
    public double Ksd { get; internal init; }

    /// <summary>
    /// The certificate: no weights on these draws have a KSD below <c>Ksd·(1 − Gap)</c>. Null for picks, and where it was not measured.
    /// </summary>
    public double? Gap { get; internal init; }

    /// <summary>How the call ended.</summary>
    public SteinStatus Status { get; internal init; }

    /// <summary>How many of the draws differ.</summary>
    public int Distinct { get; internal init; }

    /// <summary>What a user should know before trusting the result. Usually empty.</summary>
    public IReadOnlyList<string> Warnings => field ??= [.. WarningDetails.Select(warning => warning.ToString())];

    /// <summary>Each of <see cref="Warnings"/> as data: its code, the parameters concerned and a remedy.</summary>
    public IReadOnlyList<SteinWarning> WarningDetails { get; internal init; } = [];

    /// <inheritdoc cref="SteinPi.Summary.IsReliable"/>
    public bool IsReliable => SteinWarning.AreReliable(WarningDetails);

    private WeightedSummary Summary => new(Draws.Points.Span, Draws.Dimension, _indices, _weights);

    /// <summary>The weighted mean of each coordinate.</summary>
    public double[] Mean()
    {
        double[] mean = new double[Draws.Dimension];
        Summary.Mean(mean);
        return mean;
    }

    /// <summary>The weighted standard deviation of each coordinate, √Σ w·(x − mean)².</summary>
    public double[] StandardDeviation()
    {
        double[] deviation = new double[Draws.Dimension];
        Summary.StandardDeviation(Mean(), deviation);
        return deviation;
    }

    /// <summary>The weighted quantile of each coordinate, interpolated between neighbouring draws that have weight.</summary>
    /// <param name="probability">From 0 to 1.</param>
    public double[] Quantile(double probability) => Summary.Quantile(probability);

    /// <summary>The weighted mean of a function of the point.</summary>
    public double Expect(Func<ReadOnlySpan<double>, double> function) => Summary.Expect(function);
}
