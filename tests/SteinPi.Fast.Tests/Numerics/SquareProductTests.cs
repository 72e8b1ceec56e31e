using MathNet.Numerics.LinearAlgebra;
using SteinPi.Numerics;

namespace SteinPi.Tests;

public class SquareProductTests
{
    [Fact]
    public void Both_products_are_right_at_every_awkward_size()
    {
        for (int d = 1; d <= 50; d++)
        {
            double[] matrix = Fixtures.Normals(d * d, d), x = Fixtures.Normals(d, -d), y = new double[d];
            SquareProduct.Multiply(matrix, x, y);
            Close.Vectors((Fixtures.Matrix(d, d, matrix) * CreateVector.Dense(x)).ToArray(), y, 1e-14);
            SquareProduct.MultiplyTransposed(matrix, x, y);
            Close.Vectors((CreateVector.Dense(x) * Fixtures.Matrix(d, d, matrix)).ToArray(), y, 1e-14);
        }
    }
}
