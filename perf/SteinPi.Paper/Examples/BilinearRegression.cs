using SteinPi.AutoDiff;
using static SteinPi.AutoDiff.Densities;

namespace SteinPi.Paper;

/// <summary>yᵢ ~ N(fᵢ(x), 1), where fᵢ(x) = x₁(1 + tᵢx₂) and tᵢ = i − 5, with a standard normal prior.</summary>
internal sealed class BilinearRegression : Model
{
    private static readonly double[] s_times = [.. Enumerable.Range(1, 10).Select(i => i - 5.0)];

    // Simulated at x = (0, 0), as in the paper, which does not give its own.
    private static readonly double[] s_responses =
        [.. MathNet.Numerics.Distributions.Normal.Samples(new Random(1), 0, 1).Take(s_times.Length)];

    /// <summary>The Riemann–Stein kernel whose diffusion matrix is (I + Σ ∇fᵢ∇fᵢᵀ)⁻¹.</summary>
    public static SteinKernel RiemannKernel { get; } = SteinKernel.Riemann(new InverseInformation());

    protected override Real LogDensity(Parameters p)
    {
        RealVector x = p.Vector("x", 2);
        return Normal(x, 0, 1) + Normal(s_responses, x[0] * (1 + x[1] * (RealVector)s_times), 1);
    }

    private sealed class InverseInformation : Diffusion
    {
        public override void Matrix(ReadOnlySpan<double> point, Span<double> matrix)
        {
            double a = 1, b = 0, c = 1;
            foreach (double t in s_times)
            {
                double first = 1 + t * point[1], second = t * point[0];
                (a, b, c) = (a + first * first, b + first * second, c + second * second);
            }

            double determinant = a * c - b * b;
            (matrix[0], matrix[1], matrix[2], matrix[3]) = (c / determinant, -b / determinant, -b / determinant, a / determinant);
        }
    }
}
