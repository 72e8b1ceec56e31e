using System.Runtime.CompilerServices;

namespace SteinPi.AutoDiff;

/// <summary>Reads an operand from one plane of the tape, repeating it if it is a scalar.</summary>
[method: MethodImpl(MethodImplOptions.AggressiveInlining)]
internal readonly unsafe struct Source(double* plane, in Operand operand, double scalar)
{
    private readonly double* _elements = operand.IsScalar ? null : plane + operand.Slot;
    private readonly Lanes _scalar = scalar;

    public Lanes this[nint i]
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => _elements is null ? _scalar : Lanes.Load(_elements + i);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Source Tangents(Tape tape, in Operand operand) =>
        new(tape.Tangents, operand, operand.IsVariable ? tape.Tangents[operand.Slot] : 0);
}
