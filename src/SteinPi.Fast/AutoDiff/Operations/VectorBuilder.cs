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

    public static void Adjoints(Tape tape, in Step step) => AddBack(tape.Adjoints, step);

    public static void Tangents(Tape tape, in Step step) =>
        new Span<double>(tape.Tangents + step.A.Slot, step.Length).CopyTo(new(tape.Tangents + step.Result, step.Length));

    public static void SecondAdjoints(Tape tape, in Step step) => AddBack(tape.SecondAdjoints, step);

    public void Append(RealVector part)
    {
        Tape tape = Tape.Current;
        Operand source = part.Place(tape);
        tape.Span(source.Slot, part.Length).CopyTo(tape.Span(_first + _length, part.Length));
        if (source.IsVariable)
        {
            tape.Record<VectorBuilder>(_first + _length, part.Length, source);
        }

        _length += part.Length;
        _isVariable |= source.IsVariable;
    }

    private static void AddBack(double* plane, in Step step) => Lanes.AddMultiple(1, plane + step.Result, plane + step.A.Slot, step.Length);
}
