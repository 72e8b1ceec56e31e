using System.Numerics.Tensors;
using MathNet.Numerics.Distributions;
using MathNet.Numerics.LinearAlgebra;

namespace SteinPi.Paper;

/// <summary>
/// A linear regression on correlated predictors of unlike scales, with flat priors on the coefficients and on log σ, which comes last.
/// Each coefficient is then a Student t, and 1/σ² is a gamma variable.
/// </summary>
internal sealed class FlatRegression : ExactPosterior
{
    private readonly int _observations;
    private readonly double[][] _gram;
    private readonly double[] _fit;
    private readonly double[] _inverseDiagonal;
    private readonly double _residualSquares;

    public FlatRegression(int dimension, int observations)
    {
        var noise = new Normal(new Random(dimension));
        double[] common = [.. noise.Samples().Take(observations)];
        Matrix<double> x = CreateMatrix.Dense(
            observations, dimension - 1, (row, column) => column == 0 ? 1 : (1 + column % 4) * (0.5 + common[row] + noise.Sample()));
        Vector<double> y = x * CreateVector.Random<double>(dimension - 1, noise) + CreateVector.Random<double>(observations, noise);
        Matrix<double> gram = x.TransposeThisAndMultiply(x);
        Vector<double> fit = x.QR().Solve(y), residuals = y - x * fit;
        (_observations, _gram, _fit, _residualSquares) = (observations, gram.ToRowArrays(), fit.ToArray(), residuals * residuals);
        _inverseDiagonal = gram.Inverse().Diagonal().ToArray();
    }

    public override int Dimension => _fit.Length + 1;

    public override Marginal MarginalOf(int axis)
    {
        double freedom = _observations - _fit.Length;
        return axis < _fit.Length
            ? Marginal.Student(freedom).Moved(_fit[axis], Math.Sqrt(_residualSquares / freedom * _inverseDiagonal[axis]))
            : Marginal.LogGamma(freedom / 2).Moved(Math.Log(_residualSquares / 2) / 2, -0.5);
    }

    public override double LogDensity(ReadOnlySpan<double> point, Span<double> score)
    {
        Span<double> offset = stackalloc double[_fit.Length];
        TensorPrimitives.Subtract(point[..^1], _fit, offset);
        double precision = Math.Exp(-2 * point[^1]), squares = _residualSquares;
        for (int k = 0; k < _fit.Length; k++)
        {
            double product = TensorPrimitives.Dot<double>(_gram[k], offset);
            squares += offset[k] * product;
            score[k] = -precision * product;
        }

        score[^1] = precision * squares - _observations;
        return -precision * squares / 2 - _observations * point[^1];
    }
}
