using SteinPi.Numerics;

namespace SteinPi;

/// <summary>
/// Settings of the gradient-free kernel exp(rᵢ + rⱼ)·k_q(xᵢ, xⱼ), where k_q takes its scores from a proxy q, and r = log q − log p
/// is shifted to a minimum of 0. The draws need log densities and no scores.
/// </summary>
public sealed record GradientFree
{
    /// <summary>The proxy q. By default the Gaussian with the draws' mean and covariance.</summary>
    public Target? Proxy { get; init; }

    /// <summary>The largest r; greater values are cut to it. By default 100, which only prevents overflow.</summary>
    public double Cap { get; init => field = Require.Positive(value, nameof(Cap)); } = 100;
}
