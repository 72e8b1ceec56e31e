namespace SteinPi;

/// <summary>The values of one draw, by name or by position. Looking one up allocates nothing.</summary>
public readonly ref struct DrawValues
{
    private readonly NameLookup _lookup;

    internal DrawValues(NameLookup lookup, ReadOnlySpan<double> values)
    {
        _lookup = lookup;
        Span = values;
    }

    /// <summary>Every value, in the order of the names.</summary>
    public ReadOnlySpan<double> Span { get; }

    /// <summary>The value at a position, counted from 0.</summary>
    public double this[int index] => Span[index];

    /// <summary>The value of a name, such as <c>tau</c>, <c>beta.1</c> or <c>beta[1]</c>.</summary>
    /// <exception cref="KeyNotFoundException">No one value has the name. The message suggests others.</exception>
    public double this[string name] => Span[_lookup.Find(name)];

    /// <summary>The elements of a vector or matrix, such as <c>beta</c>, in the order of the names.</summary>
    /// <exception cref="KeyNotFoundException">Nothing has the name. The message suggests others.</exception>
    /// <exception cref="InvalidOperationException">Other values stand between the elements.</exception>
    public ReadOnlySpan<double> Vector(string name)
    {
        ReadOnlySpan<int> elements = _lookup.Elements(name);
        return elements[^1] - elements[0] == elements.Length - 1
            ? Span.Slice(elements[0], elements.Length)
            : throw new InvalidOperationException($"Other values stand between the elements of '{name}'. Look them up one by one.");
    }
}
