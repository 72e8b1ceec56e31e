using System.Runtime.CompilerServices;

namespace SteinPi.AutoDiff;

/// <summary>The sum of a vector.</summary>
internal readonly unsafe struct Summation : IOperation
{
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static Real Apply(Reals vector)
    {
        Tape tape = Tape.Current;
        Operand terms = vector.Place(tape);
        double sum = Total(tape.Values + terms.Slot, vector.Length);
        if (!terms.IsVariable)
        {
            return sum;
        }

        int result = tape.Allocate();
        tape.Record<Summation>(result, vector.Length, terms);
        return new Real(sum, tape.IdOf(result));
    }

    public static void Adjoints(Tape tape, in Step step) => Spread(tape.Adjoints, step);

    public static void Tangents(Tape tape, in Step step) => tape.Tangents[step.Result] = Total(tape.Tangents + step.A.Slot, step.Length);

    public static void SecondAdjoints(Tape tape, in Step step) => Spread(tape.SecondAdjoints, step);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static double Total(double* terms, int length)
    {
        Lanes even = default, odd = default;
        int i = 0;
        for (; i + (2 * Lanes.Count) <= length; i += 2 * Lanes.Count)
        {
            even += Lanes.Load(terms + i);
            odd += Lanes.Load(terms + i + Lanes.Count);
        }

        for (; i < length; i += Lanes.Count)
        {
            even += Lanes.Load(terms + i).Head(length - i, 0);
        }

        return (even + odd).Sum();
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Spread(double* plane, in Step step)
    {
        Lanes adjoint = plane[step.Result];
        double* terms = plane + step.A.Slot;
        int i = 0, length = step.Length;
        for (; i + Lanes.Count < length; i += Lanes.Count)
        {
            adjoint.AddTo(terms + i);
        }

        adjoint.Head(length - i, 0).AddTo(terms + i);
    }
}
