namespace SteinPi.AutoDiff;

/// <summary>A scalar operation on the tape: the slots of its result and arguments, and its derivatives.</summary>
internal struct Node
{
    /// <summary>Stands for <see cref="B"/> when there is one argument.</summary>
    public const int None = -1;

    public int Result, A, B;

    public double Da, Db, Daa, Dab, Dbb;
}
