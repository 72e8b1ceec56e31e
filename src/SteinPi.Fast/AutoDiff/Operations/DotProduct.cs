using System.Runtime.CompilerServices;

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
        double sum = Total(tape.Values + left.Slot, tape.Values + right.Slot, length);
        if (!left.IsVariable && !right.IsVariable)
        {
            return sum;
        }

        int result = tape.Allocate();
        tape.Record<DotProduct>(result, length, left, right);
        return new Real(sum, tape.IdOf(result));
    }

    public static void Adjoints(Tape tape, in Step step) => Spread(tape.Adjoints[step.Result], tape.Values, tape.Adjoints, step);

    public static void Tangents(Tape tape, in Step step) => tape.Tangents[step.Result] =
        Total(tape.Tangents + step.A.Slot, tape.Values + step.B.Slot, step.Length)
        + Total(tape.Values + step.A.Slot, tape.Tangents + step.B.Slot, step.Length);

    public static void SecondAdjoints(Tape tape, in Step step)
    {
        Spread(tape.SecondAdjoints[step.Result], tape.Values, tape.SecondAdjoints, step);
        Spread(tape.Adjoints[step.Result], tape.Tangents, tape.SecondAdjoints, step);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static double Total(double* a, double* b, int length)
    {
        Lanes even = default, odd = default;
        int i = 0;
        for (; i + (2 * Lanes.Count) <= length; i += 2 * Lanes.Count)
        {
            even = Lanes.MultiplyAdd(Lanes.Load(a + i), Lanes.Load(b + i), even);
            odd = Lanes.MultiplyAdd(Lanes.Load(a + i + Lanes.Count), Lanes.Load(b + i + Lanes.Count), odd);
        }

        for (; i < length; i += Lanes.Count)
        {
            even += (Lanes.Load(a + i) * Lanes.Load(b + i)).Head(length - i, 0);
        }

        return (even + odd).Sum();
    }

    /// <summary>Adds a multiple of each operand in one plane to the other operand in another plane.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Spread(double weight, double* from, double* to, in Step step)
    {
        if (step.A.Slot == step.B.Slot)
        {
            AddMultiple(2 * weight, from + step.A.Slot, to + step.A.Slot, step.Length);
            return;
        }

        AddMultiple(weight, from + step.A.Slot, to + step.B.Slot, step.Length);
        AddMultiple(weight, from + step.B.Slot, to + step.A.Slot, step.Length);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void AddMultiple(double weight, double* source, double* destination, int length)
    {
        if (weight != 0)
        {
            Lanes.AddMultiple(weight, source, destination, length);
        }
    }
}
