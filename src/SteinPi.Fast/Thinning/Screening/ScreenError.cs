using System.Runtime.CompilerServices;
using SteinPi.Kernels;

namespace SteinPi.Thinning;

// Write k(x, y) = ⟨φ(x), φ(y)⟩ and S = Σ φ(pick). The objective is k(x, x) + 2⟨φ(x), S⟩, and ‖S‖ = t·KSD is known exactly after t picks.
// Take units in which tr A = 1, and let λ be the largest eigenvalue of A and ε = 2⁻²⁴.
//
// Moving the point. Rounding moves a position u by Δu and a score s by Δs, at most √d·2⁻¹⁶ times max |uₐ| and |s|. The move is the same
// for every pick, so its effect is ⟨Δφ, S⟩, at most ‖Δφ‖·‖S‖. That grows like √t or slower, not like t. From φ = s·κ + ∇κ and the second
// and fourth derivatives of the multiquadric κ at zero,
//
//     ‖Δφ‖ ≤ |Δs| + |Δu|·a,   a = |s| + √(3 + 6λ).
//
// Rounding the arithmetic. Each term of the kernel has a largest value and suffers a known number of roundings:
//
// | Term | At most | Roundings |
// | scores | \|s_x\|·\|s_y\| | 1.5d + 17 |
// | trace | 1 | 1.5d + 50 |
// | cross | 0.385·√λ·(\|s_x\| + \|s_y\|) | 2.5d + 56 |
// | curvature | 0.56·λ | 3.5d + 62 |
//
// Their total is at most ε·a_x times a number that depends on the pick alone. Rounding the pick's position adds ε·a_x·a_y·|u_y|, and
// adding to the running sum adds ε·(a_x·‖S‖ + k(x, x)/2). These accumulate over the picks. KGM scales all of this and adds like terms for
// its linear part. ScreenError holds the formulas, and the tests compare every state's bound with its exact objective after every pick.
//
// A point that would overflow a float is exact from the start.

/// <summary>
/// A rigorous bound on how far the screen's Σ k(x, pick) lies from the double-precision loop's, in the screen's units.
/// <code>magnitude·(Rounding + positionStep·Quantization) + scoreStep·Quantization, the last times (scale + 1) for KGM</code>
/// It counts the roundings of <see cref="ScreenLoop{V}"/>, fused or not.
/// </summary>
internal struct ScreenError
{
    /// <summary>The most steps in a point's largest coordinate, or in the length of its score. It leaves a little room below 2³¹.</summary>
    public const double Range = 32766.0 * 65536;

    /// <summary>With more, products of errors could outgrow <see cref="Slack"/>.</summary>
    public const int MostPicks = 1 << 16;

    /// <inheritdoc cref="MostPicks"/>
    public const int MostCoordinates = 1000;

    private const double Epsilon = 1.0 / (1 << 24);

    // Half of the 2¹⁶ steps between representable values, and two roundings to 24 bits.
    private const double WorstSteps = 32768 + 256;

    // Covers products of errors, the double loop's own rounding, and the rounding of this bound.
    private const double Slack = 1.02;

    // Within these, nothing overflows a float.
    private const double LargestMagnitude = 1e12;
    private const double LargestRadius = 1e6;

    private readonly int _dimension;
    private readonly int _additionsInPick;
    private readonly double _largestEigenvalue;
    private double _roundingSoFar;

    public ScreenError(in Frame frame)
    {
        (_dimension, _additionsInPick) = (frame.Dimension, frame.Kernel.Order is null ? 1 : 2);
        foreach (double eigenvalue in frame.Eigenvalues.Span)
        {
            _largestEigenvalue = Math.Max(_largestEigenvalue, eigenvalue / frame.Trace);
        }

        Bend = Math.Sqrt(3 + 6 * _largestEigenvalue);
    }

    /// <summary>A bound on how fast the gradient of the multiquadric moves with the position.</summary>
    public double Bend { get; }

    /// <summary>The part that each pick adds to.</summary>
    public float Rounding { get; private set; }

    /// <summary>The part from moving x onto its grid. It is the same move for every pick, so it grows only with ‖Σ k(·, pick)‖.</summary>
    public float Quantization { get; private set; }

    /// <summary>Whether single precision can hold a point at all.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static bool IsInRange(double magnitude, double radius) => magnitude < LargestMagnitude && radius < LargestRadius;

    /// <summary>The share of KGM's linear part in <see cref="Magnitude"/>. Those of two points multiply to a bound on its terms.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double Linear(double score, double decay, double radius) => 1 + score + decay * (radius + 1);

    /// <summary>A bound both on ‖k(·, x)‖ and on how fast k(·, x) moves with the position.</summary>
    /// <param name="score">|s|, shifted for KGM.</param>
    /// <param name="scale">KGM's factor on the multiquadric part, or 1.</param>
    /// <param name="linear"><see cref="Linear"/> for KGM. Otherwise 0.</param>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public readonly double Magnitude(double score, double scale, double linear) => scale * (score + Bend) + linear;

    /// <summary>What to multiply the starting k(x, x)/2 by, to allow in advance for its rounding in each of the additions.</summary>
    public readonly double StartingFactor(int picks) => 1 - Slack * Epsilon * (_additionsInPick * picks + 4);

    /// <summary>Allows for one more pick. Returns false if it is out of range.</summary>
    /// <param name="score">Its |s|, shifted for KGM.</param>
    /// <param name="scale">KGM's factor on the multiquadric part, or 1.</param>
    /// <param name="linear"><see cref="Linear"/> for KGM. Otherwise 0.</param>
    /// <param name="radius">Its |u|.</param>
    /// <param name="norm">‖Σ k(·, pick)‖ over the picks so far, this one included.</param>
    public bool TryAdd(double score, double scale, double linear, double radius, double norm)
    {
        // The largest value of each term of the kernel, times the roundings that it suffers.
        int d = _dimension;
        double scores = (1.5 * d + 17) * score, trace = 1.5 * d + 50;
        double cross = 0.385 * Math.Sqrt(_largestEigenvalue) * (2.5 * d + 56), curvature = 0.56 * _largestEigenvalue * (3.5 * d + 62);
        double evaluation = scale * Math.Max(scores + cross, (cross * score + trace + curvature) / Bend) + (2 * d + 18) * linear;

        double magnitude = Magnitude(score, scale, linear), worstMove = Math.Sqrt(d) * WorstSteps;
        _roundingSoFar += Epsilon * (evaluation + radius * magnitude + _additionsInPick * norm);

        // KGM's stored a·t is that of the point before its move, so this much of the move counts anew for each pick.
        _roundingSoFar += linear > 0 ? 2 * worstMove / Range * Math.Sqrt(_largestEigenvalue) : 0;
        (Rounding, Quantization) = ((float)(Slack * (_roundingSoFar + Epsilon * norm)), (float)(Slack * worstMove * norm));
        return IsInRange(magnitude, radius);
    }
}
