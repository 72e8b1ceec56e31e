namespace SteinPi.AutoDiff;

/// <summary>What a parameter is, apart from its bounds.</summary>
internal enum ParameterKind
{
    Scalar,
    Vector,
    Ordered,
    PositiveOrdered,
    Simplex,
}

/// <summary>A parameter as a model declares it.</summary>
internal readonly record struct Declaration(string Name, ParameterKind Kind, int Length)
{
    /// <summary>The number of its unconstrained coordinates.</summary>
    public int Dimension => Kind == ParameterKind.Simplex ? Length - 1 : Length;

    /// <summary>Stan's name for an element, which counts from 1.</summary>
    public string ElementName(int index) => Kind == ParameterKind.Scalar ? Name : $"{Name}.{index + 1}";

    public override string ToString() => Kind == ParameterKind.Scalar ? $"'{Name}'" : $"'{Name}' ({Kind}, {Length})";
}
