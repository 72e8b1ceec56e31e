using SteinPi.Numerics;

namespace SteinPi.AutoDiff;

/// <summary>Builds a vector from others, one after another. What has been appended may be used to compute the rest.</summary>
internal unsafe struct VectorBuilder : IOperation
{
    private readonly long _firstId;
    private readonly int _first;
    private int _length;
    private bool _isVariable;

    public VectorBuilder(int capacity)
    {
        Tape tape = Tape.Current;
        _first = tape.Allocate(capacity);
        _firstId = tape.IdOf(_first);
    }

    public readonly RealVector Vector => new(_firstId, _length, _isVariable);

    public static void Show(Observer observer, Tape tape, in Step step)
    {
        for (int i = 0; i < step.Length; i++)
        {
            observer.Copy(step.Result + i, tape.Read(step.A, i));
        }
    }

    public static void Values<V>(Tape tape, in Step step)
        where V : struct, ISimd<V, double> => Copy(tape.Values, step);

    public static void Adjoints<V>(Tape tape, in Step step)
        where V : struct, ISimd<V, double> =>
        Runs.AddMultiple<V>(1, tape.Adjoints + step.Result, tape.Adjoints + step.A.Slot, step.Length);

    public static void Tangents<V>(Tape tape, in Step step)
        where V : struct, ISimd<V, double> => Copy(tape.Tangents, step);

    public static void SecondAdjoints<V>(Tape tape, in Step step)
        where V : struct, ISimd<V, double> =>
        Runs.AddMultiple<V>(1, tape.SecondAdjoints + step.Result, tape.SecondAdjoints + step.A.Slot, step.Length);

    public void Append(RealVector part)
    {
        Tape tape = Tape.Current;
        Operand source = part.Place(tape);
        tape.Perform<VectorBuilder>(source.IsVariable, _first + _length, part.Length, source);

        _length += part.Length;
        _isVariable |= source.IsVariable;
    }

    private static void Copy(double* plane, in Step step) =>
        new Span<double>(plane + step.A.Slot, step.Length).CopyTo(new(plane + step.Result, step.Length));
}
