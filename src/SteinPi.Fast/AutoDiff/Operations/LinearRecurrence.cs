using System.Runtime.CompilerServices;
using SteinPi.Numerics;

namespace SteinPi.AutoDiff;

/// <summary>r₀ is given, and rₜ₊₁ = c·rₜ + uₜ.</summary>
/// <remarks>The backward sweeps leave each element's total adjoint in its slot, where r₀'s own node and the second sweep find it.</remarks>
internal readonly unsafe struct LinearRecurrence : IOperation
{
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static RealVector Apply(Real first, Reals coefficient, Reals inputs)
    {
        Tape tape = Tape.Current;
        Operand input = inputs.Place(tape), factor = coefficient.Place(tape);
        int length = inputs.Length, result = tape.Allocate(length + 1);
        tape.Assign(result, first);
        bool isVariable = first.IsVariable || factor.IsVariable || input.IsVariable;
        tape.Perform<LinearRecurrence>(isVariable, result, length, input, factor);
        return new RealVector(tape.IdOf(result), length + 1, isVariable);
    }

    public static void Show(Observer observer, Tape tape, in Step step)
    {
        for (int t = 0; t < step.Length && observer is Tracer tracer; t++)
        {
            Symbol carried = tracer.Graph.Multiply(tracer[tape.Read(step.B, t)], tracer[tape.Read(step.Result + t)]);
            tracer.Bind(step.Result + t + 1, tracer.Graph.Add(carried, tracer[tape.Read(step.A, t)]));
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Values<V>(Tape tape, in Step step)
        where V : struct, ISimd<V, double>
    {
        double* u = tape.Values + step.A.Slot, r = tape.Values + step.Result;
        double c = step.B.Value, state = r[0];
        for (int t = 0; t < step.Length; t++)
        {
            r[t + 1] = state = double.MultiplyAddEstimate(c, state, u[t]);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Adjoints<V>(Tape tape, in Step step)
        where V : struct, ISimd<V, double>
    {
        double* r = tape.Values + step.Result, adjoints = tape.Adjoints + step.Result, toInputs = tape.Adjoints + step.A.Slot;
        double c = step.B.Value, adjoint = adjoints[step.Length], toCoefficient = 0;
        for (int t = step.Length - 1; t >= 0; t--)
        {
            toInputs[t] += adjoint;
            toCoefficient += Tape.Weigh(adjoint, r[t]);
            adjoints[t] = adjoint = double.MultiplyAddEstimate(c, adjoint, adjoints[t]);
        }

        if (step.B.IsVariable)
        {
            tape.Adjoints[step.B.Slot] += toCoefficient;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Tangents<V>(Tape tape, in Step step)
        where V : struct, ISimd<V, double>
    {
        double* r = tape.Values + step.Result, tangents = tape.Tangents + step.Result, du = tape.Tangents + step.A.Slot;
        double c = step.B.Value, dc = step.B.IsVariable ? tape.Tangents[step.B.Slot] : 0, tangent = tangents[0];
        for (int t = 0; t < step.Length; t++)
        {
            tangents[t + 1] = tangent = double.MultiplyAddEstimate(c, tangent, (dc * r[t]) + du[t]);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void SecondAdjoints<V>(Tape tape, in Step step)
        where V : struct, ISimd<V, double>
    {
        double* r = tape.Values + step.Result, adjoints = tape.Adjoints + step.Result, tangents = tape.Tangents + step.Result;
        double* seconds = tape.SecondAdjoints + step.Result, toInputs = tape.SecondAdjoints + step.A.Slot;
        double c = step.B.Value, dc = step.B.IsVariable ? tape.Tangents[step.B.Slot] : 0, second = seconds[step.Length], toCoefficient = 0;
        for (int t = step.Length - 1; t >= 0; t--)
        {
            toInputs[t] += second;
            toCoefficient += Tape.Weigh(second, r[t]) + Tape.Weigh(adjoints[t + 1], tangents[t]);
            seconds[t] = second = double.MultiplyAddEstimate(c, second, Tape.Weigh(dc, adjoints[t + 1]) + seconds[t]);
        }

        if (step.B.IsVariable)
        {
            tape.SecondAdjoints[step.B.Slot] += toCoefficient;
        }
    }
}
