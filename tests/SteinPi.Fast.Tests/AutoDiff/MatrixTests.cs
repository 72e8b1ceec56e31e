using CsCheck;
using MathNet.Numerics;
using MathNet.Numerics.LinearAlgebra;
using SteinPi.AutoDiff;
using static SteinPi.AutoDiff.Densities;
using static SteinPi.AutoDiff.Functions;

namespace SteinPi.Tests;

public class MatrixTests
{
    private static readonly Model s_shapes = Model.Create(p =>
    {
        p.Matrix("m", 2, 2, lower: 0);
        p.SumToZero("z", 4);
        p.CholeskyCorrelation("L", 3);
        return 0;
    });

    [Fact]
    public void Products_match_sums_of_scalars() => Gen.Select(Gen.Int[1, 9], Gen.Int[0, 6], Gen.Int[1, 5]).Holds(20, shape =>
    {
        (int rows, int inner, int columns) = shape;
        var data = new DataMatrix(Derivatives.Uniform(rows * inner, 1), rows, inner);
        Compare(p => (p.Matrix("a", rows, inner), p.Matrix("b", inner, columns)), (a, b) => a * b);
        Compare(p => (data, p.Matrix("b", inner, columns)), (_, b) => data * b);
        Compare(p => (p.Matrix("a", rows, inner), p.Matrix("b", inner, 1)), (a, b) => RealMatrix.FromColumns(a * b.Column(0)));
        Compare(p => (p.Matrix("a", columns, inner), ((RealMatrix)data).Transpose()), (a, b) => a * b);

        static void Compare(Func<Parameters, (RealMatrix, RealMatrix)> declare, Func<RealMatrix, RealMatrix, RealMatrix> multiply) =>
            Derivatives.Same(
                p => declare(p) is var (a, b) ? Mix(Written(a, b), p) : 0,
                p => declare(p) is var (a, b) ? Mix(multiply(a, b).Elements, p) : 0);

        static RealVector Written(RealMatrix a, RealMatrix b) => [.. Enumerable.Range(0, a.Rows * b.Columns).Select(n =>
            Enumerable.Range(0, a.Columns).Aggregate((Real)0, (sum, k) => sum + (a[n % a.Rows, k] * b[k, n / a.Rows])))];

        static Real Mix(RealVector elements, Parameters p) => Sum(Sin(elements + p.Vector("shift", elements.Length)));
    });

    [Fact]
    public void Rows_columns_and_scales_are_where_they_should_be()
    {
        DataMatrix data = new([[1, 2, 3], new double[] { 4, 5, 6 }]);
        double[] Values(Func<RealMatrix, RealVector> f) =>
            [.. Enumerable.Range(0, (int)Derivatives.Value(() => f(data).Length)).Select(i => Derivatives.Value(() => f(data)[i]))];

        Assert.Equal([4, 5, 6], Values(m => m.Row(1)));
        Assert.Equal([3, 6], Values(m => m.Column(2)));
        Assert.Equal([1, 2, 3, 4, 5, 6], Values(m => m.Transpose().Elements));
        Assert.Equal([10, -4, 20, -5, 30, -6], Values(m => m.ScaleRows([10, -1]).Elements));
        Func<RealMatrix, RealVector>[] misuses =
            [m => m.Row(2), m => m.Column(-1), m => [m[2, 0]], m => (m * m).Elements, m => m * [1], m => m.ScaleRows([1]).Elements];
        Assert.All(misuses, misuse => Assert.Contains("2 × 3", Assert.ThrowsAny<ArgumentException>(() => Values(misuse)).Message));
    }

    [Fact]
    public void Names_follow_Stan()
    {
        Assert.Equal(["m.1.1", "m.2.1", "m.1.2", "m.2.2", "z.1", "z.2", "z.3", "L.1", "L.2", "L.3"], s_shapes.UnconstrainedNames);
        Assert.Equal(["z.4", "L.1.1", "L.2.1"], s_shapes.Names.Skip(7).Take(3));
    }

