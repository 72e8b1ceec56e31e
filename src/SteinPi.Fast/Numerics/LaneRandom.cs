using System.Runtime.CompilerServices;
using static System.Runtime.CompilerServices.MethodImplOptions;

namespace SteinPi.Numerics;

/// <summary>A <see cref="RandomStream"/> in each lane of a vector.</summary>
/// <param name="state">Four rows of lanes, which hold the streams' words.</param>
/// <param name="lanes">From one row to the next.</param>
internal readonly unsafe struct LaneRandom<V>(double* state, nint lanes)
    where V : struct, ISimd<V, double>
{
    /// <summary>Uniform on [0, 1).</summary>
    [MethodImpl(AggressiveInlining)]
    public V NextUniform() => Uniform(NextBits());

    /// <summary>Fills rows of lanes with standard normal values, by Box and Muller's method, which has no branch.</summary>
    [MethodImpl(NoInlining | AggressiveOptimization)]
    public void FillNormal(double* values, int count)
    {
        if (typeof(V) == typeof(Simd64))
        {
            ((RandomStream*)state)->FillNormal(new(values, count));
            return;
        }

        for (; count > 0; count -= 2, values += 2 * lanes)
        {
            // Half a turn of angles, and a spare bit for the other half.
            V radius = V.Sqrt(-2 * SimdMath.LogOfNormal(1 - NextUniform())), bits = NextBits();
            V sine = SimdMath.Sin(Math.PI * (Uniform(bits) - 0.5), quarters: 0);
            V.Store(radius * sine, values);
            if (count > 1)
            {
                V.Store(radius * V.Sqrt(V.Abs((1 - sine) * (1 + sine))) ^ (bits >>> 11 << 63), values + lanes);
            }
        }
    }

    [MethodImpl(AggressiveInlining)]
    private static V Uniform(V bits) => ((bits >>> 12) | 1.0) - 1;

    [MethodImpl(AggressiveInlining)]
    private V NextBits()
    {
        V a = V.Load(state), b = V.Load(state + lanes), c = V.Load(state + (2 * lanes)) ^ a, d = V.Load(state + (3 * lanes));
        V sum = V.AddBits(a, d);
        d ^= b;
        V.Store(a ^ d, state);
        V.Store(b ^ c, state + lanes);
        V.Store(c ^ (b << 17), state + (2 * lanes));
        V.Store((d << 45) | (d >>> 19), state + (3 * lanes));
        return V.AddBits((sum << 23) | (sum >>> 41), a);
    }
}
