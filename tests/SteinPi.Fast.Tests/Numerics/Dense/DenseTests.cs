using System.Numerics;
using SteinPi.Numerics;
using Oracle = MathNet.Numerics.LinearAlgebra.Matrix<double>;

namespace SteinPi.Tests;

public sealed class DoubleDenseTests : DenseTests<double>;

public sealed class SingleDenseTests : DenseTests<float>;

/// <summary>One suite for every library, vector width and precision.</summary>
public abstract class DenseTests<T>
    where T : unmanaged, IFloatingPointIeee754<T>
{
    private static readonly int[] s_sizes = [1, 2, 5, 13, 49, 97, 203];

    [Theory]
    [ClassData(typeof(DensePaths))]
    public void Cholesky_matches_the_oracle(string path)
    {
        using DenseRig<T> rig = DensePaths.Open<T>(path);
        foreach (int n in s_sizes)
        {
            Oracle source = rig.PositiveDefinite(n);
            Matrix<T> matrix = rig.Place(source, lowerOnly: true);
            Assert.True(Dense.Cholesky(rig.Context, matrix).Succeeded);
            DenseRig<T>.AssertHolds(source.Cholesky().Factor, matrix, lowerOnly: true);
        }

        Assert.Equal(s_sizes.Length, rig.Context.Counters.Factorisations);
    }

    [Theory]
    [ClassData(typeof(DensePaths))]
    public void Cholesky_names_the_first_bad_pivot_and_keeps_the_factor_before_it(string path)
    {
        using DenseRig<T> rig = DensePaths.Open<T>(path);
        Oracle source = rig.PositiveDefinite(210), factor = source.Cholesky().Factor;
        foreach ((int column, double pivot) in new[] { (0, 0), (7, -1), (96, double.NaN), (150, double.NaN), (209, 0) })
        {
            Matrix<T> matrix = rig.Place(source, lowerOnly: true);
            matrix[column, column] = DenseRig<T>.Of(pivot);
            Assert.Equal(new CholeskyOutcome(column), Dense.Cholesky(rig.Context, matrix));
            for (int j = 0; j < column; j++)
            {
                Close.Absolute(factor[column - 1, j], double.CreateChecked(matrix[column - 1, j]), 10 * DenseRig<T>.Tolerance);
            }
        }
    }

    [Theory]
    [ClassData(typeof(DensePaths))]
    public void Solves_undo_products(string path)
    {
        using DenseRig<T> rig = DensePaths.Open<T>(path);
        foreach ((int n, int count) in s_sizes.Zip([3, 1, 50, 101, 1, 7, 26]))
        {
            Oracle triangle = rig.Triangle(n), x = rig.Random(n, count);
            Matrix<T> lower = rig.Place(triangle, lowerOnly: true);
            Matrix<T> left = rig.Place(triangle * x), transposed = rig.Place(triangle.Transpose() * x);
            Matrix<T> right = rig.Place((triangle * x).Transpose());
            Dense.SolveLower(rig.Context, lower, left);
            Dense.SolveLowerTransposed(rig.Context, lower, transposed);
            Dense.SolveRightTransposed(rig.Context, lower, right);
            DenseRig<T>.AssertHolds(x, left);
            DenseRig<T>.AssertHolds(x, transposed);
            DenseRig<T>.AssertHolds(x.Transpose(), right);
        }
    }

    [Theory]
    [ClassData(typeof(DensePaths))]
    public void Products_match_the_oracle(string path)
    {
        using DenseRig<T> rig = DensePaths.Open<T>(path);
        foreach ((int m, int n, int k) in new[] { (1, 1, 1), (5, 3, 0), (13, 110, 7), (203, 50, 9), (25, 9, 203) })
        {
            for (int variant = 0; variant < 4; variant++)
            {
                Oracle a = rig.Random(m, k), b = rig.Random(k, n), c = rig.Random(m, n), s = rig.Random(m, m);
                double beta = variant * 0.5, unused = beta == 0 ? double.NaN : 1;
                Operand<T> left = rig.PlaceOperand(a, variant % 2 == 1), right = rig.PlaceOperand(b, variant >= 2);
                Matrix<T> product = rig.Place(c * unused), lower = rig.Place(s * unused, lowerOnly: true);
                Dense.Multiply(rig.Context, DenseRig<T>.Of(-2), left, right, DenseRig<T>.Of(beta), product);
                Dense.RankUpdate(rig.Context, DenseRig<T>.Of(-2), left, DenseRig<T>.Of(beta), lower);
                DenseRig<T>.AssertHolds(k == 0 ? beta * c : beta * c - 2 * a * b, product);
                DenseRig<T>.AssertHolds(k == 0 ? beta * s : beta * s - 2 * a * a.Transpose(), lower, lowerOnly: true);
            }
        }
    }

    [Theory]
    [InlineData("managed 128")]
    [InlineData("managed 256")]
    [InlineData("managed 512")]
    public void One_vector_operations_match_the_oracle(string path)
    {
        using DenseRig<T> rig = DensePaths.Open<T>(path);
        foreach (int n in s_sizes.Append(531))
        {
            Oracle symmetric = rig.PositiveDefinite(n), triangle = symmetric.LowerTriangle();
            Oracle x = rig.Random(n, 1), wide = rig.Random(n / 2 + 1, n);
            Matrix<T> lower = rig.Place(symmetric, lowerOnly: true), input = rig.Place(x), y = rig.Place(x);
            Dense.MultiplySymmetric(rig.Context, lower, input.Column(0), y.Column(0));
            DenseRig<T>.AssertHolds(symmetric * x, y);

            Dense.SolveLower(rig.Context, lower, (y = rig.Place(triangle * x)).Column(0));
            DenseRig<T>.AssertHolds(x, y);
            Dense.SolveLowerTransposed(rig.Context, lower, (y = rig.Place(triangle.Transpose() * x)).Column(0));
            DenseRig<T>.AssertHolds(x, y);

            foreach (bool transposed in new[] { false, true })
            {
                Oracle start = rig.Random(wide.RowCount, 1);
                y = rig.Place(start);
                Operand<T> operand = rig.PlaceOperand(wide, transposed);
                Dense.Multiply(rig.Context, DenseRig<T>.Of(3), operand, input.Column(0), T.NegativeOne, y.Column(0));
                DenseRig<T>.AssertHolds(3 * wide * x - start, y);
            }
        }
    }
}
