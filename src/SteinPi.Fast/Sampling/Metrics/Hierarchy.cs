namespace SteinPi.Sampling;

/// <summary>
/// Coordinates that are about normal given one log scale and a few locations. With E = exp(−rate·(x[scale] − centre)), a member's
/// precision is in proportion to λ = share·E + 1 − share, and its mean is (share·E·a + pull)/λ, where a = intercept + slopes·locations.
/// </summary>
/// <param name="values">
/// As it is saved: the scale, the rate, the centre, the numbers of locations and of members; the locations; then a row for each member.
/// </param>
internal readonly ref struct Hierarchy(Span<double> values)
{
    public const int MostLocations = 8;
    public const int HeaderLength = 5;

    private readonly Span<double> _values = values;

    public int Scale => (int)_values[0];

    /// <summary>2 for the log of a standard deviation, 1 of a variance, −1 of a precision.</summary>
    public double Rate => _values[1];

    /// <summary>A typical log scale.</summary>
    public double Center => _values[2];

    public int LocationCount => (int)_values[3];

    public int MemberCount => (int)_values[4];

    public Span<double> Values => _values[..(int)Length(LocationCount, MemberCount)];

    public static long Length(int locations, int members) => HeaderLength + locations + (long)members * (Member.Fields + locations);

    /// <summary>Writes one with no members yet.</summary>
    public static Hierarchy Begin(Span<double> memory, int scale, double rate, double center, scoped ReadOnlySpan<int> locations)
    {
        (memory[0], memory[1], memory[2], memory[3], memory[4]) = (scale, rate, center, locations.Length, 0);
        for (int k = 0; k < locations.Length; k++)
        {
            memory[HeaderLength + k] = locations[k];
        }

        return new(memory);
    }

    /// <summary>Whether saved hierarchies, one after another, make a change of d coordinates that can be undone.</summary>
    public static bool AreValid(Span<double> values, int d)
    {
        bool[] isMember = new bool[d];
        for (int count = 0; !values.IsEmpty; count++)
        {
            var next = new Hierarchy(values);
            if (count == Decentering.MostHierarchies || values.Length < HeaderLength || !IsBelow(values[3], MostLocations + 1)
                || !IsBelow(values[4], d) || values.Length < Length(next.LocationCount, next.MemberCount) || !next.TryClaim(isMember))
            {
                return false;
            }

            values = values[next.Values.Length..];
        }

        return true;
    }

    /// <summary>E</summary>
    public double Tightness(double logScale) => Math.Exp(-Rate * (logScale - Center));

    public int Location(int k) => (int)_values[HeaderLength + k];

    public Member this[int index] => new(_values.Slice((int)Length(LocationCount, index), Member.Fields + LocationCount));

    public void Add(int index, double share, double intercept, double pull, scoped ReadOnlySpan<double> slopes)
    {
        Span<double> row = _values[(int)Length(LocationCount, (int)_values[4]++)..];
        (row[0], row[1], row[2], row[3]) = (index, share, intercept, pull);
        slopes.CopyTo(row[Member.Fields..]);
    }

    private static bool IsBelow(double index, int end) => double.IsInteger(index) && index >= 0 && index < end;

    private bool TryClaim(bool[] isMember)
    {
        bool IsFree(double index) => IsBelow(index, isMember.Length) && !isMember[(int)index];
        for (int i = 0; i < MemberCount; i++)
        {
            if (!IsFree(this[i].Row[0]) || this[i].Share is not (> 0 and <= 1))
            {
                return false;
            }

            isMember[this[i].Index] = true;
        }

        return IsFree(_values[0]) && _values.Slice(HeaderLength, LocationCount).ToArray().All(IsFree);
    }
}

/// <summary>One row of a <see cref="Hierarchy"/>.</summary>
internal readonly ref struct Member(ReadOnlySpan<double> row)
{
    /// <summary>Those before the slopes.</summary>
    public const int Fields = 4;

    public ReadOnlySpan<double> Row { get; } = row;

    public int Index => (int)Row[0];

    /// <summary>The part of the precision that the scale sets at its centre, in (0, 1]. The rest comes from the data.</summary>
    public double Share => Row[1];

    public double Intercept => Row[2];

    /// <summary>The data's mean, times 1 − share.</summary>
    public double Pull => Row[3];

    public ReadOnlySpan<double> Slopes => Row[Fields..];
}
