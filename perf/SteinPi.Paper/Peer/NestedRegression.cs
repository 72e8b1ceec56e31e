using System.Numerics.Tensors;
using SteinPi.Numerics;

namespace SteinPi.Paper;

/// <summary>Least squares on the leading columns of one design matrix X. Every such fit shares a Cholesky factor of XᵀX.</summary>
internal sealed class NestedRegression : IDisposable
{
    public const int Folds = 10;

    private readonly Context _context = new();
    private readonly Arena.Scope _scope;
    private readonly Matrix<double> _design;
    private readonly Matrix<double>[] _foldGrams = new Matrix<double>[Folds];
    private readonly Matrix<double> _factor;

    public NestedRegression(double[][] design)
    {
        _context.Begin(threads: 1);
        _scope = _context.Arena.Open();
        _design = _context.Matrix(design);
        for (int fold = 0; fold < Folds; fold++)
        {
            _foldGrams[fold] = _context.Zeros(Width, Width);
            Dense.RankUpdate(_context, 1, Fold(_design, fold).Transposed, 0, _foldGrams[fold]);
        }

        _factor = FactorWithout(fold: -1);
    }

    private int Width => _design.Columns;

    /// <summary>
    /// The weights w for which w·y is the fit of any y on the first <c>point.Length</c> columns, evaluated at <paramref name="point"/>.
    /// </summary>
    public double[] WeightsAt(ReadOnlySpan<double> point)
    {
        double[] solution = [.. point], weights = new double[_design.Rows];
        Dense.SolveLower<double>(_context, _factor.Square(0, point.Length), solution);
        Dense.SolveLowerTransposed<double>(_context, _factor.Square(0, point.Length), solution);
        Dense.Multiply<double>(_context, 1, _design.Slice(0, 0, _design.Rows, point.Length), solution, 0, weights);
        return weights;
    }

    /// <summary>For each response, the index of the width with the least squared error on held-out rows.</summary>
    /// <remarks>Folds are contiguous, since a held-out draw's neighbours, and its repeats above all, would give it away.</remarks>
    public int[] CrossValidate(IReadOnlyList<double[]> responses, int[] widths)
    {
        double[][] squares = [.. responses.Select(_ => new double[widths.Length])];
        for (int fold = 0; fold < Folds; fold++)
        {
            using Arena.Scope scope = _context.Arena.Open();
            Matrix<double> factor = FactorWithout(fold), y = _context.Matrix(responses), effects = _context.Zeros(Width, y.Columns);
            foreach (int other in Enumerable.Range(0, Folds).Where(other => other != fold))
            {
                Dense.Multiply(_context, 1, Fold(_design, other).Transposed, Fold(y, other), 1, effects);
            }

            Dense.SolveLower(_context, factor, effects);
            Matrix<double> residuals = Fold(y, fold), basis = _context.Zeros(residuals.Rows, Width);
            for (int j = 0; j < Width; j++)
            {
                Fold(_design, fold).Column(j).CopyTo(basis.Column(j));
            }

            Dense.SolveRightTransposed(_context, factor, basis);
            for (int k = 0, done = 0; k < widths.Length; done = widths[k++])
            {
                int added = widths[k] - done;
                Matrix<double> further = basis.Slice(0, done, basis.Rows, added);
                Dense.Multiply(_context, -1, further, effects.Slice(done, 0, added, y.Columns), 1, residuals);
                for (int j = 0; j < y.Columns; j++)
                {
                    squares[j][k] += TensorPrimitives.SumOfSquares<double>(residuals.Column(j));
                }
            }
        }

        return [.. squares.Select(errors => TensorPrimitives.IndexOfMin<double>(errors))];
    }

    public void Dispose()
    {
        _scope.Dispose();
        _context.Dispose();
    }

    private static Matrix<double> Fold(Matrix<double> matrix, int fold)
    {
        int first = matrix.Rows * fold / Folds;
        return matrix.Slice(first, 0, matrix.Rows * (fold + 1) / Folds - first, matrix.Columns);
    }

    /// <summary>Factorises the other folds' XᵀX, with about the least ridge that allows it.</summary>
    private Matrix<double> FactorWithout(int fold)
    {
        Matrix<double> factor = _context.Zeros(Width, Width);
        for (double ridge = 1e-13; ridge < 1; ridge *= 100)
        {
            for (int j = 0; j < Width; j++)
            {
                Span<double> column = factor.Column(j)[j..];
                column.Clear();
                for (int other = 0; other < Folds; other++)
                {
                    TensorPrimitives.MultiplyAdd<double>(_foldGrams[other].Column(j)[j..], other == fold ? 0 : 1, column, column);
                }

                column[0] *= 1 + ridge;
            }

            if (Dense.Cholesky(_context, factor).Succeeded)
            {
                return factor;
            }
        }

        throw new InvalidDataException("The control variates are not finite, or one of them is zero at every draw.");
    }
}
