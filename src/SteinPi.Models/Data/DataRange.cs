using static System.FormattableString;

namespace SteinPi.Models;

/// <summary>The numbers that a key may hold.</summary>
internal readonly record struct DataRange(double Lower, double Upper, bool Whole = false)
{
    /// <summary>The index of the first number outside the range, or −1.</summary>
    public int IndexOfOutlier(ReadOnlySpan<double> numbers)
    {
        if (Lower == double.NegativeInfinity && Upper == double.PositiveInfinity)
        {
            return -1;
        }

        for (int i = 0; i < numbers.Length; i++)
        {
            if (!(numbers[i] >= Lower && numbers[i] <= Upper) || (Whole && !double.IsInteger(numbers[i])))
            {
                return i;
            }
        }

        return -1;
    }

    /// <summary>What an outlier should have been.</summary>
    public string Demand(double outlier) =>
        !double.IsFinite(outlier) ? "finite"
        : Whole && !double.IsInteger(outlier) ? "an integer"
        : Lower == Upper ? Invariant($"{Lower}")
        : outlier > Upper ? Invariant($"at most {Upper}")
        : Lower == double.Epsilon ? "positive"
        : Invariant($"at least {Lower}");
}
