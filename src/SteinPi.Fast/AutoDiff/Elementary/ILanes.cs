namespace SteinPi.AutoDiff;

/// <summary>One number or a hardware vector of them, so that each formula is written once for both.</summary>
internal unsafe interface ILanes<T>
    where T : struct, ILanes<T>
{
    static abstract implicit operator T(double value);

    static abstract T operator +(T a, T b);

    static abstract T operator -(T a, T b);

    static abstract T operator *(T a, T b);

    static abstract T operator /(T a, T b);

    static abstract T operator -(T a);

    static abstract T Abs(T a);

    static abstract T Sqrt(T a);

    static abstract T Exp(T a);

    static abstract T Log(T a);

    /// <summary>a &lt; b ? then : otherwise.</summary>
    static abstract T IfLess(T a, T b, T then, T otherwise);

    /// <summary>a = b ? then : otherwise.</summary>
    static abstract T IfEqual(T a, T b, T then, T otherwise);

    /// <summary>Applies a function that has no vector form to each lane.</summary>
    static abstract T Map(delegate*<double, double> function, T a);

    /// <summary>The same, for a function of two arguments.</summary>
    static abstract T Map(delegate*<double, double, double> function, T a, T b);
}
