using System.Numerics;
using System.Runtime.CompilerServices;
using SteinPi.Numerics;
using SteinPi.Targets;

namespace SteinPi.Sampling;

/// <summary>The no-U-turn sampler (Hoffman and Gelman 2014), with multinomial draws from the trajectory (Betancourt 2017).</summary>
internal struct Nuts : ITransition
{
    public const int LargestDepth = 10;

    // Three for each depth, and the sum of the whole trajectory's momenta.
    private const int TreeVectors = 3 * LargestDepth + 1;

    private readonly Block<double> _tree;
    private readonly int _depth, _d;
    private Leapfrog _leapfrog;

    // The end that is growing and the other one. The pick is a draw from the new half of the tree.
    private Phase _tip, _tail;
    private State _pick;
    private double _length, _firstEnergy, _logWeight, _probabilities;
    private int _points;

    /// <summary>Makes trajectories of up to 2^depth points.</summary>
    public Nuts(Block<double> memory, int d, int depth, PhaseLimit limit)
    {
        (_d, _depth, _tree) = (d, depth, Take(TreeVectors));
        (_tip, _tail, _pick) = (new(Take(Phase.VectorCount), d), new(Take(Phase.VectorCount), d), new(Take(State.Vectors), d));
        _leapfrog = new(Take(Leapfrog.VectorCount), d, limit);

        Block<double> Take(int vectors)
        {
            Block<double> taken = memory.Slice(0, vectors * d);
            memory = memory.Slice(taken.Length, memory.Length - taken.Length);
            return taken;
        }
    }

    public static long MemoryLength(int d) => (TreeVectors + 2L * Phase.VectorCount + State.Vectors + Leapfrog.VectorCount) * d;

    /// <summary>About the step size at which four fifths are accepted on a standard normal target.</summary>
    public static double BestStepSize(int d) => 1.4 * Math.Pow(d, -0.25);

    /// <summary>Doubles a trajectory, forwards or backwards at random, until it turns. Each new half may give the next state.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public Transition Step(ref Chain chain, ref InvariantDensity density)
    {
        Span<double> sum = _tree.Row(TreeVectors - 1, _d);
        Begin(ref chain, density.Metric, sum);
        (Outcome outcome, double logWeight, bool hasOther) = (Outcome.Accepted, 0, false);
        for (int depth = 0; outcome == Outcome.Accepted && depth < _depth; depth++)
        {
            if (chain.Random.NextUniform() < 0.5)
            {
                (_tip, _tail, _length) = (_tail, _tip, -_length);
            }

            _logWeight = double.NegativeInfinity;
            if ((outcome = Extend(depth, ref chain, ref density)) != Outcome.Accepted)
            {
                break;
            }

            // The state that gives way is a draw from the old half, and so as good a draw from π as the one that replaces it.
            if (hasOther = chain.Random.NextUniform() < Math.Exp(_logWeight - logWeight))
            {
                (chain.Current, chain.Other) = (chain.Other, chain.Current);
                _pick.CopyTo(ref chain.Current);
            }

            logWeight = LogSum(logWeight, _logWeight);
            outcome = Join(depth, _tail.Momentum, sum);
        }

        outcome = outcome == Outcome.Accepted ? Outcome.CutShort : outcome;
        chain.Tally.Add(outcome, _probabilities / _points);
        return new(outcome, _probabilities / _points, hasOther ? 0.5 : 0);
    }

    private static double LogSum(double a, double b) => Math.Max(a, b) + Math.Log(1 + Math.Exp(-Math.Abs(a - b)));

    private void Begin(ref Chain chain, in Metric metric, Span<double> sum)
    {
        chain.Current.CopyTo(ref _tip.State);
        metric.Decentering.ToPosition(_tip.State.Point, _tip.Position);
        chain.Random.FillNormal(_tip.Momentum);
        _tip.MeasureEnergy();
        _tip.CopyTo(ref _tail);
        _tip.Momentum.Span.CopyTo(sum);
        (_length, _firstEnergy, _probabilities, _points) = (chain.StepSize, _tip.Energy, 0, 0);
    }

