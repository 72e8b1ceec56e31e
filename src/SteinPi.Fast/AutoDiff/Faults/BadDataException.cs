namespace SteinPi.AutoDiff;

/// <summary>A model's data cannot be right at any value of its parameters: a NaN, a negative count, or vectors of unequal length.</summary>
#pragma warning disable CA1032 // Only the library knows the density, the argument and the index.
public sealed class BadDataException : ArgumentException
{
    internal BadDataException(string message, string? density, string? argument, int? index)
        : base(message) => (Density, Argument, Index) = (density, argument, index is >= 0 ? index : null);

    /// <summary>The density that was given the data, such as <c>Poisson</c>. Null for the model's own arithmetic.</summary>
    public string? Density { get; }

    /// <summary>The density's argument, such as <c>y</c> or <c>sd</c>.</summary>
    public string? Argument { get; }

    /// <summary>
    /// Counted from 0: the element of a vector, or for a scalar the pass through its line. For a wrong length, the first element that
    /// one of the vectors lacks.
    /// </summary>
    public int? Index { get; }
}
