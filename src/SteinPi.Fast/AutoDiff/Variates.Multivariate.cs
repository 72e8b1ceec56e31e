using System.Numerics.Tensors;
using System.Runtime.CompilerServices;
using SteinPi.Numerics;
using static System.FormattableString;

namespace SteinPi.AutoDiff;

// The draws whose parameters are vectors or matrices. A matrix goes column by column, as DrawValues.Vector gives it.
public sealed partial class Variates
{
    /// <summary>A category, counted from 0, with the given probabilities.</summary>
    public int Categorical(ReadOnlySpan<double> probabilities)
    {
        CheckEach(probabilities, Domain.Probability);
        double total = TensorPrimitives.Sum(probabilities);
        if (Math.Abs(total - 1) > Constraints.Tolerance)
        {
            throw new ArgumentException(Invariant($"The probabilities must sum to 1, but sum to {total}."), nameof(probabilities));
        }

        int category = 0, last = probabilities.LastIndexOfAnyExcept(0);
        for (double left = total * _random.NextUniform(); category < last && left >= probabilities[category]; category++)
        {
            left -= probabilities[category];
        }

        return category;
    }

    /// <inheritdoc cref="Densities.CategoricalLogit(int, RealVector)"/>
    public int CategoricalLogit(ReadOnlySpan<double> logits)
    {
        CheckEach(logits, Domain.Number);
        return Categorical(Softmax(logits.ToArray(), nameof(logits)));
    }

    /// <inheritdoc cref="Densities.OrderedLogistic"/>
    public int OrderedLogistic(double location, ReadOnlySpan<double> cutpoints)
    {
        CheckEach(cutpoints, Domain.Finite);
        double latent = Logistic(location, 1);
        int category = 0;
        for (int k = 0; k < cutpoints.Length; k++)
        {
            if (k > 0 && cutpoints[k] < cutpoints[k - 1])
            {
                throw new ArgumentException($"The cutpoints must increase, but cutpoints[{k}] does not.", nameof(cutpoints));
            }

            category += latent > cutpoints[k] ? 1 : 0;
        }

        return category;
    }

    /// <inheritdoc cref="Densities.Dirichlet"/>
    public double[] Dirichlet(ReadOnlySpan<double> concentration)
    {
        CheckEach(concentration, Domain.Positive);
        return Softmax(Array.ConvertAll(concentration.ToArray(), shape => _random.NextLogGamma(shape)), nameof(concentration));
    }

    /// <summary>The multivariate normal distribution.</summary>
    /// <param name="mean">The n means.</param>
    /// <param name="covariance">The n × n matrix, row by row. Only its lower triangle is read.</param>
    public double[] MultivariateNormal(ReadOnlySpan<double> mean, ReadOnlySpan<double> covariance)
    {
        Require.Length(covariance, (long)mean.Length * mean.Length);
        double[] factor = covariance.ToArray();
        if (!SmallMatrix.TryCholesky(factor, mean.Length))
        {
            throw new ArgumentException("The covariance must be finite and positive definite.", nameof(covariance));
        }

        SmallMatrix.Transpose(factor, mean.Length);
        return MultivariateNormalCholesky(mean, factor);
    }

    /// <summary>The multivariate normal distribution with covariance L·Lᵀ.</summary>
    /// <param name="mean">The n means.</param>
    /// <param name="factor">L: n × n and lower triangular, column by column.</param>
    public double[] MultivariateNormalCholesky(ReadOnlySpan<double> mean, ReadOnlySpan<double> factor)
    {
        int n = mean.Length;
        Require.Length(factor, (long)n * n);
        CheckEach(mean, Domain.Finite);
        CheckEach(factor, Domain.Finite);
        double[] draw = mean.ToArray();
        for (int j = 0; j < n; j++)
        {
            ReadOnlySpan<double> column = factor.Slice(j * n, n);
            if (column[..j].ContainsAnyExcept(0))
            {
                throw new ArgumentException("The factor must be lower triangular, and given column by column.", nameof(factor));
            }

            TensorPrimitives.MultiplyAdd(column, _random.NextNormal(), draw, draw);
        }

        return draw;
    }

    /// <summary>The Cholesky factor of a correlation matrix from the LKJ distribution, column by column.</summary>
    /// <param name="size">The number of rows and of columns.</param>
    /// <param name="shape">1 is uniform over correlation matrices, and more favours weak correlations.</param>
    public double[] LkjCholesky(int size, double shape)
    {
        Require.Positive(size);
        Check([shape]);
        double[] factor = new double[checked(size * size)], row = new double[size];
        for (int i = 0; i < size; i++)
        {
            // The squares of a row are Dirichlet, and the normal variates give its free elements their signs.
            _random.FillNormal(row.AsSpan(0, i));
            row[i] = i == 0 ? 1 : Math.Sqrt(2) * Math.Exp(0.5 * _random.NextLogGamma(shape + (0.5 * (size - 1 - i))));
            double length = TensorPrimitives.Norm<double>(row);
            for (int j = 0; j <= i; j++)
            {
                factor[(j * size) + i] = row[j] / length;
            }
        }

        return factor;
    }

    private static double[] Softmax(double[] logs, string name)
    {
        double largest = logs.DefaultIfEmpty(double.NaN).Max();
        if (!double.IsFinite(largest))
        {
            throw new ArgumentException($"{name} must have a finite element, and none that is +∞.", name);
        }

        double[] shares = Array.ConvertAll(logs, log => Math.Exp(log - largest));
        TensorPrimitives.Divide(shares, shares.Sum(), shares);
        return shares;
    }

    private static void CheckEach(
        ReadOnlySpan<double> values, Domain domain, [CallerArgumentExpression(nameof(values))] string name = "",
        [CallerMemberName] string distribution = "")
    {
        for (int i = 0; i < values.Length; i++)
        {
            if (!domain.Admits(values[i]))
            {
                throw new ArgumentOutOfRangeException(
                    name, Invariant($"In {distribution}, {name}[{i}] is {values[i]}, but must be {domain.Demand}."));
            }
        }
    }
}
