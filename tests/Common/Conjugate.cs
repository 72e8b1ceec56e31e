using MathNet.Numerics.LinearAlgebra;
using SteinPi.AutoDiff;

namespace SteinPi.Tests;

/// <summary>A regression with unit noise and standard normal priors, whose posterior, evidence and predictions are known exactly.</summary>
internal sealed class Conjugate
{
    private readonly Matrix<double> _x;
    private readonly Vector<double> _y;

    /// <summary>The first rows are the same whatever their number.</summary>
    public Conjugate(int rows, int d, Func<int, double> shift = null, int first = 0)
    {
        var random = new Variates(seed: d);
        double[][] all =
            [.. Enumerable.Range(0, first + rows).Select(_ => Enumerable.Range(0, d + 1).Select(_ => random.Normal(0, 1)).ToArray())];
        _x = Matrix<double>.Build.Dense(rows, d, (i, k) => k == 0 ? 1 : all[first + i][k]);
        _y = Vector<double>.Build.Dense(rows, i => (0.5 * _x.Row(i).Sum()) + all[first + i][d] + (shift?.Invoke(first + i) ?? 0));
        Covariance = (_x.TransposeThisAndMultiply(_x) + Matrix<double>.Build.DenseIdentity(d)).Inverse();
        Mean = Covariance * _x.TransposeThisAndMultiply(_y);
        (var x, double[] y) = (new DataMatrix(_x.ToRowMajorArray(), rows, d), Y);
        Model = Model.Create(p =>
        {
            RealVector beta = p.Vector("beta", d), mean = p.Keep("mean", x * beta);
            return Densities.Normal(beta, 0, 1) + Functions.Sum(p.Keep("log_lik", Pointwise.Normal(y, mean, 1)));
        });
    }

    public Model Model { get; }

    public Vector<double> Mean { get; }

    public Matrix<double> Covariance { get; }

    public double[] Y => [.. _y];

    public double LogEvidence =>
        -0.5 * ((_y.Count * Math.Log(2 * Math.PI)) - Covariance.Cholesky().DeterminantLn + (_y * _y) - (_y * (_x * Mean)));

    /// <summary>The sum of each outcome's log density given the others.</summary>
    public double LeaveOneOut => Enumerable.Range(0, _y.Count).Sum(i => Predict(i) is var (mean, sd) && 2 - (sd * sd) is var rest
        ? MathNet.Numerics.Distributions.Normal.PDFLn(0, Math.Sqrt(1 / rest), (_y[i] - mean) / rest)
        : 0);

    public (double Mean, double Sd) Predict(int row) => (_x.Row(row) * Mean, Math.Sqrt(1 + (_x.Row(row) * (Covariance * _x.Row(row)))));

    /// <summary>The largest error of a mean, in posterior standard deviations.</summary>
    public double Error(Posterior posterior) =>
        posterior.Mean().Select((mean, k) => Math.Abs(mean - Mean[k]) / Math.Sqrt(Covariance[k, k])).Max();
}
