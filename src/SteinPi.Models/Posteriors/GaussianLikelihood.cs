using System.Numerics.Tensors;
using SteinPi.AutoDiff;
using static SteinPi.AutoDiff.Functions;

namespace SteinPi.Models;

/// <summary>The likelihood of y ~ N(Xβ, σ), at a cost that does not depend on the number of rows.</summary>
/// <remarks>
/// With X = QR, ‖y − Xβ‖² = ‖Qᵀy − Rβ‖² + the least-squares residual. Unlike XᵀX, this does not square the condition number.
/// </remarks>
internal sealed class GaussianLikelihood
{
    private readonly DataMatrix _r;
    private readonly double[] _projection;
    private readonly double _leastSquares;
    private readonly int _rows;

    public GaussianLikelihood(double[] response, double[][] predictors)
    {
        // With no more rows than predictors, X is already as small as R.
        _rows = response.Length;
        (_r, _projection, _leastSquares) = _rows > predictors.Length
            ? Factorize(response, predictors)
            : (DataMatrix.FromColumns(predictors), response, 0);
    }

    public int Predictors => _r.Columns;

    public Real At(RealVector beta, Real sigma)
    {
        RealVector misfit = _projection - (_r * beta);
        Real squares = Dot(misfit, misfit) + _leastSquares, variance = Square(sigma);
        return -0.5 * ((squares / variance) + (_rows * (Log(variance) + Math.Log(2 * Math.PI))));
    }

    /// <summary>Modified Gram–Schmidt on [X y], whose triangle is accurate even when the columns are collinear.</summary>
    private static (DataMatrix R, double[] Projection, double LeastSquares) Factorize(double[] response, double[][] predictors)
    {
        int count = predictors.Length;
        double[][] columns = [.. predictors.Append(response).Select(column => column.ToArray())];
        double[][] triangle = [.. columns.Select(_ => new double[count])];
        for (int j = 0; j < count; j++)
        {
            double norm = triangle[j][j] = TensorPrimitives.Norm(columns[j]);
            for (int k = j + 1; k <= count && norm > 0; k++)
            {
                triangle[k][j] = TensorPrimitives.Dot(columns[j], columns[k]) / norm;
                TensorPrimitives.MultiplyAdd(columns[j], -triangle[k][j] / norm, columns[k], columns[k]);
            }
        }

        return (DataMatrix.FromColumns(triangle.AsSpan(0, count)), triangle[count], TensorPrimitives.SumOfSquares(columns[count]));
    }
}
