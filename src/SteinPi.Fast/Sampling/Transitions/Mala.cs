using System.Runtime.CompilerServices;
using SteinPi.Numerics;
using SteinPi.Targets;
using static System.Runtime.CompilerServices.MethodImplOptions;

namespace SteinPi.Sampling;

/// <summary>The preconditioned Metropolis-adjusted Langevin algorithm.</summary>
internal static class Mala
{
    /// <summary>The rate at which it mixes fastest (Roberts and Rosenthal 1998).</summary>
    public const double BestAcceptance = 0.574;

    /// <summary>The best step size for a standard normal target (Roberts and Rosenthal 1998).</summary>
    public static double BestStepSize(int d) => 1.65 * Math.Pow(d, -1.0 / 6);

    public static long MemoryLength(in Dynamics dynamics, int lanes) =>
        InvariantDensity.MemoryLength(dynamics, lanes) + (8L * Simd.Pad(dynamics.Metric.Dimension * lanes)) + (12 * Wide.MostLanes)
        + (6 * Simd.MostLanes);
}

/// <summary>A group of MALA chains, one in each lane. Every array is coordinates × lanes, and acceptance is a mask.</summary>
internal unsafe ref struct Mala<V>
    where V : struct, ISimd<V, double>
{
    private readonly ref readonly Dynamics _dynamics;
    private readonly Group _group;
    private readonly LaneMap _map;
    private readonly nint _lanes, _length;
    private readonly double* _noise, _move, _random, _stepSizes, _probabilities, _outcomes;
    private InvariantDensity _density;

    // The states, and the others that the last step had in hand: what it rejected, or what it left.
    private States _here, _there;

    public Mala(ref readonly Dynamics dynamics, Group group, SimdWidth width, Block<double> memory)
    {
        _dynamics = ref dynamics;
        (_group, _map, _lanes, _length) =
            (group, new(width, group.Lanes, dynamics.Metric.Dimension), group.Lanes, group.Lanes * dynamics.Metric.Dimension);
        var dealer = new Dealer(memory);
        (_here, _there) = (new(ref dealer, (int)_length, group.Lanes), new(ref dealer, (int)_length, group.Lanes));
        _noise = dealer.Next((int)_length);
        _move = dealer.Next((int)_length);
        _random = dealer.Next(4 * group.Lanes);
        _stepSizes = dealer.Next(group.Lanes);
        _probabilities = dealer.Next(group.Lanes);
        _outcomes = dealer.Next(group.Lanes);
        _density = new(dynamics, _map, ref dealer);
    }

    private readonly int Count => _group.Chains.Length;

    [MethodImpl(AggressiveOptimization)]
    public void Run(in Leg leg)
    {
        if (leg.Limit.IsReached())
        {
            return;
        }

        Exchange(isStoring: false);
        if (_group.First == 0 && Evaluate(_here) is not 0 and var bad)
        {
            int lane = System.Numerics.BitOperations.TrailingZeroCount(bad);
            throw StartErrors.NotFinite(_group.FirstChain + lane, _dynamics.Target, _group.Chains[lane].Current.Point);
        }

        Trace trace = leg.Trace;
        Span<Tally> tallies = stackalloc Tally[Count];
        tallies.Clear();
        int step = _group.First;
        for (; step < _group.End && !leg.Limit.IsReached(); step++)
        {
            _group.Report(leg, step);
            Propose();
            uint nonFinite = Evaluate(_there);
            Accept(leg.TuneTo is null ? 0 : Group.Gain(step), leg.TuneTo ?? 0);
            for (int lane = 0; lane < tallies.Length; lane++)
            {
                (double probability, bool isAccepted) = (_probabilities[lane], _outcomes[lane] != 0);
                tallies[lane].Accepted += _outcomes[lane];
                tallies[lane].NonFinite += nonFinite >> lane & 1;
                if (!trace.IsEmpty)
                {
                    trace.Record(
                        new(_group.FirstChain + lane, step, Rejected: true), 0, 1, _here.Visit(lane, _lanes), _there.Visit(lane, _lanes),
                        isAccepted ? 1 - probability : probability, isOtherNew: !isAccepted);
                }
            }
        }

        Exchange(isStoring: true);
        for (int lane = 0, steps = step - _group.First; lane < Count; lane++)
        {
            long gradients = steps + (_group.First == 0 ? 1 : 0) + (lane == 0 ? _density.Gradients : 0);
            _group.Chains[lane].Tally += tallies[lane] with { Steps = steps, Moves = steps, Gradients = gradients };
        }
    }

    /// <summary>Copies the chains into the lanes, or back. Idle lanes shadow the last chain, and never move.</summary>
    [MethodImpl(AggressiveOptimization)]
    private readonly void Exchange(bool isStoring)
    {
        for (int lane = 0; lane < (isStoring ? Count : _lanes); lane++)
        {
            Chain* chain = _group.Chains.Pointer + Math.Min(lane, Count - 1);
            State* state = &chain->Current;
            Move(state->Point.Pointer, _here.Point + lane, state->Point.Length, isStoring);
            Move(state->Score.Pointer, _here.Score + lane, state->Point.Length, isStoring);
            Move(state->Drift.Pointer, _here.Drift + lane, state->Point.Length, isStoring);
            Move(&state->LogDensity, _here.LogDensity + lane, 1, isStoring);
            Move(&state->LogTilt, _here.LogTilt + lane, 1, isStoring);
            Move((double*)&chain->Random, _random + lane, 4, isStoring);
            Move(&chain->StepSize, _stepSizes + lane, 1, isStoring);
        }
    }

    [MethodImpl(AggressiveInlining)]
    private readonly void Move(double* row, double* column, int length, bool isStoring)
    {
        for (int k = 0; k < length; k++, row++, column += _lanes)
        {
            *(long*)(isStoring ? row : column) = *(long*)(isStoring ? column : row);
        }
    }

    /// <summary>x′ = x + Rᵀ(½h²·drift + h·ξ), as in the paper's Algorithm 1.</summary>
    [MethodImpl(AggressiveOptimization)]
    private readonly void Propose()
    {
        for (nint lane = 0, lanes = _lanes, length = _length; lane < lanes; lane += V.Count)
        {
            new LaneRandom<V>(_random + lane, lanes).FillNormal(_noise + lane, (int)(length / lanes));
            V h = V.Load(_stepSizes + lane), half = 0.5 * h;
            for (nint i = lane; i < length; i += lanes)
            {
                V.Store(h * V.MultiplyAdd(half, V.Load(_here.Drift + i), V.Load(_noise + i)), _move + i);
            }
        }

        _dynamics.Metric.Displace<V>(_map, _move, _there.Point);
        Vectors.AddScaled(1, new(_here.Point, (int)_length), new(_there.Point, (int)_length));
    }

    /// <summary>Completes states from their points. Returns a bit for each that is not finite, whose log density it makes NaN.</summary>
    [MethodImpl(AggressiveOptimization)]
    private uint Evaluate(in States states)
    {
        uint used = (1u << Count) - 1, bad = NonFinite(states.Point, null) & used;
        Target target = _dynamics.Target;
        if (_lanes > 1)
        {
            Retreat(states, bad);
            target.LogDensities(Count, Batch.Lanes(states.Point, (int)_lanes), states.LogDensity, Batch.Lanes(states.Score, (int)_lanes));
        }
        else if (bad == 0)
        {
            *states.LogDensity = target.LogDensity(new(states.Point, (int)_length), new(states.Score, (int)_length));
        }

        bad |= NonFinite(states.Score, states.LogDensity) & used;
        if (bad != used)
        {
            Retreat(states, bad);
            _dynamics.Metric.Drift<V>(
                _map, _density.Tilt<V>(Count, states.Point, states.Score, states.LogDensity, states.LogTilt), states.Drift);
            bad |= NonFinite(states.Drift, states.LogTilt) & used;
        }

        for (int lane = 0; lane < _lanes && (bad != 0 || Count < _lanes); lane++)
        {
            states.LogDensity[lane] = (bad >> lane & 1) != 0 || lane >= Count ? double.NaN : states.LogDensity[lane];
        }

        return bad;
    }

    /// <summary>
    /// Puts the chain's own state in the lanes of failed proposals, so that the target sees only points that it can take.
    /// </summary>
    [MethodImpl(AggressiveInlining)]
    private readonly void Retreat(in States states, uint lanes)
    {
        for (; lanes != 0; lanes &= lanes - 1)
        {
            for (nint i = System.Numerics.BitOperations.TrailingZeroCount(lanes); i < _length; i += _lanes)
            {
                (states.Point[i], states.Score[i]) = (_here.Point[i], _here.Score[i]);
            }
        }
    }

    /// <summary>A bit for each lane in which a vector's square, or a number, is not finite.</summary>
    [MethodImpl(AggressiveInlining)]
    private readonly uint NonFinite(double* vectors, double* numbers)
    {
        if (typeof(V) == typeof(Simd64))
        {
            var vector = new Span<double>(vectors, (int)_length);
            return double.IsFinite(Vectors.Dot(vector, vector) + (numbers is null ? 0 : *numbers)) ? 0u : 1;
        }

        ulong finite = 0;
        for (nint lane = 0, lanes = _lanes, length = _length; lane < lanes; lane += V.Count)
        {
            V sum = numbers is null ? default : V.Abs(V.Load(numbers + lane));
            for (nint i = lane; i < length; i += lanes)
            {
                sum = V.MultiplyAdd(V.Load(vectors + i), V.Load(vectors + i), sum);
            }

            finite |= V.LessOrEqualMask(sum, double.MaxValue) << (int)lane;
        }

        return ~(uint)finite;
    }

    /// <summary>Swaps the accepted proposals with their states. The proposal's ratio comes from the noise that would lead back.</summary>
    [MethodImpl(AggressiveOptimization)]
    private void Accept(double gain, double rate)
    {
        for (nint lane = 0, lanes = _lanes, length = _length; lane < lanes; lane += V.Count)
        {
            V h = V.Load(_stepSizes + lane), half = 0.5 * h, squares = default;
            for (nint i = lane; i < length; i += lanes)
            {
                V shift = half * (V.Load(_here.Drift + i) + V.Load(_there.Drift + i));
                squares = V.MultiplyAdd(shift, V.MultiplyAdd(0.5, shift, V.Load(_noise + i)), squares);
            }

            V logRatio = V.Load(_there.LogDensity + lane) - V.Load(_here.LogDensity + lane)
                + (V.Load(_there.LogTilt + lane) - V.Load(_here.LogTilt + lane)) - squares;
            V probability = V.IfLess(logRatio, 0, SimdMath.Exp(logRatio), V.IfEqual(logRatio, logRatio, 1, 0));
            V isAccepted = V.LessThan(new LaneRandom<V>(_random + lane, lanes).NextUniform(), probability);
            V.Store(probability, _probabilities + lane);
            V.Store(isAccepted & 1.0, _outcomes + lane);
            if (gain > 0)
            {
                V.Store(h * SimdMath.Exp((probability - rate) * gain), _stepSizes + lane);
            }

            if (lanes == 1)
            {
                (_here, _there) = _outcomes[0] != 0 ? (_there, _here) : (_here, _there);
                return;
            }

            for (double* here = _here.Point + lane, there =
                _there.Point + lane; here < _here.LogTilt + lanes; here += lanes, there += lanes)
            {
                V old = V.Load(here), proposed = V.Load(there);
                V.Store(V.Select(isAccepted, proposed, old), here);
                V.Store(V.Select(isAccepted, old, proposed), there);
            }
        }
    }

    /// <summary>A state in each lane, in adjacent rows.</summary>
    private readonly struct States
    {
        public readonly double* Point, Score, Drift, LogDensity, LogTilt;

        public States(ref Dealer dealer, int length, int lanes)
        {
            Point = dealer.Next((3 * length) + (2 * lanes));
            Score = Point + length;
            Drift = Score + length;
            LogDensity = Drift + length;
            LogTilt = LogDensity + lanes;
        }

        [MethodImpl(AggressiveInlining)]
        public Visit Visit(int lane, nint lanes) => new(Point + lane, Score + lane, lanes, LogDensity[lane], LogTilt[lane]);
    }
}
