namespace SteinPi.AutoDiff;

/// <summary>A model's parameters and derived quantities, in order. Its first evaluation adds them, and then they never change.</summary>
internal sealed class Layout
{
    private static long s_lastId;

    private readonly HashSet<string> _taken = [];

    /// <summary>Tells this model from every other, without referring to it.</summary>
    public long Id { get; } = Interlocked.Increment(ref s_lastId);

    public List<Declaration> Parameters { get; } = [];

    public List<Declaration> Derived { get; } = [];

    public List<Declaration> Kept { get; } = [];

    public int Dimension { get; private set; }

    /// <summary>The number of elements of the parameters.</summary>
    public int ParameterCount { get; private set; }

    /// <summary>The number of elements of the parameters and derived quantities.</summary>
    public int ValueCount { get; private set; }

    public IReadOnlyList<string> Names =>
        field ??= [.. Parameters.Concat(Derived).SelectMany(each => Enumerable.Range(0, each.Length).Select(each.ElementName))];

    public IReadOnlyList<string> KeptNames =>
        field ??= [.. Kept.SelectMany(each => Enumerable.Range(0, each.Length).Select(each.ElementName))];

    public IReadOnlyList<string> UnconstrainedNames =>
        field ??= [.. Parameters.SelectMany(each => Enumerable.Range(0, each.Dimension).Select(each.CoordinateName))];

    public void AddParameter(Declaration declaration)
    {
        Add(Parameters, "parameter", declaration);
        Dimension += declaration.Dimension;
        ParameterCount += declaration.Length;
    }

    public void AddDerived(Declaration declaration, bool isKept) => Add(isKept ? Kept : Derived, "derived quantity", declaration);

    private void Add(List<Declaration> list, string role, Declaration declaration)
    {
        (string name, _, int rows, int columns) = declaration;
        ArgumentException.ThrowIfNullOrWhiteSpace(name);
        if (rows < 0 || columns < 0 || declaration.Dimension < 0 || ValueCount + ((long)rows * columns) > int.MaxValue)
        {
            throw new ArgumentException(
                $"The {role} '{name}' cannot have {(declaration.IsMatrix ? "size" : "length")} {declaration.Size}.");
        }

        if (!_taken.Add(name))
        {
            throw new ArgumentException($"The {role} '{name}' is declared twice.");
        }

        list.Add(declaration);
        ValueCount += list == Kept ? 0 : declaration.Length;
    }
}
