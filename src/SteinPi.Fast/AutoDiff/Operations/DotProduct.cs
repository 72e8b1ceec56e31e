using System.Runtime.CompilerServices;
using SteinPi.Numerics;

namespace SteinPi.AutoDiff;

/// <summary>Σ aᵢ·bᵢ. It finds the tangents of data zero, and adds to their adjoints, which nothing reads.</summary>
internal readonly unsafe struct DotProduct : IOperation
{
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static Real Apply(Reals a, Reals b)
    {
        int length = Reals.CommonLength(a, b);
        Tape tape = Tape.Current;
        Operand left = a.Place(tape), right = b.Place(tape);
        int result = tape.Allocate();
        tape.Perform<DotProduct>(left.IsVariable || right.IsVariable, result, length, left, right);
        return left.IsVariable || right.IsVariable ? tape.Read(result) : tape.Values[result];
    }

    public static void Show(Observer observer, Tape tape, in Step step) =>
        (observer as Tracer)?.Dot(step.Result, step.Length, (step.A, 0, 1), (step.B, 0, 1));

    public static void Values<V>(Tape tape, in Step step)
        where V : struct, ISimd<V, double> =>
        tape.Values[step.Result] = Runs.Dot<V>(tape.Values + step.A.Slot, tape.Values + step.B.Slot, step.Length);

    public static void Adjoints<V>(Tape tape, in Step step)
        where V : struct, ISimd<V, double> => Spread<V>(tape.Adjoints[step.Result], tape.Values, tape.Adjoints, step);

    public static void Tangents<V>(Tape tape, in Step step)
        where V : struct, ISimd<V, double> => tape.Tangents[step.Result] =
        Runs.WeighedDot<V>(tape.Tangents + step.A.Slot, tape.Values + step.B.Slot, step.Length)
        + Runs.WeighedDot<V>(tape.Values + step.A.Slot, tape.Tangents + step.B.Slot, step.Length);

    public static void SecondAdjoints<V>(Tape tape, in Step step)
        where V : struct, ISimd<V, double>
    {
        Spread<V>(tape.SecondAdjoints[step.Result], tape.Values, tape.SecondAdjoints, step);
        Spread<V>(tape.Adjoints[step.Result], tape.Tangents, tape.SecondAdjoints, step);
    }

    /// <summary>Adds a multiple of each operand in one plane to the other operand in another plane.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Spread<V>(double weight, double* from, double* to, in Step step)
        where V : struct, ISimd<V, double>
    {
        bool isSquare = step.A.Slot == step.B.Slot;
        Runs.AddMultiple<V>(isSquare ? 2 * weight : weight, from + step.A.Slot, to + step.B.Slot, step.Length);
        Runs.AddMultiple<V>(weight, from + step.B.Slot, to + step.A.Slot, isSquare ? 0 : step.Length);
    }
}
