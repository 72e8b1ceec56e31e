using SteinPi.Targets;

namespace SteinPi.Sampling;

/// <summary>A stretch of a run, over which the dynamics stay the same.</summary>
/// <param name="Steps">For each chain.</param>
/// <param name="Limit">Ends the leg early.</param>
/// <param name="Stage">Where the leg lies in the run, for reports of progress.</param>
internal readonly record struct Leg(int Steps, PhaseLimit Limit, Stage Stage)
{
    /// <summary>Receives the draws, unless it is empty.</summary>
    public Trace Trace { get; init; }

    /// <summary>
    /// The acceptance rate towards which each chain tunes its step size. Null keeps the step size, and so the invariance.
    /// </summary>
    public double? TuneTo { get; init; }
}

/// <summary>A phase of a run, and how many of each chain's steps in it are done.</summary>
internal readonly record struct Stage(string Name, int Done, int Total);
