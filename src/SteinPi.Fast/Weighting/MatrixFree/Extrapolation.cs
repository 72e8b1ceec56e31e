using System.Runtime.CompilerServices;
using SteinPi.Numerics;

namespace SteinPi.Weighting;

/// <summary>
/// Finds the best point in the span of the latest iterates, whose products follow by linearity and cost no pass over the pairs.
/// While the support stays the same, that makes the iteration the method of conjugate gradients.
/// </summary>
internal struct Extrapolation(Context context, int count)
{
    private const int Depth = 4;
    private const double Ridge = 1e-10;

    private readonly Block<double> _memory = context.Arena.Take<double>(2L * Depth * count);
    private int _remembered;

    public void Forget() => _remembered = 0;

    public void Remember(Iterate iterate) => iterate.CopyTo(Slot(_remembered++ % Depth));

    /// <summary>y ← the minimiser over x's multiples and its differences from the remembered iterates.</summary>
    /// <remarks>Where x is zero, the bound takes up the gradient, and the surrogate's next step restores feasibility.</remarks>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public readonly void Extrapolate(Iterate x, Iterate y)
    {
        int known = Math.Min(_remembered, Depth), size = known + 1;
        Span<double> curvature = stackalloc double[size * size], slope = stackalloc double[size];
        Span<double> direction = stackalloc double[size], image = stackalloc double[size];
        for (int i = 0; i < count; i++)
        {
            double value = x.Values[i], product = x.Products[i];
            double residual = value > 0 ? 1 - product : Math.Max(1 - product, 0);
            for (int a = 0; a < size; a++)
            {
                direction[a] = a < known ? Slot(a).Values[i] - value : value;
                image[a] = a < known ? Slot(a).Products[i] - product : product;
                slope[a] += direction[a] * residual;
                for (int b = 0; b <= a; b++)
                {
                    curvature[a * size + b] += direction[a] * image[b];
                }
            }
        }

        x.CopyTo(y);
        if (TrySolve(curvature, slope))
        {
            for (int a = 0; a < known; a++)
            {
                y.AddScaled(slope[a], Slot(a));
                slope[known] -= slope[a];
            }

            y.AddScaled(slope[known], x);
        }
    }

    private static bool TrySolve(Span<double> curvature, Span<double> slope)
    {
        for (int a = 0; a < slope.Length; a++)
        {
            curvature[a * slope.Length + a] *= 1 + Ridge;
        }

        if (!SmallMatrix.TryCholesky(curvature, slope.Length))
        {
            return false;
        }

        SmallMatrix.SolveLower(curvature, slope);
        SmallMatrix.SolveLowerTransposed(curvature, slope);
        return true;
    }

    private readonly Iterate Slot(int slot) => new(_memory.Slice(2 * slot * count, count), _memory.Slice((2 * slot + 1) * count, count));
}
