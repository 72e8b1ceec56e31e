using System.Runtime.CompilerServices;

namespace SteinPi.AutoDiff;

/// <summary>Arithmetic on scalars and vectors alike. It is an extension so that it stays out of the public API.</summary>
internal static class RealsArithmetic
{
    extension(Reals)
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public static Reals operator -(Reals a) => Elementwise<Multiply>.Apply(a, -1);

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public static Reals operator +(Reals a, Reals b) =>
            a.IsVector || b.IsVector ? Elementwise<Add>.Map(a, b) : a.Scalar + b.Scalar;

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public static Reals operator -(Reals a, Reals b) =>
            a.IsVector || b.IsVector ? Elementwise<Subtract>.Map(a, b) : a.Scalar - b.Scalar;

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public static Reals operator *(Reals a, Reals b) => Elementwise<Multiply>.Apply(a, b);

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public static Reals operator /(Reals a, Reals b) => Elementwise<Divide>.Apply(a, b);
    }
}
