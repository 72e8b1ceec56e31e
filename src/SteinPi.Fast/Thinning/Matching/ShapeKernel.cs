using System.Runtime.CompilerServices;
using SteinPi.Numerics;

namespace SteinPi.Thinning;

/// <summary>
/// The kernel under which picks match a distribution. In the coordinates of <see cref="Standardization"/>, and with g(u) = u + Tails·u³,
/// it is Σⱼ [g(min(uⱼ, u′ⱼ)) + Means·uⱼu′ⱼ + Variances·uⱼ²u′ⱼ²] + Covariances·(z·z′)² − Energy·‖z − z′‖.
/// </summary>
/// <remarks>
/// The minima give ∫(F − F′)²·dg between the marginal distribution functions. g stresses the tails, where a small error in F is a large
/// one in a quantile. The last term gives the joint energy distance.
/// </remarks>
internal readonly struct ShapeKernel(int dimension)
{
    public const double Means = 0.8;
    public const double Variances = 0.25;

    private const double Tails = 0.3;

    public double Covariances { get; } = 0.1 / Math.Sqrt(dimension);

    public double Energy { get; } = 0.1 * Math.Sqrt(dimension);

    /// <summary>g(u).</summary>
    public static double Stretch(double u) => u * (1 + Tails * u * u);

    /// <summary>Adds one coordinate's terms to a sum.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static V AddMarginal<V>(V u, V other, V sum)
        where V : struct, ISimd<V, double>
    {
        V product = u * other;
        V factor = V.MultiplyAdd(product, V.Broadcast(Variances), V.Broadcast(Means));
        V least = V.Min(u, other);
        V stretch = V.MultiplyAdd(least * least, V.Broadcast(Tails), V.Broadcast(1));
        return V.MultiplyAdd(least, stretch, V.MultiplyAdd(product, factor, sum));
    }

    /// <summary>‖z − z′‖, from z·z′ and ‖z‖² + ‖z′‖².</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static V Distance<V>(V dot, V squares)
        where V : struct, ISimd<V, double> => V.Sqrt(V.Abs(V.NegatedMultiplyAdd(V.Broadcast(2), dot, squares)));

    /// <summary>Adds the joint terms to the marginal ones.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public V AddJoint<V>(V dot, V squares, V sum)
        where V : struct, ISimd<V, double>
    {
        sum = V.MultiplyAdd(dot * dot, V.Broadcast(Covariances), sum);
        return V.NegatedMultiplyAdd(Distance<V>(dot, squares), V.Broadcast(Energy), sum);
    }
}
