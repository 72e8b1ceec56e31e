using System.Runtime.CompilerServices;
using static SteinPi.AutoDiff.Functions;

namespace SteinPi.AutoDiff;

// The densities of categories, which count from 0.
public static partial class Densities
{
    /// <summary>Categories, counted from 0, that all have the given probabilities.</summary>
    public static Real Categorical(Reals y, RealVector probabilities)
    {
        RealVector logs = Log(probabilities);
        bool isValid = IsSimplex(probabilities) && IsNumber(Sum(logs));
        return new Watch(y, probabilities).Sum(isValid ? Choose(logs, y, logs.Length) : double.NaN);
    }

    /// <summary>A category, counted from 0, whose probabilities are the softmax of the given vector.</summary>
    public static Real CategoricalLogit(int y, RealVector logits) =>
        new Watch(y, logits).Sum((uint)y < (uint)logits.Length ? logits[y] - LogSumExp(logits) : Choose(logits, y, logits.Length));

    /// <summary>Categories, counted from 0, whose probabilities are all the softmax of the given vector.</summary>
    public static Real CategoricalLogit(Reals y, RealVector logits) =>
        new Watch(y, logits).Sum(Choose(logits - LogSumExp(logits), y, logits.Length));

    /// <summary>Categories, counted from 0, each with a row of logits of its own, as in a multinomial regression.</summary>
    public static Real CategoricalLogit(Reals y, RealMatrix logits)
    {
        if (y.Count != logits.Rows || logits.Columns == 0)
        {
            throw new ArgumentException(
                $"{y.Count} outcomes need a row of logits each, not a {logits.Rows} × {logits.Columns} matrix.", nameof(logits));
        }

        RealVector logTotals = logits.Column(0);
        for (int k = 1; k < logits.Columns; k++)
        {
            logTotals = LogSumExp(logTotals, logits.Column(k));
        }

        return new Watch(y, logits).Sum(Choose(logits.Elements, y, logits.Columns, logits.Rows) - logTotals);
    }

    /// <summary>Ordered categories, from 0 to the number of cutpoints, with P(y ≤ k) = InvLogit(cutpoints[k] − location).</summary>
    public static Real OrderedLogistic(Reals y, Reals location, RealVector cutpoints)
    {
        // A difference of two logistic functions is a product of three factors, whose logarithms lose nothing in the tails.
        RealVector below = Concat(double.NegativeInfinity, cutpoints), above = Concat(cutpoints, double.PositiveInfinity);
        RealVector logGaps = LogDiffExp(0, below - above);
        int count = below.Length;
        Reals terms = !IsNumber(Sum(logGaps)) ? double.NaN : Choose(logGaps, y, count)
            - Formulas.Log1pExp(Choose(below, y, count) - location) - Formulas.Log1pExp(location - Choose(above, y, count));
        return new Watch(y, location, cutpoints).Sum(terms);
    }

    private static bool IsNumber(Real x) => x <= double.PositiveInfinity;

    /// <summary>For each outcome, its category's entry in a table of one row, or of a row for each. −∞ if one is no category.</summary>
    private static Reals Choose(RealVector table, Reals y, int categories, int rows = 1, [CallerMemberName] string density = "")
    {
        if (Gather.TryCategories(new(table, rows, categories), y.ToVector(), out RealVector chosen, out int bad))
        {
            return y.IsVector ? chosen : (Reals)chosen[0];
        }

        Explanation.Current?.NoteArgument(Signature.Of(density).ToString(), "y", y, bad, $"a whole number from 0 to {categories - 1}");
        return double.NegativeInfinity;
    }
}
