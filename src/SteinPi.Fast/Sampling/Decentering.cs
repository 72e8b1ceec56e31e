using System.Runtime.CompilerServices;
using SteinPi.Numerics;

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

    public double Tightness(double logScale) => Math.Exp(-Rate * (logScale - Center));
}

/// <summary>A member's normal distribution at one point, from E and the location's value.</summary>
internal readonly struct Conditional
{
    /// <summary>1/√λ</summary>
    public readonly double Spread;

    /// <summary>Share·E/λ: the part of the precision that the scale sets here.</summary>
    public readonly double Share;

    public readonly double Mean;

    /// <summary>The mean that it would have at the typical scale.</summary>
    public readonly double UsualMean;

    private readonly double _attractor;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Conditional(in Member member, double tightness, double location)
    {
        double variance = 1 / (member.Share * tightness + (1 - member.Share));
        (_attractor, Spread) = (member.Intercept + member.Slope * location, Math.Sqrt(variance));
        Share = member.Share * tightness * variance;
        (Mean, UsualMean) = (Share * _attractor + member.Pull * variance, member.Share * _attractor + member.Pull);
    }

    /// <summary>What the member, by moving with its scale, adds to the scale's gradient. The 1 is the Jacobian's.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double ScaleGradient(in Member member, double value, double gradient) =>
        member.Rate * Share * (gradient * (Mean - _attractor) + 0.5 * (gradient * (value - Mean) + 1));
}

/// <summary>
/// A change of coordinates that straightens funnels: each member's position is y = its usual mean + √λ·(x − its mean). NUTS moves
/// in y, and everything else sees only x. At the typical scale the two are the same. No member is another's scale or location.
/// </summary>
internal readonly struct Decentering(Arena arena, int d)
{
    private readonly Block<Member> _members = arena.Take<Member>(d);
    private readonly Block<int> _count = arena.TakeZeroed<int>(1);

    /// <summary>Those with one scale are adjacent, and have one rate and centre.</summary>
    public ReadOnlySpan<Member> Members => _members.Span[.._count[0]];

    public bool IsIdentity => _count[0] == 0;

    public void Clear() => _count[0] = 0;

    public void Add(in Member member) => _members[_count[0]++] = member;

    public void ToPosition(ReadOnlySpan<double> point, Span<double> position) => Convert(point, position, isToPoint: false);

    public void ToPoint(ReadOnlySpan<double> position, Span<double> point) => Convert(position, point, isToPoint: true);

    /// <summary>Turns a log density's gradient in x into that of the density of y, and returns log |∂x/∂y|.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double PullBack(ReadOnlySpan<double> point, Span<double> gradient)
    {
        (int scale, double tightness, double product, double logProduct) = (-1, 0, 1, 0);
        foreach (ref readonly Member member in Members)
        {
            (scale, tightness) = (member.Scale, member.Scale == scale ? tightness : member.Tightness(point[member.Scale]));
            var given = new Conditional(member, tightness, point[member.Location]);
            double own = gradient[member.Index], spread = given.Spread;
            gradient[member.Index] = own * spread;
            gradient[member.Location] += own * member.Slope * (given.Share - member.Share * spread);
            gradient[scale] += given.ScaleGradient(member, point[member.Index], own);

            // A logarithm for each member would cost more than all the rest.
            product *= spread;
            (product, logProduct) = product is > 1e-100 and < 1e100 ? (product, logProduct) : (1, logProduct + Math.Log(product));
        }

        return logProduct + Math.Log(product);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Convert(ReadOnlySpan<double> from, Span<double> to, bool isToPoint)
    {
        from.CopyTo(to);
        (int scale, double tightness) = (-1, 0);
        foreach (ref readonly Member member in Members)
        {
            (scale, tightness) = (member.Scale, member.Scale == scale ? tightness : member.Tightness(from[member.Scale]));
            var given = new Conditional(member, tightness, from[member.Location]);
            to[member.Index] = isToPoint
                ? given.Mean + (from[member.Index] - given.UsualMean) * given.Spread
                : given.UsualMean + (from[member.Index] - given.Mean) / given.Spread;
        }
    }
}
