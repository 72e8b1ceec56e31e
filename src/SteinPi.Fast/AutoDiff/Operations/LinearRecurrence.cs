using System.Runtime.CompilerServices;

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
        double* u = tape.Values + input.Slot, r = tape.Values + result;
        double state = first.Value;
        for (int t = 0; t < length; t++)
        {
            r[t + 1] = state = double.MultiplyAddEstimate(factor.Value, state, u[t]);
        }

        bool isVariable = first.IsVariable || factor.IsVariable || input.IsVariable;
        if (isVariable)
        {
            tape.Record<LinearRecurrence>(result, length, input, factor);
        }

        return new RealVector(tape.IdOf(result), length + 1, isVariable);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Adjoints(Tape tape, in Step step)
    {
        double* r = tape.Values + step.Result, adjoints = tape.Adjoints + step.Result, toInputs = tape.Adjoints + step.A.Slot;
        double c = step.B.Value, adjoint = adjoints[step.Length], toCoefficient = 0;
        for (int t = step.Length - 1; t >= 0; t--)
        {
            toInputs[t] += adjoint;
            toCoefficient += adjoint * r[t];
            adjoints[t] = adjoint = double.MultiplyAddEstimate(c, adjoint, adjoints[t]);
        }

        if (step.B.IsVariable)
        {
            tape.Adjoints[step.B.Slot] += toCoefficient;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Tangents(Tape tape, in Step step)
    {
        double* r = tape.Values + step.Result, tangents = tape.Tangents + step.Result, du = tape.Tangents + step.A.Slot;
        double c = step.B.Value, dc = step.B.IsVariable ? tape.Tangents[step.B.Slot] : 0, tangent = tangents[0];
        for (int t = 0; t < step.Length; t++)
        {
            tangents[t + 1] = tangent = double.MultiplyAddEstimate(c, tangent, (dc * r[t]) + du[t]);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void SecondAdjoints(Tape tape, in Step step)
    {
        double* r = tape.Values + step.Result, adjoints = tape.Adjoints + step.Result, tangents = tape.Tangents + step.Result;
        double* seconds = tape.SecondAdjoints + step.Result, toInputs = tape.SecondAdjoints + step.A.Slot;
        double c = step.B.Value, dc = step.B.IsVariable ? tape.Tangents[step.B.Slot] : 0, second = seconds[step.Length], toCoefficient = 0;
        for (int t = step.Length - 1; t >= 0; t--)
        {
            toInputs[t] += second;
            toCoefficient += (second * r[t]) + (adjoints[t + 1] * tangents[t]);
            seconds[t] = second = double.MultiplyAddEstimate(c, second, (dc * adjoints[t + 1]) + seconds[t]);
        }

        if (step.B.IsVariable)
        {
            tape.SecondAdjoints[step.B.Slot] += toCoefficient;
        }
    }
}
