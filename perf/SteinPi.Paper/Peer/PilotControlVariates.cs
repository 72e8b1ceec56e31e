using System.Numerics.Tensors;

namespace SteinPi.Paper;

/// <summary>Control variates of one degree, fitted to a pilot, for runs too long to regress on whole. Quantiles stay plain.</summary>
internal sealed class PilotControlVariates : IDisposable
{
    private const int RowsInBatch = 250;

    private readonly SteinPolynomials _polynomials;
    private readonly NestedRegression _regression;
    private readonly Marginals _about;
    private readonly double[][] _responses;

    /// <param name="pilot">The draws that the coefficients are fitted to.</param>
    /// <param name="degree">Of the polynomials.</param>
    public PilotControlVariates(Draws pilot, int degree)
    {
        _polynomials = new(pilot, degree);
        _regression = new(_polynomials.Evaluate(pilot));
        _about = Marginals.Of(pilot);
        _responses = ControlVariates.Responses(Columns.Of(pilot.Points.Span, pilot.Dimension), _about);
    }

    public Marginals Estimate(Draws draws)
    {
        int d = draws.Dimension;
        double[] correction = _regression.WeightsAt([0, .. Means(draws)[1..]]);
        Marginals plain = Marginals.Of(draws);
        return Marginals.From(d, (row, k) => row switch
        {
            Marginals.MeanRow => _about[row, k] + Offset(k),
            Marginals.DeviationRow => Math.Sqrt(
                Math.Pow(plain[row, k], 2) + Math.Pow(PlainOffset(k), 2) - Correction(row, k) - Math.Pow(Offset(k), 2)),
            _ => plain[row, k],
        });

        double Correction(int row, int k) => TensorPrimitives.Dot<double>(correction, _responses[row * d + k]);
        double PlainOffset(int k) => plain[Marginals.MeanRow, k] - _about[Marginals.MeanRow, k];
        double Offset(int k) => PlainOffset(k) - Correction(Marginals.MeanRow, k);
    }

    public void Dispose() => _regression.Dispose();

    private double[] Means(Draws draws)
    {
        double[] sums = new double[_polynomials.Count];
        for (int first = 0; first < draws.Count; first += RowsInBatch)
        {
            double[][] features = _polynomials.Evaluate(draws.Slice(first, Math.Min(RowsInBatch, draws.Count - first)));
            TensorPrimitives.Add<double>(sums, [.. features.Select(column => TensorPrimitives.Sum<double>(column))], sums);
        }

        return [.. sums.Select(sum => sum / draws.Count)];
    }
}
