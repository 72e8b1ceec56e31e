using SteinPi.Numerics;

namespace SteinPi;

/// <summary>Outcomes simulated from a posterior, named y.1, y.2, ….</summary>
public sealed class Prediction
{
    private readonly double[] _outcomes;
    private readonly int[] _places;
    private readonly string[] _names;
    private readonly SummaryOptions _options;
    private readonly IReadOnlyList<SteinWarning> _warnings;

    /// <param name="outcomes">A row for each simulation, in the order of the chains.</param>
    /// <param name="places">Where each row stands in a random order.</param>
    /// <param name="options">For the summaries.</param>
    /// <param name="warnings">The posterior's.</param>
    internal Prediction(double[] outcomes, int[] places, SummaryOptions options, IReadOnlyList<SteinWarning> warnings)
    {
        _names = [.. Enumerable.Range(1, outcomes.Length / places.Length).Select(i => $"y.{i}")];
        Require.Finite(outcomes, _names.Length);
        (_outcomes, _places, _options, _warnings) = (outcomes, places, options, warnings);
    }

    /// <summary>Each outcome's mean, standard deviation and quantiles, with their errors, and the posterior's warnings.</summary>
    public Summary Summary => field ??= Summarize(_names, _outcomes);

    /// <summary>The simulated outcomes, in random order.</summary>
    public PlainDraws Draws => field ??= Shuffle();

    /// <summary>A posterior predictive check: whether some statistic of the data is like that of the simulated outcomes.</summary>
    /// <param name="observed">The data, one for each outcome.</param>
    /// <param name="statistic">Of a whole set of outcomes: the largest, say, or the number of zeros.</param>
    public PredictiveCheck Check(ReadOnlySpan<double> observed, Func<ReadOnlySpan<double>, double> statistic)
    {
        ArgumentNullException.ThrowIfNull(statistic);
        Require.Length(observed, _names.Length);
        (double actual, double[] table) = (statistic(observed), new double[2 * _places.Length]);
        for (int row = 0; row < _places.Length; row++)
        {
            double simulated = table[2 * row] = statistic(_outcomes.AsSpan(row * _names.Length, _names.Length));
            table[(2 * row) + 1] = double.IsNaN(simulated + actual)
                ? throw new ArgumentException(
                    $"The statistic of the {(double.IsNaN(actual) ? "data" : "outcomes")} is NaN.", nameof(statistic))
                : (simulated.CompareTo(actual) + 1) / 2.0;
        }

        Summary summary = Summarize(["statistic", "exceeds"], table);
        return new(actual, summary[0], summary[1].Mean);
    }

    /// <summary>The table of <see cref="Summary"/>.</summary>
    public override string ToString() => Summary.ToString();

    private Summary Summarize(string[] names, double[] values)
    {
        var positions = new Draws(Array.ConvertAll(_places, place => (double)place), ReadOnlyMemory<double>.Empty, 1);
        Summary summary = Stein.Summarize(positions, names, values, _options);
        return new()
        {
            Quantities = summary.Quantities,
            Probabilities = summary.Probabilities,
            DrawCount = summary.DrawCount,
            Status = summary.Status,
            WarningDetails = _warnings,
        };
    }

    private PlainDraws Shuffle()
    {
        double[] shuffled = new double[_outcomes.Length];
        for (int row = 0, width = _names.Length; row < _places.Length; row++)
        {
            _outcomes.AsSpan(row * width, width).CopyTo(shuffled.AsSpan(_places[row] * width));
        }

        return new(new(_names), shuffled, _places.Length);
    }
}

/// <summary>How a statistic of the data compares with that of simulated outcomes.</summary>
/// <param name="Observed">The statistic of the data.</param>
/// <param name="Simulated">Its distribution under the model.</param>
/// <param name="Probability">That a simulated one is larger, with ties counting half. Near 0 or 1, the model misses this feature.</param>
public sealed record PredictiveCheck(double Observed, QuantitySummary Simulated, Estimate Probability);
