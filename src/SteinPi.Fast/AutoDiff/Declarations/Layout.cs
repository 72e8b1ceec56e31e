namespace SteinPi.AutoDiff;

/// <summary>A model's parameters, in order. Its first evaluation adds them, and after that they never change.</summary>
internal sealed class Layout
{
    private static long s_lastId;

    private readonly List<Declaration> _declarations = [];
    private readonly HashSet<string> _taken = [];

    /// <summary>Tells this model from every other, without referring to it.</summary>
    public long Id { get; } = Interlocked.Increment(ref s_lastId);

    public int Count => _declarations.Count;

    public int Dimension { get; private set; }

    public int ValueCount { get; private set; }

    public IReadOnlyList<string> Names => field ??= ListNames(declaration => declaration.Length);

    public IReadOnlyList<string> UnconstrainedNames => field ??= ListNames(declaration => declaration.Dimension);

    public Declaration this[int index] => _declarations[index];

    public void Add(Declaration declaration)
    {
        (string name, _, int length) = declaration;
        ArgumentException.ThrowIfNullOrWhiteSpace(name);
        if (declaration.Dimension < 0)
        {
            throw new ArgumentException($"The parameter '{name}' cannot have length {length}.");
        }

        if (!_taken.Add(name))
        {
            throw new ArgumentException($"The parameter '{name}' is declared twice.");
        }

        _declarations.Add(declaration);
        Dimension = checked(Dimension + declaration.Dimension);
        ValueCount = checked(ValueCount + length);
    }

    private IReadOnlyList<string> ListNames(Func<Declaration, int> count) =>
        [.. _declarations.SelectMany(declaration => Enumerable.Range(0, count(declaration)).Select(declaration.ElementName))];
}
