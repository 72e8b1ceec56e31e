using SteinPi.Kernels;
using SteinPi.Warnings;

namespace SteinPi.Sampling;

// After warm-up.
internal partial struct Sampler
{
    // Bounds on the rows that NUTS keeps beside its states, in each step and in all.
    private const int MostExtrasInStep = 7;
    private const long MostExtraValues = 1 << 22;

    // Beyond this the whitened geometry scales each coordinate alone. MALA's weights rest on it, so it stays dense longer there.
    private const int LargestDenseGeometryForNuts = 256;
    private const int LargestDenseGeometry = 2048;

    // A few trees that stop early cost nothing but efficiency.
    private const double MostCutShort = 0.01;

    // Cutting steps hides what would have been divergences. Steps this short beside a normal target's, with draws this dependent,
    // mark a posterior whose tails take far longer to explore than its bulk.
    private const double ShortStep = 0.5;
    private const double LowEfficiency = 0.2;

    // How the chains grow towards a precision: a little more than seems needed, and seldom, since each time costs an estimate.
    private const double SafetyMargin = 1.3;
    private const double LeastGrowth = 1.5;
    private const double MostGrowth = 8;

    /// <summary>Applies the caller's geometry to the chains' states. For many coordinates the result may be compact.</summary>
    public readonly Placement FitGeometry(in Trace trace) =>
        Options.Geometry is WhitenedGeometry whitened
        && trace.Dimension > (Dynamics.IsNuts ? LargestDenseGeometryForNuts : LargestDenseGeometry)
            ? whitened.FitEachColumn(Context, trace.States)
            : Options.Geometry.Fit(Context, trace.States);

    /// <summary>Takes and records all the steps that were asked for, or as many as there is time for.</summary>
    public Trace DrawAll(bool keepRejected) => Draw(MakeTrace(Options.Draws, keepRejected ? ExtrasInStep() : 0));

    /// <summary>Fills a trace with the next steps of every chain, and returns it closed. It is shorter at the end of the run.</summary>
    public Trace Draw(Trace trace)
    {
        int steps = Math.Min(trace.Steps, Options.Draws - Steps);
        trace = Advance(trace, steps, Options.Draws);
        if (trace.Steps < steps)
        {
            Context.Warnings.Add(Concern.SamplingCutShort);
        }

        return Steps > 0 ? trace : throw StartErrors.NoDraws(Context.IsInterrupted);
    }

    /// <summary>Lengthens the chains towards the caller's precision. Returns an empty trace if there is no need, time or room.</summary>
    /// <param name="trace">All the draws so far.</param>
    /// <param name="precision">The largest standard error of a mean from those, over its standard deviation.</param>
    public Trace DrawMore(in Trace trace, double precision)
    {
        if (Options.StopAt is not { } wanted || precision <= wanted)
        {
            return default;
        }

        // The error falls as the root of the draws. The earlier traces stay in memory, and together take about as much again.
        double growth = Math.Clamp(SafetyMargin * Math.Pow(double.MinNumber(precision, 1) / wanted, 2), LeastGrowth, MostGrowth);
        long room = Options.MostRows(Dynamics.Target) / (2L * Options.Chains * (1 + trace.ExtrasInStep));
        int steps = (int)Math.Min(Math.Ceiling(growth * Steps), room) - Steps;
        Trace more = steps > 0 ? Advance(MakeTrace(steps, trace.ExtrasInStep), steps, Steps + steps) : default;
        if (more.IsEmpty)
        {
            Context.Warnings.Add(Concern.PrecisionNotReached, precision, wanted);
        }

        return more.IsEmpty ? default : Trace.Join(Context, trace, more);
    }

    /// <summary>Says what went wrong with the trajectories of NUTS, once all the steps are taken.</summary>
    /// <param name="efficiency">The least effective sample size over the number of draws.</param>
    public readonly void WarnOfTrajectories(double efficiency)
    {
        if (Dynamics.IsNuts && Ensemble.StepSize < ShortStep * Dynamics.BestStepSize && efficiency < LowEfficiency)
        {
            Context.Warnings.Add(Concern.UnevenCurvature);
        }

        if (Tally.Divergent > 0)
        {
            Context.Warnings.Add(Concern.Divergences, Tally.Divergent, Tally.Moves);
        }

        if (Tally.CutShort > MostCutShort * Tally.Moves)
        {
            Context.Warnings.Add(Concern.TreesCutShort, Tally.CutShort, Tally.Moves, 1 << Nuts.LargestDepth);
        }
    }

    private readonly Trace MakeTrace(int steps, int extrasInStep) =>
        new(Context.Arena, Dynamics.Metric.Dimension, Options.Chains, steps, (long)Options.Chains * steps * extrasInStep);

    private Trace Advance(in Trace trace, int steps, int goal)
    {
        var leg = new Leg(steps, Until(SamplingShare), new("sampling", Steps, goal)) { Trace = trace };
        (int taken, Tally tally) = Ensemble.Advance(Dynamics, leg);
        (Steps, Tally, WasCutShort) = (Steps + taken, Tally + tally, WasCutShort || taken < steps);
        return trace.Close(Context, taken);
    }

    private readonly int ExtrasInStep()
    {
        long states = (long)Options.Chains * Options.Draws;
        long room = Options.MostRows(Dynamics.Target) - states;
        room = Dynamics.IsNuts ? Math.Min(room, MostExtraValues / Dynamics.Metric.Dimension) : room;
        return (int)Math.Clamp(room / states, 0, Math.Min(2 * Dynamics.Moves - 1, MostExtrasInStep));
    }
}