    [Fact]
    public void The_constraints_hold_and_can_be_undone() => Gen.Double[-8, 8].Array[10].Holds(100, x =>
    {
        double[] values = new double[17], back = new double[10];
        s_shapes.Constrain(x, values);
        s_shapes.Unconstrain(values, back);
        Matrix<double> factor = Matrix<double>.Build.Dense(3, 3, values[8..]);

        Close.Vectors(x, back, 1e-12);
        Close.Absolute(0, values[4..8].Sum(), 1e-13);
        Close.Relative(x[4..7].Sum(v => v * v), values[4..8].Sum(v => v * v), 1e-13);
        Close.Vectors([1, 1, 1], factor.TransposeAndMultiply(factor).Diagonal().ToArray(), 1e-13);
        Assert.Equal(factor.LowerTriangle(), factor);
    });

    [Theory]
    [InlineData(4, 1, "z must sum to 0")]
    [InlineData(9, 0.5, "Row 2 of L must have length 1")]
    [InlineData(11, 0.5, "L.1.2 is 0.5, but must be 0")]
    [InlineData(12, -1, "L.2.2 is -1, but must be above 0")]
    public void A_broken_constraint_is_named(int index, double value, string message)
    {
        double[] values = new double[17];
        s_shapes.Constrain(new double[10], values);
        values[index] = value;
        Assert.StartsWith(message, Assert.Throws<ArgumentException>(() => s_shapes.Unconstrain(values, new double[10])).Message);
    }

    // Lewandowski, Kurowicka and Joe: the partial correlations tanh x are independent, and those in column j are beta on (−1, 1).
    [Theory]
    [InlineData(2, 1, 1)]
    [InlineData(3, 0.4, 2)]
    [InlineData(5, 2.5, 1)]
    [InlineData(4, 3, 30)]
    public void LKJ_and_the_Jacobian_give_independent_beta_partial_correlations(int size, double shape, double spread)
    {
        Model model = Model.Create(p => LkjCholesky(p.CholeskyCorrelation("L", size), p.Real("shape")));
        double[] x = Derivatives.Uniform(model.Dimension - 1, size, -spread, spread);
        double expected = Enumerable.Range(0, size).SelectMany(i => Enumerable.Range(0, i)).Select((j, n) =>
        {
            double b = shape + ((size - 2 - j) / 2.0);
            return (-2 * b * Math.Log(Math.Cosh(x[n]))) - (((2 * b) - 1) * Math.Log(2)) - SpecialFunctions.BetaLn(b, b);
        }).Sum();

        Close.Relative(expected, Derivatives.Evaluate(model, [.. x, shape])[0], 1e-12);
        Derivatives.Check(model, [.. x, shape]);
    }

    [Theory]
    [InlineData(1, 1)]
    [InlineData(1, 6)]
    [InlineData(3, 3)]
    [InlineData(9, 4)]
    public void The_Cholesky_normal_matches_the_one_with_a_covariance(int rows, int n)
    {
        foreach (int means in (int[])[1, rows])
        {
            Derivatives.Same(p => Square(Total(p, byRows: true)), p => Square(Total(p, byRows: false)), tolerance: 1e-10);

            Real Total(Parameters p, bool byRows)
            {
                RealMatrix y = p.Matrix("y", rows, n), mean = p.Matrix("mean", means, n);
                RealMatrix factor = p.CholeskyCorrelation("L", n).ScaleRows(p.Vector("sd", n, lower: 0));
                RealVector covariance = (factor * factor.Transpose()).Elements;
                return byRows
                    ? Sum([.. Enumerable.Range(0, rows).Select(i => MultivariateNormal(y.Row(i), mean.Row(i % means), covariance))])
                    : rows == 1 ? MultivariateNormalCholesky(y.Row(0), mean, factor)
                    : MultivariateNormalCholesky(y, mean, factor);
            }
        }
    }

    [Fact]
    public void Sum_to_zero_effects_are_differentiated() =>
        Derivatives.Check(Model.Create(p => Sum(Exp(p.SumToZero("z", 6) * [1, 2, 3, 4, 5, 6]))), Derivatives.Uniform(5, 1, -0.3, 0.3));
}
