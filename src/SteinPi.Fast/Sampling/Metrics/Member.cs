namespace SteinPi.Sampling;

/// <summary>
/// A coordinate that is about normal given a log scale and a location, as a member of a hierarchy is. With
/// E = exp(−Rate·(x[Scale] − Center)) and a = Intercept + Slope·x[Location], its precision is in proportion to
/// λ = Share·E + 1 − Share, and its mean is (Share·E·a + Pull)/λ.
/// </summary>
/// <param name="Index">The coordinate.</param>
/// <param name="Scale">That of the log scale.</param>
/// <param name="Location">That of the location; any but a member's if the slope is zero.</param>
/// <param name="Rate">2 for the log of a standard deviation, 1 of a variance, −1 of a precision.</param>
/// <param name="Center">A typical log scale.</param>
/// <param name="Share">The part of the precision there that the scale sets, in (0, 1]. The rest comes from the data.</param>
/// <param name="Intercept">Of the mean that the scale draws the member to.</param>
/// <param name="Slope">Likewise.</param>
/// <param name="Pull">The data's mean, times 1 − Share.</param>
internal readonly record struct Member(
    int Index, int Scale, int Location, double Rate, double Center, double Share, double Intercept, double Slope, double Pull)
{
    public const int Fields = 9;

    public static Member Read(ReadOnlySpan<double> row) =>
        new((int)row[0], (int)row[1], (int)row[2], row[3], row[4], row[5], row[6], row[7], row[8]);

    public void AppendTo(List<double> values) => values.AddRange(Index, Scale, Location, Rate, Center, Share, Intercept, Slope, Pull);

    public bool IsSiblingOf(in Member other) => (Scale, Location, Rate, Center) == (other.Scale, other.Location, other.Rate, other.Center);

    /// <summary>E</summary>
    public double Tightness(double logScale) => Math.Exp(-Rate * (logScale - Center));
}
