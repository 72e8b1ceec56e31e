namespace SteinPi.Numerics;

/// <summary>Vector arithmetic at one width. A loop written over this compiles once for each, with every call inlined.</summary>
/// <typeparam name="TVector">The hardware vector.</typeparam>
/// <typeparam name="T">Its element, <see cref="double"/> or <see cref="float"/>.</typeparam>
internal unsafe interface ISimd<TVector, T>
    where TVector : struct
    where T : unmanaged
{
    static abstract int Count { get; }

    static abstract TVector Broadcast(T value);

    static abstract TVector Load(T* source);

    static abstract void Store(TVector value, T* destination);

    static abstract TVector Add(TVector a, TVector b);

    static abstract TVector Subtract(TVector a, TVector b);

    static abstract TVector Multiply(TVector a, TVector b);

    static abstract TVector Divide(TVector a, TVector b);

    /// <summary>a·b + c, fused where the hardware can.</summary>
    static abstract TVector MultiplyAdd(TVector a, TVector b, TVector c);

    /// <summary>c − a·b, fused where the hardware can.</summary>
    static abstract TVector NegatedMultiplyAdd(TVector a, TVector b, TVector c);

    /// <summary>The hardware's minimum, which is unspecified for NaN.</summary>
    static abstract TVector Min(TVector a, TVector b);

    /// <summary>The hardware's maximum, which is unspecified for NaN.</summary>
    static abstract TVector Max(TVector a, TVector b);

    static abstract TVector Abs(TVector a);

    static abstract TVector Sqrt(TVector a);

    static abstract TVector Exp(TVector a);

    static abstract TVector Log(TVector a);

    /// <summary>Whether <see cref="InverseSqrtEstimate"/> is an approximation that needs refining.</summary>
    static abstract bool EstimatesInverseSqrt { get; }

    /// <summary>1/√a to a relative 1.5·2⁻¹² or better, for a in the range of a float.</summary>
    static abstract TVector InverseSqrtEstimate(TVector a);

    /// <summary>Bit i is set where a[i] ≤ b[i].</summary>
    static abstract ulong LessOrEqualMask(TVector a, TVector b);

    static abstract T Sum(TVector a);
}