    /// <summary>Grows a tree beyond the tip, and notes under its depth what <see cref="Join"/> needs.</summary>
    private Outcome Extend(int depth, ref Chain chain, ref InvariantDensity density)
    {
        _tip.Momentum.Span.CopyTo(_tree.Row(3 * depth, _d));
        return Grow(depth, _tree.Row(3 * depth + 1, _d), _tree.Row(3 * depth + 2, _d), ref chain, ref density);
    }

    /// <summary>Adds 2^depth points, and writes their first momentum and the sum of all. A tree that turns within is rejected.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private Outcome Grow(int depth, Span<double> first, Span<double> sum, ref Chain chain, ref InvariantDensity density)
    {
        Outcome outcome = AddPoint(ref chain, ref density);
        _tip.Momentum.Span.CopyTo(first);
        _tip.Momentum.Span.CopyTo(sum);
        for (int lower = 0; lower < depth && outcome == Outcome.Accepted; lower++)
        {
            outcome = Extend(lower, ref chain, ref density);
            outcome = outcome == Outcome.Accepted ? Join(lower, first, sum) : outcome;
        }

        return outcome;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private Outcome AddPoint(ref Chain chain, ref InvariantDensity density)
    {
        Outcome outcome = _leapfrog.Step(ref _tip, _length, ref density);
        _points++;
        if (outcome == Outcome.Accepted)
        {
            // A step that had to be cut counts as refused, or tuning would lengthen the steps until all were.
            double logWeight = _firstEnergy - _tip.Energy;
            _probabilities += _leapfrog.WasCut ? 0 : Math.Exp(Math.Min(logWeight, 0));
            _logWeight = LogSum(_logWeight, logWeight);
            if (chain.Random.NextUniform() < Math.Exp(logWeight - _logWeight))
            {
                _tip.State.CopyTo(ref _pick);
            }
        }

        return outcome;
    }

    /// <summary>
    /// Adds the newest tree of a depth to the one before it, and rejects if the whole has turned. It also tests each half with the
    /// nearest point of the other, since the whole can come full circle unseen.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private readonly Outcome Join(int depth, ReadOnlySpan<double> oldFirst, Span<double> oldSum)
    {
        ReadOnlySpan<double> oldLast = _tree.Row(3 * depth, _d), newFirst = _tree.Row(3 * depth + 1, _d);
        ReadOnlySpan<double> newSum = _tree.Row(3 * depth + 2, _d), newLast = _tip.Momentum;
        bool goesOn = GoesOn(oldSum, newSum, oldFirst, newLast)
            && (depth == 0 || (GoesOn(oldSum, newFirst, oldFirst, newFirst) && GoesOn(oldLast, newSum, oldLast, newLast)));
        Vectors.AddScaled(1, newSum, oldSum);
        return goesOn ? Outcome.Accepted : Outcome.Rejected;
    }

    /// <summary>Whether both ends of a stretch, whose momenta sum to a + b, still move apart.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static bool GoesOn(ReadOnlySpan<double> a, ReadOnlySpan<double> b, ReadOnlySpan<double> first, ReadOnlySpan<double> last)
    {
        Vector<double> firsts = default, lasts = default;
        int k = 0;
        for (; k <= a.Length - Vector<double>.Count; k += Vector<double>.Count)
        {
            Vector<double> span = new Vector<double>(a[k..]) + new Vector<double>(b[k..]);
            firsts += span * new Vector<double>(first[k..]);
            lasts += span * new Vector<double>(last[k..]);
        }

        (double alongFirst, double alongLast) = (Vector.Sum(firsts), Vector.Sum(lasts));
        for (; k < a.Length; k++)
        {
            (alongFirst, alongLast) = (alongFirst + (a[k] + b[k]) * first[k], alongLast + (a[k] + b[k]) * last[k]);
        }

        return alongFirst > 0 && alongLast > 0;
    }
}
