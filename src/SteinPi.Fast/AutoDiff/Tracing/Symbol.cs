namespace SteinPi.AutoDiff;

/// <summary>A multiple of a vertex of a <see cref="Graph"/>. Vertex 0 is the number 1, so its multiples are the constants.</summary>
internal readonly record struct Symbol(double Factor, int Vertex)
{
    public bool IsConstant => Vertex == 0;

    public static implicit operator Symbol(double constant) => new(constant, 0);
}

/// <summary>Factor·X·Y, with X ≥ Y: a term of a sum. An operand of a call is one with no Y.</summary>
internal readonly record struct Term(double Factor, int X, int Y = 0);

internal enum VertexKind : byte
{
    /// <summary>The number 1, or an input.</summary>
    Leaf,
    Sum,
    Call,

    /// <summary>A derivative of the call that is its one term. The call computes it, along with its value.</summary>
    Partial,
}

/// <summary>One number of a <see cref="Graph"/>.</summary>
internal struct Vertex
{
    /// <summary>The range of its terms.</summary>
    public int First, Count;

    /// <summary>When it is computed: windows run in order, and within one each level needs only those before it.</summary>
    public int Window, Level;

    /// <summary>Which kernel a call runs, or which of its call's outputs a partial is.</summary>
    public short Index;

    public VertexKind Kind;

    /// <summary>Whether its derivatives are all zero.</summary>
    public bool IsFlat;
}
