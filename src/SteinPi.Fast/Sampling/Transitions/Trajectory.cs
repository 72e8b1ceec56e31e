using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using SteinPi.Numerics;
using static System.Runtime.CompilerServices.MethodImplOptions;

namespace SteinPi.Sampling;

/// <summary>
/// One NUTS chain between two gradients. Its trajectory doubles, forwards or backwards at random, until it turns, and each new half may
/// give the next state.
/// </summary>
[StructLayout(LayoutKind.Auto)]
internal unsafe partial struct Trajectory<V>
    where V : struct, ISimd<V, double>
{
    // No weight is let past e to this power, so that a tree's sum stays finite.
    private const double LargestLogWeight = 700;

    public Chain Chain;

    /// <summary>The state that last gave way. It is a draw from the old half, and so as good a draw from π as its successor.</summary>
    public State Other;

    /// <summary>The state whose gradient is wanted next.</summary>
    public State* Unsettled;

    private readonly int _d, _stride, _largestDepth;

    // For each depth, a finished tree that waits for its twin: its first momentum, its last, and the sum of all.
    private readonly double* _trees;

    // The end that is growing and the other one. The pick is a draw from the new half.
    private Phase _tip, _tail;
    private State _pick;
    private double _length, _firstEnergy, _oldWeight, _newWeight, _probabilities;
    private int _depth, _leaves, _points;

    public Trajectory(in Chain chain, int index, int d, int largestDepth, ref Dealer memory)
    {
        (Index, _d, _stride, _largestDepth) = (index, d, Simd.Pad(d), largestDepth);
        Chain = chain with { Current = new(memory.Next(State.Length(d)), d) };
        chain.Current.CopyTo(ref Chain.Current);
        (Other, _pick) = (new(memory.Next(State.Length(d)), d), new(memory.Next(State.Length(d)), d));
        (_tip, _tail) = (new(memory.Next(Phase.Length(d)), d), new(memory.Next(Phase.Length(d)), d));
        (_ahead, _behind) = (new(memory.Next(Phase.Length(d)), d), new(memory.Next(Phase.Length(d)), d));
        _trees = memory.Next(3 * (Nuts.LargestDepth + 1) * _stride);

        // The padding of every other vector comes from these, and a failed step of an earlier group may have left NaN there.
        new Span<double>(_tip.Momentum, 2 * _stride).Clear();
    }

    public int Index { get; }

    public int Step { get; set; }

    /// <summary>How many more trajectories the step takes after this one.</summary>
    public int MovesLeft { get; set; }

    public bool HasOther { get; private set; }

    /// <summary>The mean probability of accepting the trajectory's points.</summary>
    public readonly double Acceptance => _probabilities / _points;

    public static long MemoryLength(int d) =>
        (3L * State.Length(d)) + (4L * Phase.Length(d)) + (3L * (Nuts.LargestDepth + 1) * Simd.Pad(d));

    public readonly void CopyTo(ref Chain chain)
    {
        chain = Chain with { Current = chain.Current };
        Chain.Current.CopyTo(ref chain.Current);
    }

    [MethodImpl(AggressiveOptimization)]
    public void Begin(in Decentering decentering)
    {
        Chain.Current.CopyTo(ref _tip.State);
        decentering.ToPosition(_tip.State.Point, new(_tip.Position, _d));
        Chain.Random.FillNormal(new(_tip.Momentum, _d));
        _tip.Energy = (0.5 * Rows<V>.CopyAndSquare(_tip.Momentum, Tree(0) + (2 * _stride), _stride)) - _tip.LogPi;
        Rows<V>.Copy(_tip.State.Drift.Pointer, _tail.State.Drift.Pointer, 3 * _stride);
        (_length, _firstEnergy, _tail.Energy) = (Chain.StepSize, _tip.Energy, _tip.Energy);
        (_oldWeight, _probabilities, _points, _depth, HasOther) = (1, 0, 0, 0, false);
        Double();
    }

    private readonly double* Tree(int depth) => _trees + (3 * depth * _stride);

    /// <summary>Starts a new half. The whole so far waits under its depth, where its sum already is.</summary>
    [MethodImpl(AggressiveInlining)]
    private void Double()
    {
        if (Chain.Random.NextUniform() < 0.5)
        {
            (_tip, _tail, _length) = (_tail, _tip, -_length);
        }

        Rows<V>.Copy(_tail.Momentum, Tree(_depth), _stride);
        Rows<V>.Copy(_tip.Momentum, Tree(_depth) + _stride, _stride);
        (_newWeight, _leaves) = (0, 0);
        Attempt(pieces: 1);
    }

    /// <summary>
    /// Takes the step ahead as the next point, and joins the trees that it completes. A half that turns within is dropped.
    /// </summary>
    [MethodImpl(AggressiveOptimization)]
    private Ending? AddPoint(Ending step)
    {
        _points++;
        if (step != Ending.Accepted)
        {
            return step;
        }

        // A step that had to be cut counts as refused, or tuning would lengthen the steps until all were.
        (_tip, _ahead) = (_ahead, _tip);
        double weight = Math.Exp(double.MinNative(_firstEnergy - _tip.Energy, LargestLogWeight));
        _probabilities += _pieces > 1 ? 0 : double.MinNative(weight, 1);
        if (Chain.Random.NextUniform() * (_newWeight += weight) < weight)
        {
            Rows<V>.Copy(_tip.State.Point.Pointer, _pick.Point.Pointer, 3 * _stride);
            (_pick.LogDensity, _pick.LogTilt, _pick.LogJacobian) = (_tip.State.LogDensity, _tip.State.LogTilt, _tip.State.LogJacobian);
        }

        double* first = _tip.Momentum, sum = _tip.Momentum;
        int depth = 0;
        for (int leaf = _leaves++; (leaf >> depth & 1) != 0; depth++)
        {
            if (!Join(Tree(depth), first, sum))
            {
                return Ending.Rejected;
            }

            first = Tree(depth);
            sum = first + (2 * _stride);
        }

        if (depth < _depth)
        {
            Rows<V>.Copy(first, Tree(depth), _stride);
            Rows<V>.Copy(_tip.Momentum, Tree(depth) + _stride, _stride);
            Rows<V>.Copy(sum, Tree(depth) + (2 * _stride), _stride);
            Attempt(pieces: 1);
            return null;
        }

        if (HasOther = Chain.Random.NextUniform() * _oldWeight < _newWeight)
        {
            (Chain.Current, Other, _pick) = (_pick, Chain.Current, Other);
        }

        _oldWeight += _newWeight;
        bool goesOn = Join(Tree(depth), first, sum);
        if (!goesOn || ++_depth == _largestDepth)
        {
            return goesOn ? Ending.CutShort : Ending.Rejected;
        }

        Rows<V>.Copy(Tree(depth) + (2 * _stride), Tree(_depth) + (2 * _stride), _stride);
        Double();
        return null;
    }

    /// <summary>
    /// Adds the newest tree, which ends at the tip, to the one before it, and says whether the ends of the whole still move apart. It also
    /// tests each half with the nearest point of the other, since the whole can come full circle unseen.
    /// </summary>
    [MethodImpl(AggressiveOptimization)]
    private readonly bool Join(double* old, double* newFirst, double* newSum)
    {
        V wholeFirst = default, wholeLast = default, earlyFirst = default, earlyLast = default, lateFirst = default, lateLast = default;
        for (nint k = 0, stride = _stride; k < stride; k += V.Count)
        {
            V first = V.Load(old + k), beforeSeam = V.Load(old + stride + k), afterSeam = V.Load(newFirst + k), last =
                V.Load(_tip.Momentum + k);
            V oldTotal = V.Load(old + (2 * stride) + k), newTotal = V.Load(newSum + k);
            V whole = oldTotal + newTotal, early = oldTotal + afterSeam, late = beforeSeam + newTotal;
            (wholeFirst, wholeLast) = (V.MultiplyAdd(whole, first, wholeFirst), V.MultiplyAdd(whole, last, wholeLast));
            (earlyFirst, earlyLast) = (V.MultiplyAdd(early, first, earlyFirst), V.MultiplyAdd(early, afterSeam, earlyLast));
            (lateFirst, lateLast) = (V.MultiplyAdd(late, beforeSeam, lateFirst), V.MultiplyAdd(late, last, lateLast));
            V.Store(whole, old + (2 * stride) + k);
        }

        // Two single points have only the one test.
        return V.Sum(wholeFirst) > 0 && V.Sum(wholeLast) > 0
            && (old == _trees || (V.Sum(earlyFirst) > 0 && V.Sum(earlyLast) > 0 && V.Sum(lateFirst) > 0 && V.Sum(lateLast) > 0));
    }
}
