using static SteinPi.AutoDiff.Functions;

namespace SteinPi.AutoDiff;

// The densities whose elements are not independent.
public static partial class Densities
{
    private static readonly Domain s_zero = new("0", 0, 0);

    /// <summary>The Dirichlet distribution of a simplex.</summary>
    public static Real Dirichlet(RealVector y, RealVector concentration)
    {
        Real kernel = Formulas.TimesLog(concentration - 1, y).Sum();
        Real logDensity = IsSimplex(y) ? kernel + LogGamma(Sum(concentration)) - Sum(LogGamma(concentration)) : double.NegativeInfinity;
        return new Watch(y, concentration).Sum(logDensity);
    }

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

        Reals outcome = y, matrix = covariance;
        return new Watch(outcome, mean, matrix).Sum(CorrelatedNormal.Apply((outcome - mean).Vector, matrix.Vector));
    }

    /// <summary>The multivariate normal distribution with covariance L·Lᵀ.</summary>
    /// <param name="y">The n values.</param>
    /// <param name="mean">Their means.</param>
    /// <param name="factor">L: n × n and lower triangular, such as <c>correlation.ScaleRows(sd)</c>.</param>
    public static Real MultivariateNormalCholesky(RealVector y, Reals mean, RealMatrix factor) =>
        MultivariateNormalCholesky(new RealMatrix(y, 1, y.Length), mean, factor);

    /// <summary>Independent rows from the multivariate normal distribution with covariance L·Lᵀ.</summary>
    /// <param name="y">A row of n values for each observation or group.</param>
    /// <param name="mean">A scalar, the n means of every row, or a matrix shaped like y.</param>
    /// <param name="factor">L: n × n and lower triangular, such as <c>correlation.ScaleRows(sd)</c>.</param>
    public static Real MultivariateNormalCholesky(RealMatrix y, Reals mean, RealMatrix factor)
    {
        (int rows, int n) = (y.Rows, y.Columns);
        if (factor.Rows != n || factor.Columns != n)
        {
            throw new ArgumentException($"{n} values need a {n} × {n} factor, not {factor.Rows} × {factor.Columns}.", nameof(factor));
        }

        if (mean.IsVector && mean.Length != n && mean.Length != y.Elements.Length)
        {
            throw new ArgumentException(
                $"{rows} rows of {n} values need {n} means, or one for each value, not {mean.Length}.", nameof(mean));
        }

        Reals means = mean.IsVector && mean.Length == n ? Gather.Grid(mean.Vector, 0, (rows, 0), (n, 1)) : mean;
        RealMatrix residuals = new(((Reals)y - means).Vector, rows, n), transposed = factor.Transpose();

        // Forward substitution whitens every row at once.
        var white = new VectorBuilder(rows * n);
        for (int j = 0; j < n; j++)
        {
            RealVector explained = new RealMatrix(white.Vector, rows, j) * transposed.Column(j)[..j];
            white.Append((residuals.Column(j) - explained) * (1 / factor[j, j]));
        }

        Real logDensity = Formulas.NormalSum(white.Vector, 0, 1) - (rows * Sum(Log(Diagonal(factor))));
        return new Watch(y, mean, factor).Sum(IsLowerTriangular(factor) ? logDensity : double.NaN);
    }

    /// <summary>The LKJ distribution of a correlation matrix C, with density ∝ (det C)^(shape − 1), given by its Cholesky factor.</summary>
    /// <param name="y">The factor, from <see cref="Parameters.CholeskyCorrelation"/>.</param>
    /// <param name="shape">1 is uniform over correlation matrices, and more favours weak correlations.</param>
    public static Real LkjCholesky(RealMatrix y, Real shape)
    {
        int n = y.Rows == y.Columns ? y.Rows : throw new ArgumentException($"The factor is {y.Rows} × {y.Columns}, not square.", nameof(y));
        bool isFactor = IsLowerTriangular(y);
        Real logDensity = 0;
        for (int i = 0; i < n; i++)
        {
            Real squares = 0;
            for (int j = 0; j <= i; j++)
            {
                squares += Square(y[i, j]);
            }

            // The rows are independent: the i free elements r of one have density ∝ (1 − |r|²)^(a − 1) on the unit ball.
            Real a = shape + (0.5 * (n - 1 - i));
            logDensity += i == 0 ? 0 : (2 * (a - 1) * Log(y[i, i])) + Formulas.LogRising(a, 0.5 * i).Scalar - (0.5 * i * Special.LogPi);
            isFactor &= y[i, i] > 0 && Abs(squares - 1) <= Constraints.Tolerance;
        }

        return new Watch(y, shape).Sum(isFactor && shape > 0 ? logDensity : double.NegativeInfinity);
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
        Real logLikelihood = logEmissions[0].Length == 0 ? 0
            : Tape.Current.Observer is Tracer ? Filter(logEmissions, transitions, initial)
            : states == 2 ? ForwardAlgorithm<TwoStates>.Apply(logEmissions, transitions, initial)
            : ForwardAlgorithm<AnyStates>.Apply(logEmissions, transitions, initial);
        return new Watch(0, 0, initial).Sum(logLikelihood);
    }

    /// <summary>The forward algorithm in scalars. The likelihood is linear in each time's scale, so that needs no derivative.</summary>
    private static Real Filter(ReadOnlySpan<RealVector> logEmissions, ReadOnlySpan<RealVector> transitions, RealVector initial)
    {
        int states = initial.Length;
        bool isValid = ((Reals)initial).IsIn(Domain.NonNegative);
        foreach (RealVector row in transitions)
        {
            isValid &= ((Reals)row).IsIn(Domain.NonNegative);
        }

        if (!isValid)
        {
            Tape.Current.Observer?.Escape("gives HiddenMarkov a weight that is negative or not finite");
        }

        Span<Real> alpha = states <= 256 ? stackalloc Real[2 * states] : new Real[2 * states], next = alpha[states..];
        Real logScale = 0, total = 1;
        for (int t = 0; t < logEmissions[0].Length; t++)
        {
            Real shift = double.MinValue, scale = Elementwise<Ceiling>.Apply(double.Epsilon, total);
            foreach (RealVector state in logEmissions)
            {
                shift = Elementwise<Ceiling>.Apply(shift, state[t]);
            }

            (logScale, total) = (logScale + shift + Log(scale), 0);
            for (int k = 0; k < states; k++)
            {
                Real prior = t == 0 ? initial[k] : 0;
                for (int j = 0; j < states && t > 0; j++)
                {
                    prior += alpha[j] * transitions[j][k];
                }

                total += next[k] = prior * (Exp(logEmissions[k][t] - shift) / scale);
            }

            next.CopyTo(alpha);
        }

        return logScale + Log(total);
    }

    private static bool IsSimplex(RealVector x) => Abs(Sum(x) - 1) <= Constraints.Tolerance;

    private static RealVector Diagonal(RealMatrix square) => Gather.Grid(square.Elements, 0, (square.Rows, square.Rows + 1), (1, 0));

    private static bool IsLowerTriangular(RealMatrix square)
    {
        for (int j = 1; j < square.Rows; j++)
        {
            if (!((Reals)square.Column(j)[..j]).IsIn(s_zero))
            {
                return false;
            }
        }

        return true;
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
