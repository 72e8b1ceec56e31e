using CsCheck;
using SteinPi.AutoDiff;
using static SteinPi.AutoDiff.Functions;

namespace SteinPi.Tests;

/// <summary>Each vector operation against the same thing written with scalars.</summary>
public class VectorOperationsTests
{
    [Fact]
    public void A_matrix_of_any_shape_multiplies_a_vector() => Gen.Select(Gen.Int[0, 70], Gen.Int[1, 9], Gen.Int[0, 1000]).Holds(
        100,
        shape =>
        {
            (int rows, int columns, int seed) = shape;
            double[] entries = Derivatives.Uniform(rows * columns, seed);
            var matrix = new DataMatrix(entries, rows, columns);
            Derivatives.Same(
                p =>
                {
                    RealVector x = p.Vector("x", columns + 2)[1..^1];
                    return Loop(rows, i => Sin(Loop(columns, j => entries[(i * columns) + j] * x[j])));
                },
                p => Sum(Sin(matrix * p.Vector("x", columns + 2)[1..^1])),
                seed);
        });

    [Fact]
    public void Every_way_of_making_a_matrix_agrees()
    {
        DataMatrix[] matrices =
        [
            new([1, 2, 3, 4, 5, 6], 2, 3),
            new(new double[,] { { 1, 2, 3 }, { 4, 5, 6 } }),
            DataMatrix.FromRows([1, 2, 3], [4, 5, 6]),
            DataMatrix.FromColumns([1, 4], [2, 5], [3, 6]),
        ];
        Assert.All(matrices, m => Assert.Equal([2, 3, 2, 4, 6], (double[])[m.Rows, m.Columns, m[0, 1], m[1, 0], m[1, 2]]));
        Assert.Contains("rows[1] has 1", Assert.Throws<ArgumentException>(() => DataMatrix.FromRows([1, 2], [3])).Message);
        Assert.Throws<ArgumentException>(() => new DataMatrix([1, 2, 3], 2, 2));
    }

    [Theory]
    [InlineData(1)]
    [InlineData(3)]
    [InlineData(8)]
    [InlineData(21)]
    public void Reductions_and_rearrangements_match_loops(int n)
    {
        int[] indices = new Random(n).GetItems([.. Enumerable.Range(0, n)], 13);
        int[] counts = [.. Enumerable.Range(-5, n).Select(i => i * 7)];
        Same(x => Sin(Loop(n, i => x[i] * x[i + 1])), x => Sin(Dot(x[..n], x[1..])));
        Same(x => Sin(Loop(n + 1, i => x[i] * x[i])), x => Sin(Dot(x, x)));
        Same(x => Sin(Loop(n, i => counts[i] * x[i])), x => Sin(Dot(counts, x[..n])));
        Same(x => Sin(Loop(n, i => x[i + 1]) / n), x => Sin(Mean(x[1..])));
        Same(x => Log(Loop(n + 1, i => Exp(x[i]))), LogSumExp);
        Same(x => Exp(x[1]) / Loop(n + 1, i => Exp(x[i])), x => Softmax(x)[1]);
        Same(x => Loop(13, i => Sin(x[indices[i] + 1])), x => Sum(Sin(x[1..][indices])));
        Same(x => Loop(n + 1, i => Sin(Loop(i + 1, j => x[j]))), x => Sum(Sin(CumulativeSum(x))));
        Same(x => (2 * x[0]) + (x[0] * x[^1]), x => Dot([x[0], x[0]], Concat(2, x[^1..])));

        void Same(Func<RealVector, Real> expected, Func<RealVector, Real> actual) =>
            Derivatives.Same(p => expected(p.Vector("x", n + 1)), p => actual(p.Vector("x", n + 1)));
    }

    [Theory]
    [InlineData(0)]
    [InlineData(1)]
    [InlineData(14)]
    public void A_recurrence_matches_its_loop(int n) => Derivatives.Same(
        p =>
        {
            Real state = p.Real("first"), coefficient = p.Real("coefficient"), total = Sin(state);
            foreach (Real input in p.Vector("inputs", n))
            {
                total += Sin(state = (coefficient * state) + input);
            }

            return total;
        },
        p => Sum(Sin(Recurrence(p.Real("first"), p.Real("coefficient"), p.Vector("inputs", n)))));

    [Fact]
    public void A_value_that_is_not_used_does_not_spoil_the_derivatives() => Derivatives.Same(
        p => Square(p.Real("x")),
        p =>
        {
            Real x = p.Real("x");
            RealVector roots = Sqrt([-1 - Square(x), Square(Square(x))]);
            return Log(-1 - Square(x)) > 0 ? 0 : roots[1];
        });

    [Fact]
    public void Mismatched_lengths_and_bad_indices_are_named()
    {
        Assert.Contains("3 and 2", Failure(x => Sum(x + x[1..])));
        Assert.Contains("3 and 1", Failure(x => Densities.Normal(x, new double[1], 1)));
        Assert.Contains("2 × 2 matrix cannot multiply a vector of 3", Failure(x => Sum(new DataMatrix(new double[2, 2]) * x)));
        Assert.Contains("index is 3", Failure(x => x[3]));
        Assert.Contains("indices[1] is 3", Failure(x => Sum(x[[0, 3]])));
        Assert.Contains("indices[0] is 0", Failure(x => Sum(x[..0][[0]])));
        Assert.Contains("no 3 elements from index 1", Failure(x => Sum(x[1..4])));

        static string Failure(Func<RealVector, Real> body) =>
            Assert.ThrowsAny<ArgumentException>(() => Model.Create(p => body(p.Vector("x", 3))).Dimension).Message;
    }

    private static Real Loop(int count, Func<int, Real> term) => Enumerable.Range(0, count).Aggregate((Real)0, (sum, i) => sum + term(i));
}
