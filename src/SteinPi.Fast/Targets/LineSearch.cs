using SteinPi.Numerics;

namespace SteinPi.Targets;

/// <summary>Finds a step uphill that meets the weak Wolfe conditions. One for each thread.</summary>
/// <param name="target">The distribution.</param>
/// <param name="limit">Ends a search early.</param>
/// <param name="point">d values.</param>
/// <param name="score">d values.</param>
/// <param name="blur">Empty, or 3·d values. The first d are an offset: log p at x is then replaced by its mean at x ± offset.</param>
internal struct LineSearch(Target target, PhaseLimit limit, Block<double> point, Block<double> score, Block<double> blur = default)
{
    private const int MostTrials = 50;

    /// <summary>The last point tried.</summary>
    public readonly Block<double> Point => point;

    public readonly Block<double> Score => score;

    /// <summary>Under a blur, half the difference of the two scores: about ∇²log p times the offset.</summary>
    public readonly Span<double> Bend => blur.Row(2, point.Length);

    /// <summary>log p at <see cref="Point"/>, or −∞ if anything there is not finite.</summary>
    public double LogDensity { get; private set; }

    public int Evaluations { get; private set; }

    /// <summary>Tries the point from + length·direction.</summary>
    public void Evaluate(ReadOnlySpan<double> from, double length = 0, ReadOnlySpan<double> direction = default)
    {
        from.CopyTo(point);
        Vectors.AddScaled(length, direction, point);
        double logDensity = blur.IsEmpty ? At(point, score) : Blurred();
        LogDensity = double.IsFinite(logDensity) && Vectors.IndexOfNonFinite(score) < 0 ? logDensity : double.NegativeInfinity;
    }

    /// <summary>Brackets a step, and returns its length in units of the direction; zero if there is none.</summary>
    /// <param name="from">The start.</param>
    /// <param name="logDensity">log p there.</param>
    /// <param name="direction">The step that a normal target would need.</param>
    /// <param name="rise">The score at the start times the direction.</param>
    /// <param name="length">The first to try.</param>
    public double Ascend(ReadOnlySpan<double> from, double logDensity, ReadOnlySpan<double> direction, double rise, double length)
    {
        double low = 0, high = double.PositiveInfinity, rounding = 1e-15 * Math.Abs(logDensity);
        for (int trial = 0; trial < MostTrials && !limit.IsReached(); trial++)
        {
            Evaluate(from, length, direction);
            if (!(LogDensity >= logDensity + 1e-4 * length * rise - rounding))
            {
                high = length;
            }
            else if (Vectors.Dot(score, direction) > 0.9 * rise)
            {
                low = length;
            }
            else
            {
                return length;
            }

            length = low == 0 ? high / 8 : Math.Min(4 * low, Math.Sqrt(low * high));
        }

        return 0;
    }

    private double At(ReadOnlySpan<double> place, Span<double> gradient)
    {
        bool isFinite = Vectors.IndexOfNonFinite(place) < 0;
        Evaluations += isFinite ? 1 : 0;
        return isFinite ? target.LogDensity(place, gradient) : double.NaN;
    }

    private double Blurred()
    {
        Span<double> offset = blur.Row(0, point.Length), moved = blur.Row(1, point.Length), second = blur.Row(2, point.Length);
        Vectors.Subtract(point, offset, moved);
        double sum = At(moved, score);
        Vectors.AddScaled(2, offset, moved);
        sum += At(moved, second);
        Vectors.AddScaled(1, second, score);
        Vectors.Scale(0.5, score);
        Vectors.AddScaled(-1, score, second);
        return sum / 2;
    }
}
