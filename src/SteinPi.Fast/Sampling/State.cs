using SteinPi.Numerics;

namespace SteinPi.Sampling;

/// <summary>A point with what a chain needs to know about it.</summary>
internal struct State(Block<double> memory, int d)
{
    /// <summary>How many vectors of d values a state's memory holds.</summary>
    public const int Vectors = 3;

    private readonly Block<double> _memory = memory.Slice(0, Vectors * d);

    public readonly Block<double> Point = memory.Slice(0, d);

    /// <summary>∇log p: always the target's, because that is what post-processing needs.</summary>
    public readonly Block<double> Score = memory.Slice(d, d);

    /// <summary>∇log π along each axis of the preconditioner.</summary>
    public readonly Block<double> Drift = memory.Slice(2 * d, d);

    /// <summary>log p</summary>
    public double LogDensity;

    /// <summary>log π − log p</summary>
    public double LogTilt;

    /// <summary>log |∂x/∂y| of the metric's <see cref="Decentering"/>.</summary>
    public double LogJacobian;

    public readonly void CopyTo(ref State other)
    {
        _memory.Span.CopyTo(other._memory);
        (other.LogDensity, other.LogTilt, other.LogJacobian) = (LogDensity, LogTilt, LogJacobian);
    }
}
