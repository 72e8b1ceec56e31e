using System.Numerics.Tensors;
using SteinPi.Numerics;

namespace SteinPi.Estimation;

/// <summary>The map x → (x − Center)/Scale.</summary>
internal readonly record struct Scaling(double Center, double Scale)
{
    public static Scaling None => new(0, 1);

    /// <summary>The weighted mean and standard deviation, which is exactly zero for a constant. The values are overwritten.</summary>
    public static Scaling Fit(Span<double> values, ReadOnlySpan<double> weights)
    {
        // Deviations from one value, in units of the largest, neither lose digits nor overflow.
        double origin = values[0];
        TensorPrimitives.Subtract(values, origin, values);
        double unit = Math.Abs(TensorPrimitives.MaxMagnitude<double>(values));
        if (!double.IsNormal(unit))
        {
            return new(origin, double.IsFinite(unit) ? 0 : double.NaN);
        }

        Vectors.Scale(1 / unit, values);
        double mean = Vectors.Dot(values, weights), variance = 0;
        for (int i = 0; i < values.Length; i++)
        {
            variance += weights[i] * (values[i] - mean) * (values[i] - mean);
        }

        return new(origin + unit * mean, unit * Math.Sqrt(variance));
    }

    public double Apply(double x) => (x - Center) / Scale;

    public double Undo(double u) => Center + Scale * u;
}
