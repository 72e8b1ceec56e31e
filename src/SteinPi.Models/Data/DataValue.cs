namespace SteinPi.Models;

/// <summary>The value of one key: numbers in row-major order with their shape, or the reason why it is not that.</summary>
internal sealed record DataValue(double[] Numbers, int[] Shape, Flaw? Flaw = null)
{
    public static string Describe(ReadOnlySpan<int> shape) => shape switch
    {
        [] => "a single number",
        [int length] => $"an array of length {length}",
        _ => $"a {string.Join(" × ", shape.ToArray())} array",
    };

    /// <summary>R writes 5 and [5] for each other, and [] stands for any empty array.</summary>
    public bool Fits(ReadOnlySpan<int> shape) =>
        shape.SequenceEqual(Shape) || (Numbers.Length == 1 && !shape.ContainsAnyExcept(1)) || (Shape is [0] && shape.Contains(0));
}

/// <summary>What is wrong with a value, and at which byte of the text.</summary>
internal sealed record Flaw(string Problem, long Offset);
