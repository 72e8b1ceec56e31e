using System.Runtime.CompilerServices;

namespace SteinPi.AutoDiff;

/// <summary>The elements of a vector at given indices.</summary>
internal readonly unsafe struct Gather : IOperation
{
    public static RealVector Apply(in RealVector vector, ReadOnlySpan<int> indices)
    {
        int bad = indices.IndexOfAnyExceptInRange(0, Math.Max(vector.Length - 1, 0));
        if (bad >= 0 || (vector.Length == 0 && !indices.IsEmpty))
        {
            bad = Math.Max(bad, 0);
            throw new ArgumentOutOfRangeException(
                nameof(indices), $"indices[{bad}] is {indices[bad]}, but the vector has {vector.Length} elements, counted from 0.");
        }

        Tape tape = Tape.Current;
        Operand source = vector.Place(tape);
        int length = indices.Length, result = tape.Allocate(length), kept = tape.Allocate((length + 1) / 2);
        indices.CopyTo(new Span<int>(tape.Values + kept, length));
        Pick(tape.Values + source.Slot, (int*)(tape.Values + kept), tape.Values + result, length);
        if (source.IsVariable)
        {
            tape.Record<Gather>(result, length, source, extra: kept);
        }

        return new RealVector(tape.IdOf(result), length, source.IsVariable);
    }

    public static void Adjoints(Tape tape, in Step step) => Scatter(tape.Adjoints, (int*)(tape.Values + step.Extra), step);

    public static void Tangents(Tape tape, in Step step) =>
        Pick(tape.Tangents + step.A.Slot, (int*)(tape.Values + step.Extra), tape.Tangents + step.Result, step.Length);

    public static void SecondAdjoints(Tape tape, in Step step) => Scatter(tape.SecondAdjoints, (int*)(tape.Values + step.Extra), step);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Pick(double* source, int* indices, double* result, int length)
    {
        for (int i = 0; i < length; i++)
        {
            result[i] = source[indices[i]];
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Scatter(double* plane, int* indices, in Step step)
    {
        double* source = plane + step.A.Slot, result = plane + step.Result;
        for (int i = 0; i < step.Length; i++)
        {
            source[indices[i]] += result[i];
        }
    }
}
