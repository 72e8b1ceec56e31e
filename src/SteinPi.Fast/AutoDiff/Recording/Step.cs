using SteinPi.Numerics;

namespace SteinPi.AutoDiff;

/// <summary>A vector operation on the tape.</summary>
internal unsafe struct Step
{
    public delegate*<Tape, in Step, Sweep, void> Run;

    /// <summary>How many scalar nodes came before.</summary>
    public int Nodes;

    /// <summary>The first slot of the result.</summary>
    public int Result;

    public int Length;

    /// <summary>Whatever else the operation needs, such as the first slot of its memos.</summary>
    public int Extra;

    public Operand A, B;
}

/// <summary>An argument of a <see cref="Step"/>: a run of slots, or one number that stands for every element.</summary>
internal readonly record struct Operand(int Slot, bool IsVariable, bool IsScalar = false, double Value = 0);

/// <summary>A pass over the tape.</summary>
internal enum Sweep
{
    Values,
    Adjoints,
    Tangents,
    SecondAdjoints,
}

/// <summary>How values and derivatives pass through one kind of <see cref="Step"/>.</summary>
/// <remarks>
/// A result is padded to whole hardware vectors, and the adjoints of the padding are zero. Loops therefore need no scalar tail:
/// they may read past the end of an argument, and add zeros there.
/// </remarks>
internal interface IOperation
{
    /// <summary>Sets the values of the result.</summary>
    static abstract void Values<V>(Tape tape, in Step step)
        where V : struct, ISimd<V, double>;

    /// <summary>Adds to the adjoints of the arguments.</summary>
    static abstract void Adjoints<V>(Tape tape, in Step step)
        where V : struct, ISimd<V, double>;

    /// <summary>Sets the tangents of the result.</summary>
    static abstract void Tangents<V>(Tape tape, in Step step)
        where V : struct, ISimd<V, double>;

    /// <summary>Adds to the second adjoints of the arguments.</summary>
    static abstract void SecondAdjoints<V>(Tape tape, in Step step)
        where V : struct, ISimd<V, double>;

    /// <summary>Shows an observer each element of the result as scalar operations.</summary>
    static abstract void Show(Observer observer, Tape tape, in Step step);
}
