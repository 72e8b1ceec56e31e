namespace SteinPi.Numerics;

/// <summary>
/// A vector at one width: the library's one dialect of SIMD. A loop or a formula written over it compiles once for each width, with every
/// call inlined. <see cref="Simd.Run"/> chooses the width, and <see cref="SimdMath"/> has the functions.
/// </summary>
/// <typeparam name="V">The vector itself.</typeparam>
/// <typeparam name="T">Its element, <see cref="double"/> or <see cref="float"/>.</typeparam>
internal unsafe interface ISimd<V, T>
    where V : struct, ISimd<V, T>
    where T : unmanaged
{
    static abstract int Count { get; }

    /// <summary>0, 1, 2 and so on.</summary>
    static abstract V Indices { get; }

    /// <summary>Whether <see cref="InverseSqrtEstimate"/> is an approximation that needs refining.</summary>
    static abstract bool EstimatesInverseSqrt { get; }

    static abstract implicit operator V(T value);

    static abstract V operator +(V a, V b);

    static abstract V operator -(V a, V b);

    static abstract V operator *(V a, V b);

    static abstract V operator /(V a, V b);

    static abstract V operator -(V a);

    static abstract V operator &(V a, V b);

    static abstract V operator |(V a, V b);

    static abstract V operator ^(V a, V b);

    /// <summary>Shifts each element's bits.</summary>
    static abstract V operator <<(V a, int count);

    /// <inheritdoc cref="op_LeftShift"/>
    static abstract V operator >>>(V a, int count);

    static abstract V Broadcast(T value);

    static abstract V Load(T* source);

    static abstract void Store(V value, T* destination);

    /// <summary>a·b + c, fused where the hardware can.</summary>
    static abstract V MultiplyAdd(V a, V b, V c);

    /// <summary>c − a·b, fused where the hardware can.</summary>
    static abstract V NegatedMultiplyAdd(V a, V b, V c);

    /// <summary>The hardware's minimum, which is unspecified for NaN.</summary>
    static abstract V Min(V a, V b);

    /// <summary>The hardware's maximum, which is unspecified for NaN.</summary>
    static abstract V Max(V a, V b);

    static abstract V Abs(V a);

    static abstract V Sqrt(V a);

    /// <summary>1/√a to a relative 1.5·2⁻¹² or better, for a in the range of a float.</summary>
    static abstract V InverseSqrtEstimate(V a);

    /// <summary>The sum of the elements' bits, taken as integers.</summary>
    static abstract V AddBits(V a, V b);

    /// <summary>A mask: all ones where a &lt; b, and zeros elsewhere.</summary>
    static abstract V LessThan(V a, V b);

    /// <summary>mask ? then : otherwise, bit by bit.</summary>
    static abstract V Select(V mask, V then, V otherwise);

    /// <summary>a &lt; b ? then : otherwise.</summary>
    static abstract V IfLess(V a, V b, V then, V otherwise);

    /// <summary>a = b ? then : otherwise.</summary>
    static abstract V IfEqual(V a, V b, V then, V otherwise);

    /// <summary>Bit i is set where a[i] ≤ b[i].</summary>
    static abstract ulong LessOrEqualMask(V a, V b);

    /// <summary>Element i is a[order[i]], for an order made by <see cref="Order"/>.</summary>
    static abstract V Shuffle(V a, V order);

    /// <summary>Turns whole numbers below <see cref="Count"/> into an order for <see cref="Shuffle"/>. Do it outside the loop.</summary>
    static abstract V Order(V indices);

    static abstract T Sum(V a);
}
