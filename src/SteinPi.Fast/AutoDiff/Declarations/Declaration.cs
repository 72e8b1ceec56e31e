using System.Runtime.CompilerServices;

namespace SteinPi.AutoDiff;

/// <summary>What a parameter is, apart from its bounds. A derived quantity is a scalar, a vector or a matrix.</summary>
internal enum ParameterKind
{
    Scalar,
    Vector,
    Matrix,
    Ordered,
    PositiveOrdered,
    Simplex,
    SumToZero,
    CholeskyCorrelation,
}

/// <summary>A parameter or derived quantity as a model declares it. A matrix is kept column by column.</summary>
internal readonly record struct Declaration(string Name, ParameterKind Kind, int Rows, int Columns = 1)
{
    public int Length => Rows * Columns;

    /// <summary>The number of its unconstrained coordinates.</summary>
    public int Dimension => Kind switch
    {
        ParameterKind.Simplex or ParameterKind.SumToZero => Rows - 1,
        ParameterKind.CholeskyCorrelation => Rows * (Rows - 1) / 2,
        _ => Length,
    };

    /// <summary>Its size, as messages give it.</summary>
    public string Size => IsMatrix ? $"{Rows} × {Columns}" : $"{Rows}";

    public bool IsMatrix => Kind is ParameterKind.Matrix or ParameterKind.CholeskyCorrelation;

    /// <summary>Equality with no copies, since every evaluation checks every declaration.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool Matches(in Declaration other) => Name == other.Name && Kind == other.Kind && Rows == other.Rows && Columns == other.Columns;

    /// <summary>Stan's name for an element, which counts from 1.</summary>
    public string ElementName(int index) =>
        Kind == ParameterKind.Scalar ? Name : IsMatrix ? $"{Name}.{(index % Rows) + 1}.{(index / Rows) + 1}" : $"{Name}.{index + 1}";

    /// <summary>Stan's name for an unconstrained coordinate.</summary>
    public string CoordinateName(int index) => Kind == ParameterKind.CholeskyCorrelation ? $"{Name}.{index + 1}" : ElementName(index);

    public override string ToString() => Kind == ParameterKind.Scalar ? $"'{Name}'" : $"'{Name}' ({Kind}, {Size})";
}
