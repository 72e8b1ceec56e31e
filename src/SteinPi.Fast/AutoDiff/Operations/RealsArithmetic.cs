namespace SteinPi.AutoDiff;

/// <summary>Arithmetic on scalars and vectors alike. It is an extension so that it stays out of the public API.</summary>
internal static class RealsArithmetic
{
    extension(Reals)
    {
        public static Reals operator -(in Reals a) => Elementwise<Multiply>.Apply(a, -1);

        public static Reals operator +(in Reals a, in Reals b) =>
            a.IsVector || b.IsVector ? Elementwise<Add>.Map(a, b) : a.Scalar + b.Scalar;

        public static Reals operator -(in Reals a, in Reals b) =>
            a.IsVector || b.IsVector ? Elementwise<Subtract>.Map(a, b) : a.Scalar - b.Scalar;

        public static Reals operator *(in Reals a, in Reals b) => Elementwise<Multiply>.Apply(a, b);

        public static Reals operator /(in Reals a, in Reals b) => Elementwise<Divide>.Apply(a, b);
    }
}
