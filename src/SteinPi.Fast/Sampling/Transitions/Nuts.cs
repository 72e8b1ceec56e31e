using System.Runtime.CompilerServices;
using SteinPi.Numerics;
using static System.Runtime.CompilerServices.MethodImplOptions;

namespace SteinPi.Sampling;

/// <summary>The no-U-turn sampler (Hoffman and Gelman 2014), with multinomial draws from the trajectory (Betancourt 2017).</summary>
internal static class Nuts
{
    public const int LargestDepth = 10;

    /// <summary>About the step size at which four fifths are accepted on a standard normal target.</summary>
    public static double BestStepSize(int d) => 1.4 * Math.Pow(d, -0.25);

    public static long MemoryLength(in Dynamics dynamics, int lanes) => InvariantDensity.MemoryLength(dynamics, 1) + Wide.MostLanes
        + (lanes * (Trajectory<Simd64>.MemoryLength(dynamics.Metric.Dimension) + (4L * Simd.Pad(dynamics.Metric.Dimension))));
}

/// <summary>
/// A group of NUTS chains. Each is a <see cref="Trajectory{V}"/> that asks for its next gradient, and one leapfrog step serves them all, so
/// none waits for another's longer tree. The target and a dense metric take the chains together; the trees work along each one's row.
/// </summary>
internal unsafe ref struct Nuts<V>
    where V : struct, ISimd<V, double>
{
    private readonly ref readonly Dynamics _dynamics;
    private readonly ref readonly RowMetric _metric;
    private readonly Group _group;
    private readonly int _d, _stride;

    // A row for each chain that is still moving.
    private readonly double* _points, _scores, _before, _after, _logDensities;
    private InvariantDensity _density;
    private Dealer _dealer;

    public Nuts(ref readonly Dynamics dynamics, ref readonly RowMetric metric, Group group, Block<double> memory)
    {
        _dynamics = ref dynamics;
        _metric = ref metric;
        (_group, _d, _stride, _dealer) = (group, dynamics.Metric.Dimension, Simd.Pad(dynamics.Metric.Dimension), new(memory));
        _points = _dealer.Next(group.Lanes * _stride);
        _scores = _dealer.Next(group.Lanes * _stride);
        _before = _dealer.Next(group.Lanes * _stride);
        _after = _dealer.Next(group.Lanes * _stride);
        _logDensities = _dealer.Next(group.Lanes);
        _density = new(dynamics, new(default, 1, _d), ref _dealer);
    }

    [MethodImpl(AggressiveOptimization)]
    public void Run(in Leg leg)
    {
        if (leg.Limit.IsReached())
        {
            return;
        }

        int count = _group.Chains.Length;
        Trajectory<V>* all = stackalloc Trajectory<V>[count];
        Trajectory<V>** moving = stackalloc Trajectory<V>*[count];
        for (int i = 0; i < count; i++)
        {
            all[i] = new(_group.Chains[i], _group.FirstChain + i, _d, _dynamics.Depth, ref _dealer) { Step = _group.First };
            moving[i] = all + i;
        }

        Start(moving, count);
        while (count > 0 && !leg.Limit.IsReached())
        {
            Leap(moving, count);
            int left = 0;
            for (int i = 0; i < count; i++)
            {
                Trajectory<V>* trajectory = moving[left] = moving[i];
                Ending? ending = trajectory->Land(_after + (i * _stride));
                left += ending is null || Finish(trajectory, ending.Value, leg) ? 1 : 0;
            }

            count = left;
        }

        for (int i = 0; i < _group.Chains.Length; i++)
        {
            all[i].CopyTo(ref _group.Chains[i]);
        }

        _group.Chains[0].Tally.Gradients += _density.Gradients;
    }

    private void Start(Trajectory<V>** chains, int count)
    {
        for (int i = 0; i < count && _group.First == 0; i++)
        {
            Rows<V>.Copy(chains[i]->Chain.Current.Point.Pointer, _points + (i * _stride), _stride);
            chains[i]->Unsettled = &chains[i]->Chain.Current;
        }

        if (_group.First == 0)
        {
            Evaluate(chains, count);
        }

        for (int i = 0; i < count; i++)
        {
            ref State state = ref chains[i]->Chain.Current;
            new Span<double>(_after + (i * _stride), _group.First == 0 ? _d : 0).CopyTo(state.Drift);
            if (!double.IsFinite(state.LogDensity + state.LogTilt + state.LogJacobian + Vectors.Dot(state.Drift, state.Drift)))
            {
                throw StartErrors.NotFinite(chains[i]->Index, _dynamics.Target, _group.Chains[i].Current.Point);
            }

            chains[i]->MovesLeft = _dynamics.Moves - 1;
            chains[i]->Begin(_dynamics.Metric.Decentering);
        }
    }

    /// <summary>Takes every chain through a leapfrog step, as far as its new drift.</summary>
    [MethodImpl(AggressiveOptimization)]
    private void Leap(Trajectory<V>** chains, int count)
    {
        for (int i = 0; i < count; i++)
        {
            chains[i]->Kick(_before + (i * _stride));
        }

        _metric.Apply(isDrift: false, count, _before, _after);
        for (int i = 0; i < count; i++)
        {
            chains[i]->Move(_after + (i * _stride), _dynamics.Metric.Decentering, _points + (i * _stride));
        }

        Evaluate(chains, count);
    }

    /// <summary>Completes each chain's unsettled state from its row of points. The drifts are left in rows.</summary>
    [MethodImpl(AggressiveOptimization)]
    private void Evaluate(Trajectory<V>** chains, int count)
    {
        Target target = _dynamics.Target;
        uint bad = 0;
        for (int i = 0; i < count; i++)
        {
            // The target must see only points that it can take.
            double* point = _points + (i * _stride);
            if (!double.IsFinite(Rows<V>.CopyAndSquare(point, chains[i]->Unsettled->Point.Pointer, _stride)))
            {
                bad |= 1u << i;
                _group.Chains[chains[i]->Index - _group.FirstChain].Current.Point.Span.CopyTo(new(point, _d));
            }
        }

        if (_group.Lanes > 1)
        {
            target.LogDensities(count, new(_points, _stride, 1), _logDensities, new(_scores, _stride, 1));
        }
        else if (bad == 0)
        {
            *_logDensities = target.LogDensity(new(_points, _d), new(_scores, _d));
        }

        ref readonly Decentering decentering = ref _dynamics.Metric.Decentering;
        bool isPlain = _dynamics.Invariant == Invariant.P && decentering.IsIdentity;
        for (int i = 0; i < count; i++)
        {
            State* state = chains[i]->Unsettled;
            double squares = Rows<V>.CopyAndSquare(_scores + (i * _stride), state->Score.Pointer, _stride);
            state->LogDensity = (bad >> i & 1) == 0 && double.IsFinite(squares) ? _logDensities[i] : double.NaN;
            (state->LogTilt, state->LogJacobian) = (0, 0);
            chains[i]->Chain.Tally.Gradients++;
            if (!isPlain && double.IsFinite(state->LogDensity))
            {
                var gradient = new Span<double>(_scores + (i * _stride), _d);
                new Span<double>(
                    _density.Tilt<Simd64>(1, state->Point.Pointer, state->Score.Pointer, &state->LogDensity, &state->LogTilt), _d)
                    .CopyTo(gradient);
                state->LogJacobian = decentering.PullBack(state->Point, gradient);
            }
        }

        _metric.Apply(isDrift: true, count, _scores, _after);
    }

    /// <summary>Counts and records a trajectory, and starts the chain's next. Returns false if it has taken all its steps.</summary>
    [MethodImpl(AggressiveOptimization)]
    private readonly bool Finish(Trajectory<V>* done, Ending ending, in Leg leg)
    {
        ref Chain chain = ref done->Chain;
        chain.Tally.Add(ending, done->Acceptance);
        if (leg.TuneTo is { } rate)
        {
            chain.StepSize *= Math.Exp((done->Acceptance - rate) * Group.Gain(done->Step));
        }

        if (!leg.Trace.IsEmpty)
        {
            leg.Trace.Record(
                new(done->Index, done->Step, Rejected: true), done->MovesLeft, _dynamics.Moves, chain.Current.Visit, done->Other.Visit,
                done->HasOther ? 0.5 : 0, isOtherNew: true);
        }

        if (done->MovesLeft-- == 0)
        {
            (done->MovesLeft, done->Step, chain.Tally.Steps) = (_dynamics.Moves - 1, done->Step + 1, chain.Tally.Steps + 1);
            _group.Report(leg, done->Index == _group.FirstChain ? done->Step : 1);
        }

        if (done->Step < _group.End)
        {
            done->Begin(_dynamics.Metric.Decentering);
        }

        return done->Step < _group.End;
    }
}
