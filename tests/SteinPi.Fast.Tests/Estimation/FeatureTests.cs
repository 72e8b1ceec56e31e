using CsCheck;
using MathNet.Numerics.Distributions;
using MathNet.Numerics.LinearAlgebra;
using SteinPi.Estimation;
using SteinPi.Numerics;

namespace SteinPi.Tests;

public class FeatureTests
{
    [Theory]
    [MemberData(nameof(Fixtures.Widths), MemberType = typeof(Fixtures))]
    public unsafe void Every_shared_feature_integrates_to_zero_on_a_skewed_correlated_target(int bits)
    {
        // x is log-gamma, and y is normal about it. The trapezoid rule is exact to rounding on such smooth densities.
        List<double> points = [], scores = [], weights = [];
        for (double x = -8; x < 4.5; x += 0.1)
        {
            for (double y = x - 9; y < x + 9; y += 0.3)
            {
                points.AddRange(x, y);
                scores.AddRange(Known.Shape - Math.Exp(x) + y - x, x - y);
                weights.Add(Math.Exp(Known.Shape * x - Math.Exp(x) - (y - x) * (y - x) / 2));
            }
        }

        using Workspace workspace = Fixtures.WorkspaceAt(bits);
        Context context = workspace.Context;
        Block<double> pinnedPoints = context.Arena.Copy<double>([.. points]), pinnedScores = context.Arena.Copy<double>([.. scores]);
        Batches batches = Batches.Of(context, new(pinnedPoints, pinnedScores, 2), weights: [.. weights]);
        var coordinates = new Coordinates(
            context, new(pinnedPoints.Pointer, points.Count, 2), new(pinnedScores.Pointer, points.Count, 2), 0, 2, batches);
        var features = new SharedFeatures(context.Arena, coordinates, batches, 200);
        var chunk = new Chunk(context.Arena, batches.Rows, batches.Weights);
        Numerics.Matrix<double> columns = chunk.Take(context.Arena, features.Sets.Span[^1]);
        features.Write(context, coordinates.Load(context.Arena, chunk), columns);

        Assert.Equal(201, columns.Columns);
        for (int j = 1; j < columns.Columns; j++)
        {
            double[] column = columns.Column(j).ToArray();
            double size = Vectors.Dot(Array.ConvertAll(column, Math.Abs), chunk.Weights);
            Assert.InRange(size, 1e-3, 1e4);
            Close.Absolute(0, Vectors.Dot(column, chunk.Weights), 1e-8 * size, $"feature {j}");
        }
    }

    [Theory]
    [InlineData(3, 128)]
    [InlineData(3, 512)]
    [InlineData(70, 256)]
    public void Cross_validation_matches_least_squares_refitted_without_each_fold(int count, int bits)
    {
        const int N = 700;
        var design = Fixtures.Matrix(N, count + 2, Fixtures.Normals(N * (count + 2), seed: count));
        design.SetColumn(0, CreateVector.Dense(N, 1.0));
        design.SetColumn(count + 1, design.Column(count + 1) + 2 * design.Column(1) - design.Column(count));
        using Workspace workspace = Fixtures.WorkspaceAt(bits);
        Context context = workspace.Context;
        double[] weights = [.. Enumerable.Range(0, N).Select(row => 1.0 + row % 3)];
        Batches batches = Batches.Of(context, new(design.Column(1).ToArray(), default, 1), weights: weights);
        var fit = new CrossFit(context.Arena, batches, context.Arena.Copy<int>([1, 2, count + 1]), targets: 1);
        int[] edges = [.. Enumerable.Range(0, batches.Folds + 1).Select(fold => batches.Start(fold * batches.InFold))];
        for (int fold = 0; fold < batches.Folds; fold++)
        {
            Range rows = edges[fold]..edges[fold + 1];
            var chunk = new Chunk(context.Arena, batches.Rows.Span[rows], batches.Weights.Span[rows]);
            Numerics.Matrix<double> columns = chunk.Take(context.Arena, count + 2);
            for (int j = 0; j < columns.Columns; j++)
            {
                chunk.Rows.Span.ToArray().Select(row => design[row, j]).ToArray().CopyTo(columns.Column(j));
            }

            new Contribution(chunk, new(fold, fold * batches.InFold, edges[fold]), Fits: true, Sums: true).AddTo(context, fit, columns);
        }

        fit.Solve(context);
        foreach ((int set, int size) in new[] { (0, 1), (1, 2), (2, count + 1) })
        {
            Vector<double> Coefficients(int without)
            {
                var roots = CreateMatrix.Diagonal(N, N, row =>
                    without >= 0 && row >= edges[without] && row < edges[without + 1] ? 0 : Math.Sqrt(weights[row]));
                return (roots * design.SubMatrix(0, N, 0, size)).QR().Solve(roots * design.Column(count + 1));
            }

            double heldOut = 0;
            for (int fold = 0; fold < batches.Folds; fold++)
            {
                Vector<double> beta = Coefficients(fold), residuals = design.Column(count + 1) - design.SubMatrix(0, N, 0, size) * beta;
                heldOut += Enumerable.Range(edges[fold], edges[fold + 1] - edges[fold])
                    .Sum(row => weights[row] * (residuals[row] + beta[0]));
            }

            Close.Absolute(Coefficients(without: -1)[0], fit[set, 0].Value, 1e-10);
            Close.Absolute(heldOut / weights.Sum(), fit[set, 0].HeldOutValue, 1e-10);
        }
    }

    [Fact]
    public void The_normal_distribution_function_keeps_its_digits_in_the_tail()
    {
        for (double x = -30; x < 8; x += 0.37)
        {
            Close.Relative(Normal.CDF(0, 1, x), Probit.Cdf(x), 1e-10);
        }
    }

    [Fact]
    public void The_radix_sort_orders_ties_narrow_clusters_and_infinities()
    {
        using var workspace = new Workspace();
        Gen.Select(Gen.Int[1, 3000], Gen.Int[0, 1000]).Holds(30, drawn =>
        {
            (int count, int seed) = drawn;
            double[] values = [.. Fixtures.Normals(count, seed).Select((x, i) => (i % (1 + seed % 5)) switch
            {
                0 => x,
                1 => 1e6 + 1e-9 * x,
                2 => Math.Round(x),
                3 => x * 1e308,
                _ => x * 1e-300,
            })];
            int[] order = new int[count];
            RadixSort.Order(workspace.Context, values, order);
            Assert.Equal(values.Order(), order.Select(i => values[i]));
            Assert.Equal(Enumerable.Range(0, count), order.Order());
        });
    }
}
