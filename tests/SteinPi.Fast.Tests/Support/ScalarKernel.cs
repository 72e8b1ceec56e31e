using MathNet.Numerics.LinearAlgebra;

namespace SteinPi.Tests;

/// <summary>The oracle: the paper's appendix C term by term, with dense matrices and none of the library's fast forms.</summary>
internal static class ScalarKernel
{
    public static double[,] Gram(Draws draws, SteinKernel kernel, FittedGeometry geometry)
    {
        int n = draws.Count, d = draws.Dimension;
        var scale = Fixtures.Matrix(d, d, geometry.Scale.ToArray());
        var precision = Fixtures.Matrix(d, d, geometry.Precision.ToArray());
        var center = CreateVector.Dense(geometry.Center.ToArray());
        var points = draws.Points.ToArray().Chunk(d).Select(x => scale.Solve(CreateVector.Dense(x) - center)).ToArray();
        var scores = draws.Scores.ToArray().Chunk(d).Select(s => scale.TransposeThisAndMultiply(CreateVector.Dense(s))).ToArray();
        double[,] gram = new double[n, n];
        for (int i = 0; i < n; i++)
        {
            for (int j = 0; j <= i; j++)
            {
                gram[i, j] = gram[j, i] = Evaluate(kernel, precision, points[i], scores[i], points[j], scores[j]);
            }
        }

        return gram;
    }

    public static double Ksd(double[,] gram, IReadOnlyList<double> weights) =>
        Math.Sqrt(weights.Select((a, i) => a * weights.Select((b, j) => b * gram[i, j]).Sum()).Sum()) / weights.Sum();

    private static double Evaluate(
        SteinKernel kernel, MathNet.Numerics.LinearAlgebra.Matrix<double> a,
        Vector<double> x, Vector<double> sx, Vector<double> y, Vector<double> sy)
    {
        double beta = kernel.Beta, trace = a.Trace(), r = kernel.Order ?? 1;
        Vector<double> ax = a * x, ay = a * y, pull = a * (x - y);
        double q = 1 + (x - y) * pull, rhoX = 1 + x * ax, rhoY = 1 + y * ay;

        double kappa = Math.Pow(q, -beta);
        Vector<double> byX = -2 * beta * kappa / q * pull, byY = -byX;
        double byBoth = 2 * beta * kappa / q * (trace - 2 * (beta + 1) * (pull * pull) / q);
        if (kernel.Order is not null)
        {
            double linear = 1 + x * ay, norm = Math.Pow(rhoX * rhoY, -r / 2);
            kappa += linear * norm;
            byX += norm * (ay - r * linear / rhoX * ax);
            byY += norm * (ax - r * linear / rhoY * ay);
            byBoth += norm * (trace - r * (ax * ax) / rhoX - r * (ay * ay) / rhoY + r * r * linear * (ax * ay) / (rhoX * rhoY));
        }

        Vector<double> gx = (r - 1) / rhoX * ax, gy = (r - 1) / rhoY * ay;
        double divergence = kappa * (gx * gy) + gy * byX + gx * byY + byBoth;
        return Math.Pow(rhoX * rhoY, (r - 1) / 2) * (divergence + (kappa * gx + byX) * sy + (kappa * gy + byY) * sx + kappa * (sx * sy));
    }
}
