using SteinPi.Numerics;

namespace SteinPi;

public sealed partial record SampleOptions
{
    private readonly double[] _probabilities = Require.UsualProbabilities;

    /// <summary>The probabilities of the summary's quantiles, from 0 to 1. By default 0.05, 0.5 and 0.95.</summary>
    public IReadOnlyList<double> Probabilities
    {
        get => _probabilities;
        init => _probabilities = Require.Probabilities(value, nameof(Probabilities));
    }

    internal ReadOnlySpan<double> Quantiles => _probabilities;
}
