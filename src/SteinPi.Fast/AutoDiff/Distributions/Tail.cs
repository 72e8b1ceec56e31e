using System.Collections.Concurrent;

namespace SteinPi.AutoDiff;

/// <summary>One tail of one distribution. Its iterations differ from point to point, so a replay runs it a lane at a time.</summary>
internal sealed unsafe class Tail(Tails.Formula formula, bool isUpper, string name) : Kernel
{
    private const int Operands = 3;

    private static readonly ConcurrentDictionary<(string, bool), Tail> s_all = new();

    public bool IsUpper => isUpper;

    public string Name => name;

    public static Tail Of(Tails.Formula formula, bool isUpper, string name) =>
        s_all.GetOrAdd((name, isUpper), static (key, formula) => new(formula, key.Item2, key.Item1), formula);

    /// <summary>A certain or an impossible event has no slope, and must not pick up the infinite one of a standardised infinity.</summary>
    public Jet At(Jet y, Jet a, Jet b) => !double.IsFinite(y.Value) ? Tails.Edge(y.Value < 0, isUpper)
        : formula(y, a, b, isUpper) is var term && double.IsFinite(term.Value) ? term
        : term.Value;

    /// <summary>A variable with the given value, which the trace knows as a call of this.</summary>
    public Real Trace(Tracer tracer, double value, ReadOnlySpan<Symbol> operands)
    {
        Tape tape = Tape.Current;
        int slot = tape.Allocate();
        tape.Values[slot] = value;
        if (tracer.HasRoomFor(Operands))
        {
            tracer.Bind(slot, tracer.Graph.Call(this, [Of(operands[0]), Of(operands[1]), Of(operands[2])]));
        }

        tracer.LaneWiseCalls++;
        return tape.Read(slot);

        static Term Of(Symbol symbol) => new(symbol.Factor, symbol.Vertex);
    }

    public override void Run(ref Cursor cursor, int count, int order)
    {
        nint lanes = cursor.Lanes;
        Span<Jet> x = stackalloc Jet[Operands];
        for (; count > 0; count--, cursor.Code += Operands + Outputs(Operands, order), cursor.Constants += Operands)
        {
            int* outputs = cursor.Code + Operands;
            for (double* slots = cursor.Slots; slots < cursor.Slots + lanes; slots++)
            {
                for (int i = 0; i < Operands; i++)
                {
                    x[i] = Jet.Seed(cursor.Constants[i] * *Routine.At(slots, cursor.Code[i], lanes), cursor.Code[i] != 0, i);
                }

                Jet term = At(x[0], x[1], x[2]);
                *Routine.At(slots, outputs[0], lanes) = term.Value;
                for (int i = 0; i < Operands && order > 0; i++)
                {
                    *Routine.At(slots, outputs[1 + i], lanes) = term.Slope(i);
                    for (int j = 0; j <= i && order > 1; j++)
                    {
                        *Routine.At(slots, outputs[SecondOutput(Operands, i, j)], lanes) = term.Curvature(i, j);
                    }
                }
            }
        }
    }
}
