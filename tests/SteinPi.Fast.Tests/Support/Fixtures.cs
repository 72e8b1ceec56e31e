using MathNet.Numerics.Distributions;
using MathNet.Numerics.LinearAlgebra;
using SteinPi.Numerics;

namespace SteinPi.Tests;

/// <summary>Seeded inputs.</summary>
internal static class Fixtures
{
    public static TheoryData<int> Widths => [128, 256, 512];

    public static Workspace WorkspaceAt(int bits)
    {
        var workspace = new Workspace();
        workspace.Context.Width = (SimdWidth)bits;
        return workspace;
    }

    public static MathNet.Numerics.LinearAlgebra.Matrix<double> Matrix(int rows, int columns, double[] rowMajor) =>
        CreateMatrix.Dense(columns, rows, rowMajor).Transpose();

    public static double[] Normals(int count, int seed) => [.. Normal.Samples(new Random(seed), 0, 1).Take(count)];

    /// <summary>Independent standard normal draws, of which about the given part repeat the row before, as in MCMC.</summary>
    public static Draws Gaussian(int n, int d, int seed, double repeats = 0)
    {
        double[] points = Normals(n * d, seed);
        var random = new Random(~seed);
        for (int row = 1; row < n; row++)
        {
            if (random.NextDouble() < repeats)
            {
                Array.Copy(points, (row - 1) * d, points, row * d, d);
            }
        }

        double[] logDensities = [.. points.Chunk(d).Select(point => -0.5 * point.Sum(x => x * x))];
        return new(points, points.Select(x => -x).ToArray(), d, logDensities);
    }

    /// <summary>A dense precision and an off-centre centre.</summary>
    public static FittedGeometry RandomGeometry(int d, int seed)
    {
        var root = CreateMatrix.Dense(d, d, Normals(d * d, seed));
        return new(
            (root.TransposeAndMultiply(root) / d + 0.1 * CreateMatrix.DenseIdentity<double>(d)).ToRowMajorArray(), Normals(d, seed + 1));
    }
}
