using SteinPi.Kernels;
using SteinPi.Numerics;

namespace SteinPi;

/// <summary>A geometry given outright, the same for any draws.</summary>
public sealed class FittedGeometry : Geometry
{
    // Loose enough for a matrix printed to six digits, or inverted without regard to symmetry.
    private const double AsymmetryTolerance = 1e-5;

    private readonly double[] _center;

    // Those of a compact placement hold only their diagonals until they are read.
    private double[] _scale;
    private double[] _precision;

    /// <summary>Checks and copies a geometry.</summary>
    /// <param name="precision">A: d × d, symmetric and positive definite.</param>
    /// <param name="center">c: d values. Only KGM kernels depend on it, but it should lie among the draws for the sake of rounding.</param>
    /// <param name="scale">L: d × d, row-major and lower triangular with a positive diagonal. Empty for the identity.</param>
    /// <exception cref="ArgumentException">A value is not finite, or a matrix is not as described.</exception>
    public FittedGeometry(ReadOnlySpan<double> precision, ReadOnlySpan<double> center, ReadOnlySpan<double> scale = default)
    {
        int d = Require.Positive(center.Length, nameof(center));
        Require.Finite(center, 1);
        _center = center.ToArray();
        _precision = CheckPrecision(precision, d);
        _scale = scale.IsEmpty ? [.. Enumerable.Range(0, d * d).Select(i => i % (d + 1) == 0 ? 1.0 : 0)] : CheckScale(scale, d);
    }

    internal FittedGeometry(in Placement compact) =>
        (_center, _scale, _precision) = ([.. compact.Center.Span], [.. compact.Scale.Span], [.. compact.Precision.Span]);

    internal FittedGeometry((double[] Center, double[] Scale, double[] Precision) parts) => (_center, _scale, _precision) = parts;

    /// <summary>The number d of coordinates.</summary>
    public int Dimension => _center.Length;

    /// <summary>The centre c.</summary>
    public ReadOnlySpan<double> Center => _center;

    /// <summary>The lower-triangular L of z = L⁻¹(x − c), row-major.</summary>
    public ReadOnlySpan<double> Scale => InFull(ref _scale);

    /// <summary>The precision A in the coordinates z, row-major.</summary>
    public ReadOnlySpan<double> Precision => InFull(ref _precision);

    internal override string Text => Settings.Write("Fitted", [.. Precision, .. Center, .. Scale]);

    /// <summary>The centre, the scale and the precision as they are held. The last two may be diagonals alone.</summary>
    internal (double[] Center, double[] Scale, double[] Precision) Parts => (_center, _scale, _precision);

    internal override Placement Fit(Context context, DrawsView draws) => draws.Dimension == Dimension
        ? CopyTo(context.Arena)
        : throw new ArgumentException($"The geometry has dimension {Dimension} but the draws have {draws.Dimension}.", nameof(draws));

    internal Placement CopyTo(Arena arena) =>
        new(arena.Copy(Center), LinearMap.InFull(arena, _scale, Dimension), LinearMap.InFull(arena, _precision, Dimension));

    private double[] InFull(ref double[] matrix)
    {
        if (matrix is var held && held.Length < (long)Dimension * Dimension)
        {
            double[] full = new double[checked(Dimension * Dimension)];
            LinearMap.Copy(held, full);
            Volatile.Write(ref matrix, full);
        }

        return matrix;
    }

    private static double[] CheckPrecision(ReadOnlySpan<double> precision, int d)
    {
        Require.Length(precision, (long)d * d);
        Require.Finite(precision, d);
        double[] symmetric = precision.ToArray();
        for (int i = 0; i < d; i++)
        {
            for (int j = 0; j < i; j++)
            {
                double lower = precision[i * d + j], upper = precision[j * d + i];
                if (Math.Abs(lower - upper) > AsymmetryTolerance * Math.Sqrt(Math.Abs(precision[i * d + i] * precision[j * d + j])))
                {
                    throw new ArgumentException(
                        $"The precision is not symmetric: element ({i}, {j}) is {lower} but ({j}, {i}) is {upper}.", nameof(precision));
                }

                symmetric[i * d + j] = symmetric[j * d + i] = (lower + upper) / 2;
            }
        }

        return SmallMatrix.TryCholesky([.. symmetric], d)
            ? symmetric
            : throw new ArgumentException("The precision is not positive definite.", nameof(precision));
    }

    private static double[] CheckScale(ReadOnlySpan<double> scale, int d)
    {
        Require.Length(scale, (long)d * d);
        Require.Finite(scale, d);
        for (int i = 0; i < d; i++)
        {
            if (scale[i * d + i] <= 0 || scale[(i * d + i + 1)..((i + 1) * d)].ContainsAnyExcept(0))
            {
                throw new ArgumentException($"The scale must be lower triangular with a positive diagonal; row {i} is not.", nameof(scale));
            }
        }

        return scale.ToArray();
    }
}
