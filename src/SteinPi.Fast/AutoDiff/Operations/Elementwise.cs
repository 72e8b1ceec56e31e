using System.Runtime.CompilerServices;
using SteinPi.Numerics;

namespace SteinPi.AutoDiff;

/// <summary>Applies a function to scalars, or to each element of vectors.</summary>
internal readonly unsafe struct Elementwise<TFunction> : IOperation
    where TFunction : struct, IFunction
{
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static Real Apply(Real a, Real b = default)
    {
        Simd64 memo = default;
        double value = TFunction.Value<Simd64>(a.Primal, b.Primal, ref memo).Value;
        if ((a.Id | b.Id) == 0)
        {
            return value;
        }

        Partials<Simd64> d = TFunction.Differentiate<Simd64>(a.Primal, b.Primal, value, memo);
        Tape tape = Tape.Current;
        Real result = !b.IsVariable ? tape.Record(value, a.Id, d.A.Value, d.AA.Value)
            : !a.IsVariable ? tape.Record(value, b.Id, d.B.Value, d.BB.Value)
            : tape.Record(value, a.Id, b.Id, d);
        tape.Observer?.Call<TFunction>(tape.SlotOf(result.Id), a, b);
        return result;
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
        bool isVariable = left.IsVariable || right.IsVariable;
        tape.Perform<Elementwise<TFunction>>(isVariable, result, length, left, right, memos);
        return new Reals(tape.IdOf(result), length, isVariable);
    }

    public static void Show(Observer observer, Tape tape, in Step step)
    {
        for (int i = 0; i < step.Length; i++)
        {
            observer.Call<TFunction>(step.Result + i, tape.Read(step.A, i), tape.Read(step.B, i));
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Values<V>(Tape tape, in Step step)
        where V : struct, ISimd<V, double>
    {
        double* values = tape.Values + step.Result, memos = tape.Values + step.Extra;
        Source<V> sourceA = new(tape.Values, step.A, step.A.Value), sourceB = new(tape.Values, step.B, step.B.Value);
        for (nint i = 0, length = step.Length; i < length; i += V.Count)
        {
            V memo = default;
            V.Store(TFunction.Value(sourceA[i], sourceB[i], ref memo), values + i);
            if (TFunction.HasMemo)
            {
                V.Store(memo, memos + i);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Adjoints<V>(Tape tape, in Step step)
        where V : struct, ISimd<V, double>
    {
        var partials = new Derivatives<V>(tape, step);
        double* adjoints = tape.Adjoints + step.Result;
        Sink<V> sinkA = new(tape.Adjoints, step.A), sinkB = new(tape.Adjoints, step.B);
        for (nint i = 0, length = step.Length; i < length; i += V.Count)
        {
            Partials<V> d = partials[i];
            V adjoint = V.Load(adjoints + i);
            sinkA.Add(i, SimdMath.Weigh(adjoint, d.A));
            sinkB.Add(i, SimdMath.Weigh(adjoint, d.B));
        }

        sinkA.Flush();
        sinkB.Flush();
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Tangents<V>(Tape tape, in Step step)
        where V : struct, ISimd<V, double>
    {
        var partials = new Derivatives<V>(tape, step);
        double* result = tape.Tangents + step.Result;
        Source<V> tangentsA = TangentsOf<V>(tape, step.A), tangentsB = TangentsOf<V>(tape, step.B);
        for (nint i = 0, length = step.Length; i < length; i += V.Count)
        {
            Partials<V> d = partials[i];
            V.Store(SimdMath.Weigh(tangentsA[i], d.A) + SimdMath.Weigh(tangentsB[i], d.B), result + i);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void SecondAdjoints<V>(Tape tape, in Step step)
        where V : struct, ISimd<V, double>
    {
        var partials = new Derivatives<V>(tape, step);
        double* adjoints = tape.Adjoints + step.Result, seconds = tape.SecondAdjoints + step.Result;
        Source<V> tangentsA = TangentsOf<V>(tape, step.A), tangentsB = TangentsOf<V>(tape, step.B);
        Sink<V> sinkA = new(tape.SecondAdjoints, step.A), sinkB = new(tape.SecondAdjoints, step.B);
        for (nint i = 0, length = step.Length; i < length; i += V.Count)
        {
            Partials<V> d = partials[i];
            V second = V.Load(seconds + i);
            V toA = SimdMath.Weigh(second, d.A), toB = SimdMath.Weigh(second, d.B);
            if (!TFunction.IsLinear)
            {
                V adjoint = V.Load(adjoints + i), ta = tangentsA[i], tb = tangentsB[i];
                toA += SimdMath.Weigh(adjoint, SimdMath.Weigh(ta, d.AA) + SimdMath.Weigh(tb, d.AB));
                toB += SimdMath.Weigh(adjoint, SimdMath.Weigh(ta, d.AB) + SimdMath.Weigh(tb, d.BB));
            }

            sinkA.Add(i, toA);
            sinkB.Add(i, toB);
        }

        sinkA.Flush();
        sinkB.Flush();
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Source<V> TangentsOf<V>(Tape tape, in Operand operand)
        where V : struct, ISimd<V, double> => new(tape.Tangents, operand, operand.IsVariable ? tape.Tangents[operand.Slot] : 0);

    /// <summary>Recomputes the derivatives from the stored values, which is cheaper than storing five more vectors.</summary>
    [method: MethodImpl(MethodImplOptions.AggressiveInlining)]
    private readonly struct Derivatives<V>(Tape tape, in Step step)
        where V : struct, ISimd<V, double>
    {
        private readonly Source<V> _a = new(tape.Values, step.A, step.A.Value), _b = new(tape.Values, step.B, step.B.Value);
        private readonly double* _values = tape.Values + step.Result, _memos = tape.Values + step.Extra;

        public Partials<V> this[nint i]
        {
            [MethodImpl(MethodImplOptions.AggressiveInlining)]
            get => TFunction.Differentiate(_a[i], _b[i], V.Load(_values + i), V.Load(_memos + i));
        }
    }
}
