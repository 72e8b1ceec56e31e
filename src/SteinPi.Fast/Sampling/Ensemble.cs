using System.Runtime.CompilerServices;
using SteinPi.Numerics;

namespace SteinPi.Sampling;

/// <summary>The chains of one run. Each has its own random stream, so the threads that run them make no difference.</summary>
internal readonly struct Ensemble
{
    private readonly Context _context;

    public Ensemble(Context context, int d, SampleOptions options)
    {
        _context = context;
        Chains = context.Arena.Take<Chain>(options.Chains);
        for (int index = 0; index < Chains.Length; index++)
        {
            Chains[index] = new(context.Arena, d, InvariantDensity.ScratchLength(options.Kernel, d), new(options.Seed, index));
        }
    }

    public Block<Chain> Chains { get; }

    /// <summary>The geometric mean of the chains' step sizes.</summary>
    public double StepSize
    {
        get
        {
            double sum = 0;
            foreach (ref Chain chain in Chains.Span)
            {
                sum += Math.Log(chain.StepSize / Chains[0].StepSize);
            }

            return Chains[0].StepSize * Math.Exp(sum / Chains.Length);
        }
    }

    public void SetStepSize(double stepSize)
    {
        foreach (ref Chain chain in Chains.Span)
        {
            chain.StepSize = stepSize;
        }
    }

    /// <summary>Puts the chains at the rows of a matrix, which are used again in turn if there are too few.</summary>
    public void MoveTo(ReadOnlySpan<double> points)
    {
        int d = Chains[0].Current.Point.Length;
        for (int index = 0; index < Chains.Length; index++)
        {
            points.Slice(index % (points.Length / d) * d, d).CopyTo(Chains[index].Current.Point);
        }
    }

    /// <summary>Runs a leg. Returns how many steps every chain took, and the counts over all of them.</summary>
    public (int Steps, Tally Tally) Advance(in Dynamics dynamics, in Leg leg)
    {
        foreach (ref Chain chain in Chains.Span)
        {
            chain.Tally = default;
        }

        // Rounds keep the chains level however few the threads, so that little is lost when the time runs out.
        int done = 0;
        for (int end = 0; done == end && done < leg.Steps;)
        {
            _context.Report(leg.Stage.Name, (double)(leg.Stage.Done + done) / leg.Stage.Total);
            end += Math.Min(leg.Steps - end, end == 0 ? 1 : Math.Max(4, end / 8));
            _context.Team.For(Chains.Length, new Round(dynamics, leg, Chains, done, end));
            done = end;
            foreach (ref Chain chain in Chains.Span)
            {
                done = Math.Min(done, (int)chain.Tally.Steps);
            }
        }

        return (done, Count(dynamics.Invariant));
    }

    private Tally Count(Invariant invariant)
    {
        Tally total = default;
        foreach (ref Chain chain in Chains.Span)
        {
            total += chain.Tally;
        }

        _context.Counters.GradientEvaluations += total.Steps * (invariant == Invariant.Pi ? 2 : 1);
        _context.Counters.Rejections += total.Steps - total.Accepted;
        return total;
    }

    private readonly struct Round(Dynamics dynamics, Leg leg, Block<Chain> chains, int first, int end) : IJob
    {
        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        public void Run(int task, int seat)
        {
            // A copy on this thread's stack shares no cache line with another chain.
            Chain chain = chains[task];
            Trace trace = leg.Trace;
            var density = new InvariantDensity(dynamics, chain.Scratch);
            if (first == 0 && !leg.Limit.IsReached() && !density.TryEvaluate(ref chain.Current))
            {
                throw StartErrors.NotFinite(task);
            }

            for (int step = first; step < end && !leg.Limit.IsReached(); step++)
            {
                Transition transition = chain.Step(density);
                chain.Tally.Add(transition.Outcome);
                if (leg.TuneTo is { } rate)
                {
                    chain.StepSize *= Math.Exp((transition.Probability - rate) * Gain(step));
                }

                if (!trace.IsEmpty)
                {
                    trace.Record(task, step, chain, transition);
                }
            }

            chains[task] = chain;
        }

        /// <summary>Robbins and Monro's diminishing gain, here (step + 1)^(−¾).</summary>
        private static double Gain(int step) => Math.Sqrt(Math.Sqrt(step + 1.0)) / (step + 1.0);
    }
}
