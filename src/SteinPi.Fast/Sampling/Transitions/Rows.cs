using System.Runtime.CompilerServices;
using SteinPi.Numerics;
using static System.Runtime.CompilerServices.MethodImplOptions;

namespace SteinPi.Sampling;

/// <summary>Loops over one chain's vectors, which are padded with zeros and so need no tail.</summary>
internal static unsafe class Rows<V>
    where V : struct, ISimd<V, double>
{
    [MethodImpl(AggressiveInlining)]
    public static void Copy(double* from, double* to, nint length)
    {
        for (nint k = 0; k < length; k += V.Count)
        {
            V.Store(V.Load(from + k), to + k);
        }
    }

    /// <summary>Copies a vector, and returns its squared length.</summary>
    [MethodImpl(AggressiveInlining)]
    public static double CopyAndSquare(double* from, double* to, nint length)
    {
        V squares = default;
        for (nint k = 0; k < length; k += V.Count)
        {
            V element = V.Load(from + k);
            squares = V.MultiplyAdd(element, element, squares);
            V.Store(element, to + k);
        }

        return V.Sum(squares);
    }

    /// <summary>Writes x + factor·y to two places.</summary>
    [MethodImpl(AggressiveInlining)]
    public static void AddScaled(double* x, V factor, double* y, double* to, double* alsoTo, nint length)
    {
        for (nint k = 0; k < length; k += V.Count)
        {
            V sum = V.MultiplyAdd(factor, V.Load(y + k), V.Load(x + k));
            V.Store(sum, to + k);
            V.Store(sum, alsoTo + k);
        }
    }
}
