using System.Runtime.CompilerServices;
using SteinPi.Numerics;

namespace SteinPi.AutoDiff;

/// <summary>Where a replay stands. A slot holds one number for each lane.</summary>
internal unsafe struct Cursor
{
    public double* Slots;
    public int* Code;
    public double* Constants;
    public nint Lanes;

    /// <summary>A whole number of these vectors makes a slot.</summary>
    public SimdWidth Width;
}

/// <summary>A function that a replay can call. Its outputs are its value, its first derivatives, and then its second.</summary>
/// <remarks>A call's code is a slot for each operand, and then one for each output. Its constants are the operands' factors.</remarks>
internal abstract class Kernel
{
    /// <inheritdoc cref="IFunction.IsLinear"/>
    public bool IsLinear { get; protected init; }

    /// <inheritdoc cref="IFunction.IsFlat"/>
    public bool IsFlat { get; protected init; }

    /// <summary>How many outputs there are up to the derivatives of an order.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static int Outputs(int operands, int order) => 1 + (order > 0 ? operands : 0) + (order > 1 ? operands * (operands + 1) / 2 : 0);

    public static int SecondOutput(int operands, int i, int j) =>
        1 + operands + (Math.Max(i, j) * (Math.Max(i, j) + 1) / 2) + Math.Min(i, j);

    /// <summary>Runs so many calls, each with its derivatives up to an order, and moves the cursor past them.</summary>
    public abstract void Run(ref Cursor cursor, int count, int order);
}

/// <summary>The rules of an <see cref="IFunction"/>, in lanes.</summary>
internal sealed unsafe class Kernel<TFunction> : Kernel
    where TFunction : struct, IFunction
{
    public static readonly Kernel Instance = new Kernel<TFunction> { IsLinear = TFunction.IsLinear, IsFlat = TFunction.IsFlat };

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void Run(ref Cursor cursor, int count, int order)
    {
        var calls = new Calls(ref cursor, count, order);
        Simd.Run<Calls, double>(cursor.Width, ref calls);
    }

    [MethodImpl(MethodImplOptions.NoInlining | MethodImplOptions.AggressiveOptimization)]
    private static void Run<V, TOrder>(ref Cursor cursor, int count)
        where V : struct, ISimd<V, double>
        where TOrder : struct, ICount
    {
        int* code = cursor.Code;
        double* factors = cursor.Constants, first = cursor.Slots;
        for (nint lanes = cursor.Lanes; count > 0; count--, code += 2 + Outputs(2, TOrder.Value), factors += 2)
        {
            for (double* slots = first; slots < first + lanes; slots += V.Count)
            {
                V a = V.Load(Routine.At(slots, code[0], lanes)) * factors[0], b = V.Load(Routine.At(slots, code[1], lanes)) * factors[1];
                V memo = default, value = TFunction.Value(a, b, ref memo);
                V.Store(value, Routine.At(slots, code[2], lanes));
                if (TOrder.Value > 0)
                {
                    Partials<V> d = TFunction.Differentiate(a, b, value, memo);
                    V.Store(d.A, Routine.At(slots, code[3], lanes));
                    V.Store(d.B, Routine.At(slots, code[4], lanes));
                    if (TOrder.Value > 1)
                    {
                        V.Store(d.AA, Routine.At(slots, code[5], lanes));
                        V.Store(d.AB, Routine.At(slots, code[6], lanes));
                        V.Store(d.BB, Routine.At(slots, code[7], lanes));
                    }
                }
            }
        }

        cursor.Code = code;
        cursor.Constants = factors;
    }

    private readonly ref struct Calls(ref Cursor cursor, int count, int order) : ISimdLoop<double>
    {
        private readonly ref Cursor _cursor = ref cursor;

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public void Run<V>()
            where V : struct, ISimd<V, double>
        {
            switch (order)
            {
                case 0:
                    Run<V, Zero>(ref _cursor, count);
                    break;
                case 1:
                    Run<V, One>(ref _cursor, count);
                    break;
                default:
                    Run<V, Two>(ref _cursor, count);
                    break;
            }
        }

        private static void Run<V, TOrder>(ref Cursor cursor, int count)
            where V : struct, ISimd<V, double>
            where TOrder : struct, ICount => Kernel<TFunction>.Run<V, TOrder>(ref cursor, count);
    }
}
