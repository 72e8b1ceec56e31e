using SteinPi.Kernels;
using SteinPi.Numerics;

namespace SteinPi.Sampling;

/// <summary>What all the chains share: the distribution π that they sample, and the preconditioner.</summary>
/// <param name="Target">P.</param>
/// <param name="Axes">The proposal's covariance is h²·AxesᵀAxes.</param>
/// <param name="Invariant">How π derives from P.</param>
/// <param name="Frame">The kernel that defines Π; unused for the others.</param>
internal readonly record struct Dynamics(Target Target, Block<double> Axes, Invariant Invariant = Invariant.P, Frame Frame = default);
