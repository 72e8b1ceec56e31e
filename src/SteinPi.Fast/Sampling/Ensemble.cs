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

    /// <summary>Gives each chain the memory for a trajectory.</summary>
    public void MakeRoomForNuts()
    {
        foreach (ref Chain chain in Chains.Span)
        {
            chain.Workings = _context.Arena.Take<double>(Nuts.MemoryLength(chain.Current.Point.Length));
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

        return (done, Count());
    }

    private Tally Count()
    {
        Tally total = default;
        foreach (ref Chain chain in Chains.Span)
        {
            total += chain.Tally;
        }

        _context.Counters.GradientEvaluations += total.Gradients;
        _context.Counters.Rejections += (long)(total.Moves - total.Accepted);
        return total;
    }

    private readonly struct Round(Dynamics dynamics, Leg leg, Block<Chain> chains, int first, int end) : IJob
    {
        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        public void Run(int task, int seat)
        {
            // A copy on this thread's stack shares no cache line with another chain.
            Chain chain = chains[task];
            var density = new InvariantDensity(dynamics, chain.Scratch);
            if (first == 0 && !leg.Limit.IsReached() && !density.TryEvaluate(ref chain.Current))
            {
                throw StartErrors.NotFinite(task, dynamics.Target, chain.Current.Point);
            }

            int d = dynamics.Metric.Dimension;
            if (dynamics.IsNuts)
            {
                Walk(task, new Nuts(chain.Workings, d, dynamics.Depth, leg.Limit), ref chain, ref density);
            }
            else
            {
                Walk(task, new Mala(chain.Workings, d), ref chain, ref density);
            }

            chain.Tally.Gradients += density.Gradients;
            chains[task] = chain;
        }

        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        private void Walk<TTransition>(int index, TTransition mover, ref Chain chain, ref InvariantDensity density)
            where TTransition : struct, ITransition
        {
            Trace trace = leg.Trace;
            for (int step = first; step < end && !leg.Limit.IsReached(); step++, chain.Tally.Steps++)
            {
                for (int movesLeft = dynamics.Moves - 1; movesLeft >= 0; movesLeft--)
                {
                    Transition transition = mover.Step(ref chain, ref density);
                    if (transition.Outcome == Outcome.Abandoned)
                    {
                        return;
                    }

                    if (leg.TuneTo is { } rate)
                    {
                        chain.StepSize *= Math.Exp((transition.Probability - rate) * Gain(step));
                    }

                    if (!trace.IsEmpty)
                    {
                        trace.Record(new(index, step, Rejected: true), movesLeft, dynamics.Moves, chain, transition);
                    }
                }
            }
        }

        /// <summary>Robbins and Monro's diminishing gain, here (step + 1)^(−¾).</summary>
        private static double Gain(int step) => Math.Sqrt(Math.Sqrt(step + 1.0)) / (step + 1.0);
    }
}
