using System.Runtime.CompilerServices;

namespace SteinPi.AutoDiff;

/// <summary>Adds to an operand in one plane of the tape. A scalar gets the total, and a constant gets nothing.</summary>
[method: MethodImpl(MethodImplOptions.AggressiveInlining)]
internal unsafe struct Sink(double* plane, in Operand operand)
{
    private readonly double* _elements = operand.IsVariable && !operand.IsScalar ? plane + operand.Slot : null;
    private readonly double* _scalar = operand.IsVariable && operand.IsScalar ? plane + operand.Slot : null;
    private Lanes _total;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(nint i, Lanes terms)
    {
        _total += terms;
        if (_elements is not null)
        {
            terms.AddTo(_elements + i);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public readonly void Flush()
    {
        if (_scalar is not null)
        {
            *_scalar += _total.Sum();
        }
    }
}
