using System.Collections.Frozen;
using System.Runtime.CompilerServices;
using static System.FormattableString;
using static SteinPi.AutoDiff.Domain;

namespace SteinPi.AutoDiff;

/// <summary>What a distribution asks of its arguments, of which the first is the outcome.</summary>
internal sealed class Signature(string name, Domain outcome, params (string Name, Domain Domain)[] parameters)
{
    private static readonly FrozenDictionary<string, Signature> s_all = new Signature[]
    {
        new("Normal", Finite, ("mean", Finite), ("sd", Positive)),
        new("LogNormal", Positive, ("location", Finite), ("scale", Positive)),
        new("StudentT", Finite, ("degrees", Positive), ("location", Finite), ("scale", Positive)),
        new("Cauchy", Finite, ("location", Finite), ("scale", Positive)),
        new("Laplace", Finite, ("location", Finite), ("scale", Positive)),
        new("Logistic", Finite, ("location", Finite), ("scale", Positive)),
        new("Uniform", Finite, ("lower", Finite), ("upper", Finite))
        {
            Comparisons = [new(2, "above", 1, (a, b) => a > b), new(0, "at least", 1, (a, b) => a >= b), AtMost(2)],
        },
        new("Exponential", NonNegative, ("rate", Positive)),
        new("Gamma", NonNegative, ("shape", Positive), ("rate", Positive)),
        new("InverseGamma", Positive, ("shape", Positive), ("scale", Positive)),
        new("Weibull", NonNegative, ("shape", Positive), ("scale", Positive)),
        new("Beta", Probability, ("a", Positive), ("b", Positive)),
        new("Bernoulli", Binary, ("probability", Probability)),
        new("BernoulliLogit", Binary, ("logOdds", Number)),
        new("Binomial", Count, ("trials", Count), ("probability", Probability)) { Comparisons = [AtMost(1)] },
        new("BinomialLogit", Count, ("trials", Count), ("logOdds", Finite)) { Comparisons = [AtMost(1)] },
        new("BetaBinomial", Count, ("trials", Count), ("a", Positive), ("b", Positive)) { Comparisons = [AtMost(1)] },
        new("Poisson", Count, ("rate", NonNegative)),
        new("PoissonLog", Count, ("logRate", Finite)),
        new("NegativeBinomial", Count, ("mean", NonNegative), ("dispersion", Positive)),
        new("NegativeBinomialLog", Count, ("logMean", Finite), ("dispersion", Positive)),
        new("ZeroInflated", Count, ("zeroProbability", Probability), ("logProbabilities", Number)),
        new("Categorical", Count, ("probabilities", Probability)) { Whole = "the probabilities must sum to 1, and that of y be positive" },
        new("CategoricalLogit", Count, ("logits", Number)) { Whole = "the logit of y must be finite, and no other be +∞" },
        new("OrderedLogistic", Count, ("location", Finite), ("cutpoints", Finite)) { Whole = "the cutpoints must increase" },
        new("Dirichlet", Probability, ("concentration", Positive)) { Whole = "the elements of y must be positive and sum to 1" },
        new("MultivariateNormal", Finite, ("mean", Finite), ("covariance", Finite)) { Whole = "the covariance must be positive definite" },
        new("MultivariateNormalCholesky", Finite, ("mean", Finite), ("factor", Finite))
        {
            Whole = "the factor must be lower triangular, with a positive diagonal",
        },
        new("LkjCholesky", Finite, ("shape", Positive))
        {
            Whole = "y must be lower triangular, with a positive diagonal and rows of length 1",
        },
        new("HiddenMarkov", Number, ("transitions", Probability), ("initial", NonNegative))
        {
            Whole = "some path of states must be possible, and no transition, initial weight or log emission be NaN",
        },
    }.ToFrozenDictionary(signature => signature.Name);

    public string Name => name;

    public (string Name, Domain Domain)[] Arguments { get; } = [("y", outcome), .. parameters];

    /// <summary>What a multivariate distribution asks of its vectors as wholes. Null for one that works element by element.</summary>
    public string? Whole { get; private init; }

    private Comparison[] Comparisons { get; init; } = [];

    public static bool IsKnown(string name) => s_all.ContainsKey(name);

    public static Signature Of(string name) => s_all[name];

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void RequireOneLength(string density, ReadOnlySpan<Reals> arguments)
    {
        for (int k = 0, first = -1; k < arguments.Length; k++)
        {
            first = first < 0 && arguments[k].IsVector ? k : first;
            if (arguments[k].IsVector && arguments[k].Length != arguments[first].Length)
            {
                throw Of(density).Mismatch(first, arguments[first].Length, k, arguments[k].Length);
            }
        }
    }

    /// <summary>A quick test that the parameters have no fault. False leaves it to <see cref="FindFault"/> to say.</summary>
    public bool SurelyAdmits(ReadOnlySpan<Reals> values)
    {
        bool admits = Array.TrueForAll(Comparisons, comparison => comparison.Left == 0);
        for (int k = 1; k < Arguments.Length; k++)
        {
            admits = admits && values[k].IsIn(Arguments[k].Domain);
        }

        return admits;
    }

    /// <summary>Repeats in comparisons, which a trace guards, what <see cref="FindFault"/> found to hold of the parameters.</summary>
    public bool Guard(ReadOnlySpan<Reals> values)
    {
        bool holds = values[0].IsIn(Number);
        for (int k = 1; k < Arguments.Length; k++)
        {
            holds &= values[k].IsIn(Arguments[k].Domain);
        }

        foreach (Comparison comparison in Comparisons)
        {
            for (int i = 0; comparison.Left > 0 && i < Reals.CommonCount(values); i++)
            {
                holds &= values[comparison.Left][i] > values[comparison.Right][i];
            }
        }

        return holds;
    }

    /// <summary>Finds a bad argument of one element, looking at the parameters before the outcome.</summary>
    /// <param name="values">The outcome, then the parameters.</param>
    /// <param name="outcome">Replaces all that the density asks of the outcome, as a distribution function needs.</param>
    public (int Argument, string Demand)? FindFault(ReadOnlySpan<double> values, Domain? outcome = null)
    {
        for (int k = 1; k <= Arguments.Length; k++)
        {
            int argument = k % Arguments.Length;
            bool isReplaced = argument == 0 && outcome is not null;
            Domain domain = isReplaced ? outcome! : Arguments[argument].Domain;
            if (!domain.Admits(values[argument]))
            {
                return (argument, domain.Demand);
            }

            foreach ((int left, string words, int right, Func<double, double, bool> holds) in Comparisons)
            {
                if (left == argument && !isReplaced && !holds(values[left], values[right]))
                {
                    return (argument, Invariant($"{words} {Arguments[right].Name}, which is {values[right]}"));
                }
            }
        }

        return null;
    }

    public override string ToString() => $"{name}({string.Join(", ", Arguments.Select(argument => argument.Name))})";

    private BadDataException Mismatch(int first, int expected, int other, int length) => new(
        $"In {this}, {Arguments[first].Name} and {Arguments[other].Name} must have one length, but have {expected} and {length}"
        + $"{CallSite.Describe()}.",
        name, Arguments[other].Name, Math.Min(expected, length));

    private static Comparison AtMost(int bound) => new(0, "at most", bound, (a, b) => a <= b);

    private readonly record struct Comparison(int Left, string Words, int Right, Func<double, double, bool> Holds);
}
