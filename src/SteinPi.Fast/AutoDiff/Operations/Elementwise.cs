using System.Runtime.CompilerServices;

namespace SteinPi.AutoDiff;

/// <summary>Applies a function to scalars, or to each element of vectors.</summary>
internal readonly unsafe struct Elementwise<TFunction> : IOperation
    where TFunction : struct, IFunction
{
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static Real Apply(Real a, Real b = default)
    {
        Lane memo = default;
        double value = TFunction.Value<Lane>(a.Value, b.Value, ref memo).Value;
        if (!a.IsVariable && !b.IsVariable)
        {
            return value;
        }

        Partials<Lane> d = TFunction.Differentiate<Lane>(a.Value, b.Value, value, memo);
        Tape tape = Tape.Current;
        return !b.IsVariable ? tape.Record(value, a.Id, d.A.Value, d.AA.Value)
            : !a.IsVariable ? tape.Record(value, b.Id, d.B.Value, d.BB.Value)
            : tape.Record(value, a.Id, b.Id, d);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Reals Apply(Reals a, Reals b = default) => a.IsVector || b.IsVector ? Map(a, b) : Apply(a.Scalar, b.Scalar);

    /// <summary>Applies the function where at least one argument is a vector.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static Reals Map(Reals a, Reals b = default)
    {
        int length = Reals.CommonLength(a, b);
        Tape tape = Tape.Current;
        Operand left = a.Place(tape), right = b.Place(tape);
        int result = tape.Allocate(length), memos = TFunction.HasMemo ? tape.Allocate(length) : result;
        double* values = tape.Values;
        Source sourceA = new(values, left, left.Value), sourceB = new(values, right, right.Value);
        for (nint i = 0; i < length; i += Lanes.Count)
        {
            Lanes memo = default;
            TFunction.Value(sourceA[i], sourceB[i], ref memo).Store(values + result + i);
            if (TFunction.HasMemo)
            {
                memo.Store(values + memos + i);
            }
        }

        bool isVariable = left.IsVariable || right.IsVariable;
        if (isVariable)
        {
            tape.Record<Elementwise<TFunction>>(result, length, left, right, memos);
        }

        return new Reals(tape.IdOf(result), length, isVariable);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Adjoints(Tape tape, in Step step)
    {
        var partials = new Derivatives(tape, step);
        double* adjoints = tape.Adjoints + step.Result;
        Sink sinkA = new(tape.Adjoints, step.A), sinkB = new(tape.Adjoints, step.B);
        for (nint i = 0, length = step.Length; i < length; i += Lanes.Count)
        {
            Partials<Lanes> d = partials[i];
            Lanes adjoint = Lanes.Load(adjoints + i);
            sinkA.Add(i, Lanes.Weigh(adjoint, d.A));
            sinkB.Add(i, Lanes.Weigh(adjoint, d.B));
        }

        sinkA.Flush();
        sinkB.Flush();
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Tangents(Tape tape, in Step step)
    {
        var partials = new Derivatives(tape, step);
        double* result = tape.Tangents + step.Result;
        Source tangentsA = Source.Tangents(tape, step.A), tangentsB = Source.Tangents(tape, step.B);
        for (nint i = 0, length = step.Length; i < length; i += Lanes.Count)
        {
            Partials<Lanes> d = partials[i];
            (Lanes.Weigh(tangentsA[i], d.A) + Lanes.Weigh(tangentsB[i], d.B)).Store(result + i);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void SecondAdjoints(Tape tape, in Step step)
    {
        var partials = new Derivatives(tape, step);
        double* adjoints = tape.Adjoints + step.Result, seconds = tape.SecondAdjoints + step.Result;
        Source tangentsA = Source.Tangents(tape, step.A), tangentsB = Source.Tangents(tape, step.B);
        Sink sinkA = new(tape.SecondAdjoints, step.A), sinkB = new(tape.SecondAdjoints, step.B);
        for (nint i = 0, length = step.Length; i < length; i += Lanes.Count)
        {
            Partials<Lanes> d = partials[i];
            Lanes second = Lanes.Load(seconds + i);
            Lanes toA = Lanes.Weigh(second, d.A), toB = Lanes.Weigh(second, d.B);
            if (!TFunction.IsLinear)
            {
                Lanes adjoint = Lanes.Load(adjoints + i), ta = tangentsA[i], tb = tangentsB[i];
                toA += Lanes.Weigh(adjoint, Lanes.Weigh(ta, d.AA) + Lanes.Weigh(tb, d.AB));
                toB += Lanes.Weigh(adjoint, Lanes.Weigh(ta, d.AB) + Lanes.Weigh(tb, d.BB));
            }

            sinkA.Add(i, toA);
            sinkB.Add(i, toB);
        }

        sinkA.Flush();
        sinkB.Flush();
    }

    /// <summary>Recomputes the derivatives from the stored values, which is cheaper than storing five more vectors.</summary>
    [method: MethodImpl(MethodImplOptions.AggressiveInlining)]
    private readonly struct Derivatives(Tape tape, in Step step)
    {
        private readonly Source _a = new(tape.Values, step.A, step.A.Value), _b = new(tape.Values, step.B, step.B.Value);
        private readonly double* _values = tape.Values + step.Result, _memos = tape.Values + step.Extra;

        public Partials<Lanes> this[nint i]
        {
            [MethodImpl(MethodImplOptions.AggressiveInlining)]
            get => TFunction.Differentiate(_a[i], _b[i], Lanes.Load(_values + i), Lanes.Load(_memos + i));
        }
    }
}
