using static SteinPi.AutoDiff.Functions;

namespace SteinPi.AutoDiff;

// The densities whose elements are not independent.
public static partial class Densities
{
    /// <summary>The Dirichlet distribution of a simplex.</summary>
    public static Real Dirichlet(RealVector y, RealVector concentration)
    {
        Real kernel = Formulas.TimesLog(concentration - 1, y).Sum();
        return Math.Abs(Sum(y).Value - 1) <= Constraints.SimplexTolerance
            ? kernel + LogGamma(Sum(concentration)) - Sum(LogGamma(concentration))
            : double.NegativeInfinity;
    }

    /// <summary>A category, counted from 0, whose probabilities are the softmax of the given vector.</summary>
    public static Real CategoricalLogit(int y, RealVector logits) =>
        (uint)y < (uint)logits.Length ? logits[y] - LogSumExp(logits) : double.NegativeInfinity;

    /// <summary>The multivariate normal distribution.</summary>
    /// <param name="y">The n values.</param>
    /// <param name="mean">Their means.</param>
    /// <param name="covariance">The n × n matrix, row by row. Only its lower triangle is read.</param>
    public static Real MultivariateNormal(RealVector y, Reals mean, RealVector covariance)
    {
        if (covariance.Length != (long)y.Length * y.Length)
        {
            throw new ArgumentException(
                $"The covariance of {y.Length} values needs {y.Length}² elements, not {covariance.Length}.", nameof(covariance));
        }

        return CorrelatedNormal.Apply(Elementwise<Subtract>.Map(y, mean).Vector, covariance);
    }

    /// <summary>The log likelihood of a hidden Markov model with K states, summed over every path of states.</summary>
    /// <param name="logEmissions">For each state, the log density of each observation in that state.</param>
    /// <param name="transitions">For each state, the probabilities of moving from it to each state.</param>
    /// <param name="initial">The weight of each state at the first observation.</param>
    public static Real HiddenMarkov(ReadOnlySpan<RealVector> logEmissions, ReadOnlySpan<RealVector> transitions, RealVector initial)
    {
        int states = initial.Length;
        ArgumentOutOfRangeException.ThrowIfZero(states, nameof(initial));
        RequireShape(transitions, states, states, nameof(transitions));
        RequireShape(logEmissions, states, logEmissions.IsEmpty ? 0 : logEmissions[0].Length, nameof(logEmissions));
        return logEmissions[0].Length == 0 ? 0
            : states == 2 ? ForwardAlgorithm<TwoStates>.Apply(logEmissions, transitions, initial)
            : ForwardAlgorithm<AnyStates>.Apply(logEmissions, transitions, initial);
    }

    private static void RequireShape(ReadOnlySpan<RealVector> rows, int states, int length, string name)
    {
        if (rows.Length != states)
        {
            throw new ArgumentException($"There are {states} initial weights, but {rows.Length} vectors of {name}.", name);
        }

        for (int k = 0; k < states; k++)
        {
            if (rows[k].Length != length)
            {
                throw new ArgumentException($"{name}[{k}] has {rows[k].Length} elements, but needs {length}.", name);
            }
        }
    }
}
