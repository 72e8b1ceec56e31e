using MathNet.Numerics.LinearAlgebra;
using MathNet.Numerics.LinearAlgebra.Factorization;

namespace SteinPi.Paper;

internal static class Curvature
{
    // Eigenvalues are raised to this share of the largest, which is about the least that still factorises.
    private const double Floor = 1e-14;

    /// <summary>The geometry whose precision is the positive-definite matrix nearest to −∇²log p at the centre.</summary>
    public static FittedGeometry At(Target target, double[] center)
    {
        Matrix<double> hessian = Matrix<double>.Build.DenseOfColumnArrays(center.Select((_, axis) => HessianColumn(target, center, axis)));
        Matrix<double> precision = -(hessian + hessian.Transpose()) / 2;
        Evd<double> eigen = precision.Evd(Symmetricity.Symmetric);
        Vector<double> values = eigen.D.Diagonal();
        if (values.Minimum() <= 0)
        {
            Matrix<double> raised = Matrix<double>.Build.DiagonalOfDiagonalVector(values.PointwiseMaximum(Floor * values.Maximum()));
            precision = (eigen.EigenVectors * raised).TransposeAndMultiply(eigen.EigenVectors);
        }

        return new FittedGeometry(precision.ToRowMajorArray(), center);
    }

    private static double[] HessianColumn(Target target, double[] point, int axis)
    {
        double[] direction = new double[point.Length], column = new double[point.Length];
        direction[axis] = 1;
        return target.TryHessianVectorProduct(point, direction, column)
            ? column
            : throw new InvalidOperationException("The target has no second derivatives at the centre.");
    }
}
