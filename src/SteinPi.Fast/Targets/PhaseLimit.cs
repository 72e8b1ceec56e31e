using System.Runtime.CompilerServices;
using SteinPi.Numerics;

namespace SteinPi.Targets;

/// <summary>Tells a phase that evaluates a target, which may be slow, when to leave. Ask before each evaluation, from any thread.</summary>
/// <param name="context">The call.</param>
/// <param name="reserve">The time before the deadline that is kept for later phases.</param>
internal readonly struct PhaseLimit(Context context, TimeSpan reserve)
{
    /// <summary>Whether the time is up, the caller asked to stop or another task failed. Throws if the call was cancelled.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool IsReached()
    {
        context.ThrowIfCancelled();
        return context.Team.HasFailed || context.IsInterrupted || context.TimeLeft <= reserve;
    }
}
