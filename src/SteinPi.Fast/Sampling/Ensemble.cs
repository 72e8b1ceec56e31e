using System.Runtime.CompilerServices;
using SteinPi.Numerics;

namespace SteinPi.Sampling;

/// <summary>The chains of one run. Each has its own random stream, so the threads and lanes that run them make no difference.</summary>
internal readonly struct Ensemble
{
    // The chains of a group share no more than this, so that their trees stay in the processor's own cache.
    private const long MostGroupValues = 1 << 20;

    private readonly Context _context;

    public Ensemble(Context context, int d, int chains, long seed, int firstStream = 0)
    {
        (_context, Chains) = (context, context.Arena.Take<Chain>(chains));
        Block<double> states = context.Arena.TakeZeroed<double>((long)chains * State.Length(d));
        for (int index = 0; index < chains; index++)
        {
            Chains[index] = new(states.Slice(index * State.Length(d), State.Length(d)), d, new(seed, firstStream + (long)index));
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

        if (leg.Steps == 0)
        {
            return default;
        }

        using Arena.Scope scope = _context.Arena.Open();
        dynamics.Target.Review(_context, Chains[0].Current.Point);
        int size = dynamics.Target.BatchSize(Chains.Length, _context.Team.Threads);
        while (size > 4 && MemoryLength(dynamics, Wide.For(size)) > MostGroupValues)
        {
            size = Wide.For(size) / 2;
        }

        (int groups, int lanes) = ((Chains.Length + size - 1) / size, size == 1 ? 1 : Wide.For(size));
        int seats = Math.Min(groups, _context.Team.Threads);
        Block<Block<double>> memory = _context.Arena.Take<Block<double>>(seats);
        foreach (ref Block<double> seat in memory.Span)
        {
            // The padding keeps the processor's prefetcher out of the next seat's memory.
            seat = _context.Arena.TakeZeroed<double>(MemoryLength(dynamics, lanes) + 128);
        }

        // When groups must take turns, rounds keep them level, so that little is lost when the time runs out.
        var round = new Round(_context, in dynamics, in leg, new(_context, dynamics.Metric, dynamics.IsNuts ? lanes : 1), memory);
        int done = 0, shortest = groups == seats || !_context.IsWatched ? leg.Steps : 1;
        for (int end = 0; done == end && done < leg.Steps; shortest = Math.Max(4, end / 8))
        {
            end += Math.Min(leg.Steps - end, shortest);
            _context.Team.For(
                groups, round with { Size = size, Group = new(Chains, 0, lanes, done, end, groups == seats ? _context : null) });
            done = end;
            foreach (ref Chain chain in Chains.Span)
            {
                done = Math.Min(done, (int)chain.Tally.Steps);
            }

            _context.Report(leg.Stage.Name, (double)(leg.Stage.Done + done) / leg.Stage.Total);
        }

        return (done, Count());
    }

    private static long MemoryLength(in Dynamics dynamics, int lanes) =>
        dynamics.IsNuts ? Nuts.MemoryLength(dynamics, lanes) : Mala.MemoryLength(dynamics, lanes);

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

    private ref struct Round : IJob, ISimdLoop<double>
    {
        private readonly ref readonly Dynamics _dynamics;
        private readonly ref readonly Leg _leg;
        private readonly Context _context;
        private readonly RowMetric _metric;
        private readonly Block<Block<double>> _memory;
        private int _seat;

        public Round(Context context, ref readonly Dynamics dynamics, ref readonly Leg leg, RowMetric metric, Block<Block<double>> memory)
        {
            _dynamics = ref dynamics;
            _leg = ref leg;
            (_context, _metric, _memory) = (context, metric, memory);
        }

        /// <summary>How many chains make a group.</summary>
        public int Size { get; init; }

        /// <summary>All the chains; but in a task's own copy, only its group.</summary>
        public Group Group { get; set; }

        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        public readonly void Run(int task, int seat)
        {
            int first = task * Size;
            Round own = this;
            own._seat = seat;
            own.Group = Group with
            {
                Chains = Group.Chains.Slice(first, Math.Min(Size, Group.Chains.Length - first)),
                FirstChain = first,
                Reporter = seat == 0 ? Group.Reporter : null,
            };
            if (_dynamics.IsNuts || Group.Lanes > 1)
            {
                Simd.Run<Round, double>(_dynamics.IsNuts ? _context.Width : Wide.Narrow(_context.Width, Group.Lanes), ref own);
            }
            else
            {
                new Mala<Simd64>(in _dynamics, own.Group, _context.Width, _memory[seat]).Run(_leg);
            }
        }

        [MethodImpl(MethodImplOptions.NoInlining)]
        public readonly void Run<V>()
            where V : struct, ISimd<V, double>
        {
            if (_dynamics.IsNuts)
            {
                RowMetric metric = _metric;
                new Nuts<V>(in _dynamics, in metric, Group, _memory[_seat]).Run(_leg);
            }
            else
            {
                new Mala<V>(in _dynamics, Group, _context.Width, _memory[_seat]).Run(_leg);
            }
        }
    }
}
