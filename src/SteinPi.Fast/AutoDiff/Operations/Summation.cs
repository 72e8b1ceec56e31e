using System.Runtime.CompilerServices;
using SteinPi.Numerics;

namespace SteinPi.AutoDiff;

/// <summary>The sum of a vector.</summary>
internal readonly unsafe struct Summation : IOperation
{
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static Real Apply(Reals vector)
    {
        Tape tape = Tape.Current;
        Operand terms = vector.Place(tape);
        int result = tape.Allocate();
        tape.Perform<Summation>(terms.IsVariable, result, vector.Length, terms);
        return terms.IsVariable ? tape.Read(result) : tape.Values[result];
    }

    public static void Show(Observer observer, Tape tape, in Step step) =>
        (observer as Tracer)?.Dot(step.Result, step.Length, (step.A, 0, 1), (new(0, IsVariable: false, IsScalar: true, Value: 1), 0, 0));

    public static void Values<V>(Tape tape, in Step step)
        where V : struct, ISimd<V, double> => Total<V>(tape.Values, step);

    public static void Adjoints<V>(Tape tape, in Step step)
        where V : struct, ISimd<V, double> => Spread<V>(tape.Adjoints, step);

    public static void Tangents<V>(Tape tape, in Step step)
        where V : struct, ISimd<V, double> => Total<V>(tape.Tangents, step);

    public static void SecondAdjoints<V>(Tape tape, in Step step)
        where V : struct, ISimd<V, double> => Spread<V>(tape.SecondAdjoints, step);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Total<V>(double* plane, in Step step)
        where V : struct, ISimd<V, double>
    {
        V even = default, odd = default;
        double* terms = plane + step.A.Slot;
        int i = 0, length = step.Length;
        for (; i + (2 * V.Count) <= length; i += 2 * V.Count)
        {
            even += V.Load(terms + i);
            odd += V.Load(terms + i + V.Count);
        }

        for (; i < length; i += V.Count)
        {
            even += SimdMath.Head(V.Load(terms + i), length - i, 0);
        }

        plane[step.Result] = V.Sum(even + odd);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Spread<V>(double* plane, in Step step)
        where V : struct, ISimd<V, double>
    {
        V adjoint = plane[step.Result];
        double* terms = plane + step.A.Slot;
        int i = 0, length = step.Length;
        for (; i + V.Count < length; i += V.Count)
        {
            SimdMath.AddTo(adjoint, terms + i);
        }

        SimdMath.AddTo(SimdMath.Head(adjoint, length - i, 0), terms + i);
    }
}
