using System.Numerics.Tensors;
using MathNet.Numerics.LinearAlgebra;
using MathNet.Numerics.Statistics;

namespace SteinPi.Paper;

/// <summary>
/// The constant 1, then Δh + ∇h·∇log p for each monomial h in order of degree. All but the first have mean zero under P. The monomials
/// are in coordinates that whiten some draws, which suits a correlated posterior better than its own coordinates do.
/// </summary>
internal sealed class SteinPolynomials
{
    private readonly double[] _center;
    private readonly Matrix<double> _root;
    private readonly Matrix<double> _inverseRoot;

    // Each monomial is an earlier one times a coordinate.
    private readonly List<(int Parent, int Axis)> _monomials = [(0, 0)];

    public SteinPolynomials(Draws draws, int degree)
    {
        int d = draws.Dimension;
        double[][] columns = Columns.Of(draws.Points.Span, d);
        _center = [.. columns.Select(ArrayStatistics.Mean)];
        _root = CreateMatrix.Dense(d, d, (j, k) => ArrayStatistics.Covariance(columns[j], columns[k]) * (j == k ? 1 + 1e-12 : 1))
            .Cholesky().Factor;
        _inverseRoot = _root.Inverse();
        for (int parent = 0; _monomials.Count < CountUpTo(degree, d); parent++)
        {
            _monomials.AddRange(Enumerable.Range(0, d).Skip(_monomials[parent].Axis).Select(axis => (parent, axis)));
        }
    }

    public int Count => _monomials.Count;

    /// <summary>C(d + degree, degree).</summary>
    public static int CountUpTo(int degree, int d) => int.CreateSaturating(MathNet.Numerics.SpecialFunctions.Binomial(d + degree, degree));

    /// <summary>The highest degree, up to 4, that has at most <paramref name="most"/> functions.</summary>
    public static int HighestDegree(int d, int most) => Enumerable.Range(1, 4).Count(degree => CountUpTo(degree, d) <= most);

    /// <summary>A column for each function.</summary>
    public double[][] Evaluate(Draws draws)
    {
        int n = draws.Count, d = draws.Dimension;
        double[][] z = Transform(_inverseRoot, Columns.Of(draws.Points.Span, d), _center);
        double[][] t = Transform(_root.Transpose(), Columns.Of(draws.Scores.Span, d), new double[d]);
        double[][] h = new double[Count][], features = new double[Count][];
        int[] powers = new int[Count];
        (h[0], features[0]) = ([.. Enumerable.Repeat(1.0, n)], new double[n]);
        for (int j = 1; j < Count; j++)
        {
            // With A for the Stein operator, A(g·z) = z·A(g) + t·g + 2·∂g/∂z. If z's power in g is r, then ∂g/∂z = r·(g's parent).
            (int g, int axis) = _monomials[j];
            int power = _monomials[g].Axis == axis ? powers[g] : 0;
            (h[j], features[j], powers[j]) = (new double[n], new double[n], power + 1);
            TensorPrimitives.Multiply<double>(h[g], z[axis], h[j]);
            TensorPrimitives.Multiply<double>(features[g], z[axis], features[j]);
            TensorPrimitives.MultiplyAdd<double>(h[g], t[axis], features[j], features[j]);
            TensorPrimitives.MultiplyAdd<double>(h[_monomials[g].Parent], 2.0 * power, features[j], features[j]);
        }

        features[0] = h[0];
        return features;
    }

    private static double[][] Transform(Matrix<double> matrix, double[][] columns, double[] center)
    {
        double[][] result = [.. columns.Select(column => new double[column.Length])];
        for (int k = 0; k < columns.Length; k++)
        {
            TensorPrimitives.Subtract(columns[k], center[k], columns[k]);
            for (int j = 0; j < columns.Length; j++)
            {
                TensorPrimitives.MultiplyAdd<double>(columns[k], matrix[j, k], result[j], result[j]);
            }
        }

        return result;
    }
}
