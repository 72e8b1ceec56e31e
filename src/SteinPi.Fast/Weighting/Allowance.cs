using System.Diagnostics;
using SteinPi.Kernels;
using SteinPi.Numerics;

namespace SteinPi.Weighting;

/// <summary>
/// How much more work a call may do, in kernel evaluations. The default limit counts work, so that results repeat exactly.
/// </summary>
internal struct Allowance
{
    // A few minutes on two cores.
    private const double DefaultFlops = 1e13;

    // A few milliseconds.
    private const double BriefFlops = 4e8;

    private readonly Context _context;
    private double _limit;
    private double _perSecond = double.PositiveInfinity;

    public Allowance(Context context, in PointSet points, bool isLimited)
    {
        (_context, FlopsInEvaluation) = (context, 30 + 1.5 * points.Layout.ProbeLength);
        _limit = isLimited ? context.Counters.KernelEvaluations + DefaultFlops / FlopsInEvaluation : double.PositiveInfinity;
    }

    /// <summary>The dense algebra that takes as long as one evaluation.</summary>
    public double FlopsInEvaluation { get; }

    /// <summary>The evaluations that may go on after a stop, if the answer needs them.</summary>
    public readonly double Brief => BriefFlops / FlopsInEvaluation;

    public readonly bool HasDeadline => _context.TimeLeft != TimeSpan.MaxValue;

    /// <summary>Within the default limit, and before the deadline at the speed last measured.</summary>
    public readonly double Left => _context.ShouldStop ? 0 : Math.Min(_limit - _context.Counters.KernelEvaluations, BeforeDeadline);

    private readonly double BeforeDeadline =>
        HasDeadline ? Math.Max(_context.TimeLeft.TotalSeconds, 1e-9) * _perSecond : double.PositiveInfinity;

    public static double Pairs(int count) => count * (count - 1.0) / 2;

    public void ChargeFlops(double flops) => _limit -= flops / FlopsInEvaluation;

    /// <summary>Notes that so many evaluations have been made since a timestamp.</summary>
    public void Measure(double evaluations, long started) =>
        _perSecond = (evaluations + 1) / Stopwatch.GetElapsedTime(started).TotalSeconds;
}
