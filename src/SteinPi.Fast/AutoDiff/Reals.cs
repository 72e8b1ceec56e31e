using System.Diagnostics.CodeAnalysis;
using System.Runtime.CompilerServices;

namespace SteinPi.AutoDiff;

/// <summary>An argument that may be a scalar or a vector, of data or of variables. You never name it: each of those converts to it.</summary>
public readonly struct Reals
{
    internal readonly Real Scalar;
    internal readonly RealVector Vector;
    internal readonly bool IsVector;

    private Reals(Real scalar) => Scalar = scalar;

    private Reals(RealVector vector) => (Vector, IsVector) = (vector, true);

    /// <summary>One constant for every element.</summary>
    public static implicit operator Reals(double value) => new((Real)value);

    /// <summary>One scalar for every element.</summary>
    public static implicit operator Reals(Real value) => new(value);

    /// <summary>A vector.</summary>
    public static implicit operator Reals(RealVector values) => new(values);

    /// <summary>A vector of data.</summary>
    public static implicit operator Reals(double[] data) => new((RealVector)data);

    /// <summary>A vector of counts or outcomes.</summary>
    public static implicit operator Reals(int[] data) => new((RealVector)data);

    /// <summary>The length of whichever are vectors.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    internal static int CommonLength(in Reals a, in Reals b)
    {
        if (a.IsVector && b.IsVector && a.Vector.Length != b.Vector.Length)
        {
            ThrowMismatch(a.Vector.Length, b.Vector.Length);
        }

        return a.IsVector ? a.Vector.Length : b.Vector.Length;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    internal Operand Place(Tape tape) => IsVector ? Vector.Place(tape) : Scalar.Place(tape);

    internal Real Sum() => IsVector ? Summation.Apply(Vector) : Scalar;

    internal RealVector ToVector() => IsVector ? Vector : [Scalar];

    [DoesNotReturn]
    private static void ThrowMismatch(int a, int b) =>
        throw new ArgumentException($"Vectors that are combined element by element must have one length, but these have {a} and {b}.");
}
