using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using SteinPi.Numerics;

namespace SteinPi.AutoDiff;

/// <summary>
/// A graph as code for any number of lanes. Each lane's arithmetic is its own, and is the same in vectors of every width.
/// </summary>
/// <remarks>
/// The code is a series of runs of like operations. A run starts with its kind, its length and two numbers: for calls the order of the
/// derivatives, and for sums how many linear terms and products each has. Slot 0 holds 1, slot 1 takes what is not wanted, and the
/// inputs follow.
/// </remarks>
internal sealed unsafe class Routine
{
    public const int Discard = 1, FirstInput = 2;

    /// <summary>Kinds of run. The others are positions in <see cref="Kernels"/>.</summary>
    public const int End = -1, Panels = -2, Sums = -3;

    /// <summary>The code holds each slot times this, its offset in bytes at two lanes, which an address scales at no cost.</summary>
    public const int SlotScale = 2 * sizeof(double);

    /// <summary>
    /// The rows of a panel: sums over the same slots, which are a block of a matrix product. Each has one term of its own.
    /// </summary>
    public const int PanelRows = 4;

    public List<int> Code { get; } = [];

    public List<double> Constants { get; } = [];

    public List<Kernel> Kernels { get; } = [];

    /// <summary>Each result, as a multiple of a slot.</summary>
    public List<Symbol> Results { get; } = [];

    public int Slots { get; set; }

    /// <summary>About how many cycles it takes for one vector of points.</summary>
    public long Cost { get; set; }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double* At(double* slots, int code, nint lanes) => (double*)((byte*)slots + ((nuint)(uint)code * (nuint)(lanes >> 1)));

    /// <summary>Computes every slot from the inputs.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Run(SimdWidth width, int lanes, double* slots)
    {
        new Span<double>(slots, lanes).Fill(1);
        fixed (int* code = CollectionsMarshal.AsSpan(Code))
        fixed (double* constants = CollectionsMarshal.AsSpan(Constants))
        {
            var start = new Cursor { Slots = slots, Code = code, Constants = constants, Lanes = lanes, Width = Wide.Narrow(width, lanes) };
            var interpreter = new Interpreter(start, CollectionsMarshal.AsSpan(Kernels));
            Wide.Run(width, lanes, ref interpreter);
        }
    }

    private ref struct Interpreter(Cursor start, ReadOnlySpan<Kernel> kernels) : IWideLoop
    {
        private readonly ReadOnlySpan<Kernel> _kernels = kernels;
        private Cursor _cursor = start;

        [MethodImpl(MethodImplOptions.NoInlining | MethodImplOptions.AggressiveOptimization)]
        public void Run<V, TVectors>()
            where V : struct, ISimd<V, double>
            where TVectors : struct, ICount
        {
            int* code = _cursor.Code;
            double* constants = _cursor.Constants, slots = _cursor.Slots;
            nint lanes = Wide<V, TVectors>.Lanes;
            while (*code != End)
            {
                (int kind, int count, nint linear, nint products) = (code[0], code[1], code[2], code[3]);
                code += 4;
                if (kind != Sums)
                {
                    _cursor.Code = code;
                    _cursor.Constants = constants;
                    if (kind == Panels)
                    {
                        MultiplyPanels<V, TVectors>(count, linear);
                    }
                    else
                    {
                        _kernels[kind].Run(ref _cursor, count, (int)linear);
                    }

                    code = _cursor.Code;
                    constants = _cursor.Constants;
                }
                else if (linear == 0 && products == 1)
                {
                    // Half of all operations are lone products.
                    for (; count > 0; count--, code += 3, constants += 2)
                    {
                        var product = new Wide<V, TVectors>(constants[0]);
                        product.Add(constants[1], At(slots, code[0], lanes), At(slots, code[1], lanes));
                        product.Store(At(slots, code[2], lanes));
                    }
                }
                else
                {
                    for (; count > 0; count--)
                    {
                        var sum = new Wide<V, TVectors>(*constants++);
                        for (int* end = code + linear; code < end; code++)
                        {
                            sum.Add(*constants++, At(slots, *code, lanes));
                        }

                        for (int* end = code + (2 * products); code < end; code += 2)
                        {
                            sum.Add(*constants++, At(slots, code[0], lanes), At(slots, code[1], lanes));
                        }

                        sum.Store(At(slots, *code++, lanes));
                    }
                }
            }
        }

        [MethodImpl(MethodImplOptions.NoInlining | MethodImplOptions.AggressiveOptimization)]
        private void MultiplyPanels<V, TVectors>(int count, nint shared)
            where V : struct, ISimd<V, double>
            where TVectors : struct, ICount
        {
            nint lanes = Wide<V, TVectors>.Lanes;
            int* code = _cursor.Code;
            double* c = _cursor.Constants, slots = _cursor.Slots;
            for (; count > 0; count--, code += PanelRows)
            {
                Wide<V, TVectors> first = new(c[0]), second = new(c[1]), third = new(c[2]), fourth = new(c[3]);
                first.Add(c[4], At(slots, code[0], lanes));
                second.Add(c[5], At(slots, code[1], lanes));
                third.Add(c[6], At(slots, code[2], lanes));
                fourth.Add(c[7], At(slots, code[3], lanes));
                code += PanelRows;
                c += 2 * PanelRows;
                for (int* end = code + shared; code < end; code++, c += PanelRows)
                {
                    double* x = At(slots, *code, lanes);
                    first.Add(c[0], x);
                    second.Add(c[1], x);
                    third.Add(c[2], x);
                    fourth.Add(c[3], x);
                }

                first.Store(At(slots, code[0], lanes));
                second.Store(At(slots, code[1], lanes));
                third.Store(At(slots, code[2], lanes));
                fourth.Store(At(slots, code[3], lanes));
            }

            _cursor.Code = code;
            _cursor.Constants = c;
        }
    }
}
