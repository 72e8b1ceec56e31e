using SteinPi.Numerics;

namespace SteinPi.Kernels;

internal static class Stopping
{
    /// <summary>The status of work that was cut short. The caller's request counts before the time.</summary>
    public static SteinStatus StoppedStatus(this Context context) =>
        context.IsInterrupted ? SteinStatus.Interrupted : SteinStatus.OutOfTime;
}
