using SteinPi.AutoDiff;
using SteinPi.Numerics;

namespace SteinPi;

public sealed partial class Posterior
{
    private const int UsualSimulations = 4000;

    /// <summary>Simulates an outcome for each element of a quantity that the model keeps or derives, such as its means.</summary>
    /// <example>
    /// <code>Prediction sales = posterior.Predict(model, "mean", (mean, draw, random) => random.Normal(mean, draw["sigma"]));</code>
    /// </example>
    /// <param name="model">One with this posterior's parameters. Its data may be others, such as the predictors of next week.</param>
    /// <param name="quantity">
    /// A name that the model gives to <see cref="Parameters.Keep(string, RealVector)"/>, or any of its values.
    /// </param>
    /// <param name="outcome">Draws one outcome, from an element of the quantity and the draw's other values.</param>
    /// <param name="count">How many times to simulate.</param>
    /// <param name="seed">The same seed gives the same result.</param>
    /// <exception cref="ArgumentException">The model has other parameters.</exception>
    /// <exception cref="KeyNotFoundException">It has no such quantity.</exception>
    public Prediction Predict(
        Target model, string quantity, Func<double, DrawValues, Variates, double> outcome, int count = UsualSimulations, long seed = 0)
    {
        RequireParametersOf(model);
        ArgumentNullException.ThrowIfNull(outcome);
        int[] columns = [.. AllNames(model).Elements(quantity)];
        return PredictJointly(model, columns.Length, (draw, random, outcomes) =>
        {
            for (int i = 0; i < outcomes.Length; i++)
            {
                outcomes[i] = outcome(draw[columns[i]], draw, random);
            }
        }, count, seed);
    }

    /// <summary>Simulates outcomes that depend on each other, such as the next steps of a series. They are named y.1, y.2, ….</summary>
    /// <param name="model">One with this posterior's parameters, for its kept quantities. Null if the posterior's values will do.</param>
    /// <param name="length">The number of outcomes.</param>
    /// <param name="simulate">Writes them all, for one draw.</param>
    /// <param name="count">How many times to simulate.</param>
    /// <param name="seed">The same seed gives the same result.</param>
    /// <exception cref="ArgumentException">The model has other parameters.</exception>
    public Prediction PredictJointly(
        Target? model, int length, Action<DrawValues, Variates, Span<double>> simulate, int count = UsualSimulations, long seed = 0)
    {
        ArgumentNullException.ThrowIfNull(simulate);
        ArgumentOutOfRangeException.ThrowIfGreaterThan(
            (long)Require.Positive(count) * Require.Positive(length), Array.MaxLength, nameof(count));

        // In the chains' order, the errors take in both the simulation's noise and that of the draws.
        int[] picks = Resampling.Pick(_contents.Weights, count, seed);
        int[] order = [.. Enumerable.Range(0, count).OrderBy(i => (Origins[picks[i]].Chain, Origins[picks[i]].Step))];
        (double[] outcomes, var random, int next) = (new double[count * length], new Variates(seed), 0);
        Visit(model, [.. order.Select(i => _contents.Rows[picks[i]])], draw =>
            simulate(draw, random, outcomes.AsSpan(length * next++, length)));
        return new(outcomes, order, _estimating with { Chains = 1, CheckResult = false }, WarningDetails);
    }

    /// <summary>Estimates how well the model predicts each observation when that is left out, by Pareto smoothed reweighing.</summary>
    /// <example><code>Estimate gain = first.Loo(firstModel).Minus(second.Loo(secondModel));</code></example>
    /// <param name="model">The model that was fitted. Null if the posterior's own values include the log likelihoods.</param>
    /// <param name="quantity">The name under which it keeps or derives the log likelihood of each observation.</param>
    /// <exception cref="ArgumentException">The model has other parameters, or a log likelihood is not finite.</exception>
    /// <exception cref="KeyNotFoundException">It has no such quantity.</exception>
    public LeaveOneOut Loo(Target? model, string quantity = "log_lik")
    {
        NameLookup lookup = AllNames(model);
        int[] columns = [.. lookup.Elements(quantity)];
        (int[] rows, double[] weights) = Stein.InOrder(Evidence, Math.Clamp(LeaveOneOut.MostNumbers / columns.Length, 1000, 20_000));
        (double[] table, int next) = (new double[checked(rows.Length * columns.Length)], 0);
        Visit(model, rows, draw =>
        {
            foreach (int column in columns)
            {
                table[next++] = draw[column];
            }
        });
        return new(table, [.. columns.Select(column => lookup.Names[column])], weights, WarningDetails);
    }

    private NameLookup AllNames(Target? model) => model is null ? _lookup : new([.. model.Names, .. model.KeptNames]);

    /// <summary>Shows a function some candidates' values, as a model computes them, and the quantities that it keeps.</summary>
    private void Visit(Target? model, int[] rows, Action<DrawValues> visit)
    {
        const int NumbersAtOnce = 1 << 18;
        if (model is not null)
        {
            RequireParametersOf(model);
        }

        NameLookup lookup = AllNames(model);
        (double[] draw, int kept) = (new double[lookup.Names.Count], model?.KeptNames.Count ?? 0);
        foreach (int[] some in rows.Chunk(Math.Max(Wide.MostLanes, NumbersAtOnce / draw.Length)))
        {
            double[] points = RowMajor.Rows(_contents.Candidates.Points, Chains.Dimension, some);
            double[] values = model is null ? RowMajor.Rows(_contents.Values, draw.Length, some) : Stein.Constrain(model, points);
            double[] others = kept > 0 ? Stein.Constrain(model!, points, isKept: true) : [];
            for (int i = 0, width = draw.Length - kept; i < some.Length; i++)
            {
                values.AsSpan(i * width, width).CopyTo(draw);
                others.AsSpan(i * kept, kept).CopyTo(draw.AsSpan(width));
                visit(new(lookup, draw));
            }
        }
    }
}
