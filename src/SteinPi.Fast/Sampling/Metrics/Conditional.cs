using System.Numerics;
using System.Runtime.CompilerServices;

namespace SteinPi.Sampling;

/// <summary>In each lane, a member's normal distribution given E and a of its <see cref="Hierarchy"/>. Zeros leave a lane alone.</summary>
internal readonly struct Conditional
{
    /// <summary>1/√λ</summary>
    public readonly Vector<double> Spread;

    public readonly Vector<double> Mean;

    /// <summary>The mean that it would have at the centre of the scale.</summary>
    public readonly Vector<double> UsualMean;

    private readonly Vector<double> _usualShare, _share, _attractor;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Conditional(Vector<double> share, Vector<double> pull, Vector<double> tightness, Vector<double> attractor)
    {
        Vector<double> variance = Vector<double>.One / (share * tightness + (Vector<double>.One - share));
        _usualShare = share;
        _share = share * tightness * variance;
        _attractor = attractor;
        Spread = Vector.SquareRoot(variance);
        Mean = _share * attractor + pull * variance;
        UsualMean = share * attractor + pull;
    }

    /// <summary>How far the member moves with a, while its position stays.</summary>
    public Vector<double> Following => _share - _usualShare * Spread;

    /// <summary>What the member, by moving with its scale, adds to the scale's gradient, over the rate. The 1 is the Jacobian's.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Vector<double> ScaleGradient(Vector<double> value, Vector<double> gradient) =>
        _share * (gradient * (Mean - _attractor) + 0.5 * (gradient * (value - Mean) + Vector<double>.One));
}
