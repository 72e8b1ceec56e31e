using System.Numerics;
using System.Runtime.CompilerServices;

namespace SteinPi.Sampling;

/// <summary>The fitted parts of a <see cref="Member"/> in each lane. A lane of zeros stands for a coordinate that is left alone.</summary>
internal readonly record struct MemberLanes(Vector<double> Share, Vector<double> Intercept, Vector<double> Slope, Vector<double> Pull)
{
    public MemberLanes(in Member member)
        : this(new(member.Share), new(member.Intercept), new(member.Slope), new Vector<double>(member.Pull))
    {
    }

    public MemberLanes With(int lane, in Member member) => new(
        Share.WithElement(lane, member.Share), Intercept.WithElement(lane, member.Intercept), Slope.WithElement(lane, member.Slope),
        Pull.WithElement(lane, member.Pull));
}

/// <summary>The normal distributions of members, given E and their location.</summary>
internal readonly struct Conditional
{
    /// <summary>1/√λ</summary>
    public readonly Vector<double> Spread;

    /// <summary>Share·E/λ: the part of the precision that the scale sets here.</summary>
    public readonly Vector<double> Share;

    public readonly Vector<double> Mean;

    /// <summary>The mean that they would have at the typical scale.</summary>
    public readonly Vector<double> UsualMean;

    private readonly Vector<double> _attractor;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Conditional(in MemberLanes members, Vector<double> tightness, Vector<double> location)
    {
        Vector<double> one = Vector<double>.One, variance = one / (members.Share * tightness + (one - members.Share));
        _attractor = members.Intercept + members.Slope * location;
        Spread = Vector.SquareRoot(variance);
        Share = members.Share * tightness * variance;
        Mean = Share * _attractor + members.Pull * variance;
        UsualMean = members.Share * _attractor + members.Pull;
    }

    /// <summary>What members, by moving with their scale, add to its gradient, over the rate. The 1 is the Jacobian's.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Vector<double> ScaleGradient(Vector<double> values, Vector<double> gradients) =>
        Share * (gradients * (Mean - _attractor) + 0.5 * (gradients * (values - Mean) + Vector<double>.One));
}
