using System.Runtime.CompilerServices;
using SteinPi.Numerics;

namespace SteinPi.AutoDiff;

/// <summary>C = A·B, for matrices kept column by column. The memo holds the shape.</summary>
internal readonly unsafe struct MatrixMultiplication : IOperation
{
    public static RealMatrix Apply(in RealMatrix a, in RealMatrix b)
    {
        Tape tape = Tape.Current;
        Operand left = a.Elements.Place(tape), right = b.Elements.Place(tape);
        int length = checked(a.Rows * b.Columns), memo = tape.Allocate(2), result = tape.Allocate(length);
        *(Shape*)(tape.Values + memo) = new(a.Rows, a.Columns, b.Columns);
        tape.Span(result, length).Clear();
        bool isVariable = left.IsVariable || right.IsVariable;
        tape.Perform<MatrixMultiplication>(isVariable, result, length, left, right, memo);
        return new(new RealVector(tape.IdOf(result), length, isVariable), a.Rows, b.Columns);
    }

    public static void Show(Observer observer, Tape tape, in Step step)
    {
        (int rows, int inner, _) = *(Shape*)(tape.Values + step.Extra);
        for (int entry = 0; entry < step.Length && observer is Tracer tracer; entry++)
        {
            tracer.Dot(step.Result + entry, inner, (step.A, entry % rows, rows), (step.B, entry / rows * inner, 1));
        }
    }

    public static void Values<V>(Tape tape, in Step step)
        where V : struct, ISimd<V, double> => AddProduct<V>(tape, step, tape.Values, tape.Values, tape.Values);

    public static void Adjoints<V>(Tape tape, in Step step)
        where V : struct, ISimd<V, double> => Spread<V>(tape, step, tape.Adjoints, tape.Values, tape.Adjoints);

    public static void Tangents<V>(Tape tape, in Step step)
        where V : struct, ISimd<V, double>
    {
        if (step.A.IsVariable)
        {
            AddProduct<V>(tape, step, tape.Tangents, tape.Values, tape.Tangents);
        }

        AddProduct<V>(tape, step, tape.Values, tape.Tangents, tape.Tangents);
    }

    public static void SecondAdjoints<V>(Tape tape, in Step step)
        where V : struct, ISimd<V, double>
    {
        Spread<V>(tape, step, tape.SecondAdjoints, tape.Values, tape.SecondAdjoints);
        if (step.A.IsVariable && step.B.IsVariable)
        {
            Spread<V>(tape, step, tape.Adjoints, tape.Tangents, tape.SecondAdjoints);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void AddProduct<V>(Tape tape, in Step step, double* left, double* right, double* sums)
        where V : struct, ISimd<V, double>
    {
        Shape shape = *(Shape*)(tape.Values + step.Extra);
        double* a = left + step.A.Slot, b = right + step.B.Slot, c = sums + step.Result;
        for (int j = 0; j < shape.Columns; j++, c += shape.Rows)
        {
            for (int k = 0; k < shape.Inner; k++)
            {
                // A NaN in the data must show at a start where every parameter is 0.
                Runs.AddMultiple<V>(*b++, a + (k * shape.Rows), c, shape.Rows, isDerivative: sums != tape.Values);
            }
        }
    }

    /// <summary>Adds W·Bᵀ to A and Aᵀ·W to B, with W at C's place in one plane, the factors in a second and the sums in a third.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Spread<V>(Tape tape, in Step step, double* weights, double* from, double* to)
        where V : struct, ISimd<V, double>
    {
        (int rows, int inner, int columns) = *(Shape*)(tape.Values + step.Extra);
        double* weight = weights + step.Result;
        for (int j = 0, b = step.B.Slot; j < columns; j++, weight += rows)
        {
            for (int k = 0, a = step.A.Slot; k < inner; k++, a += rows, b++)
            {
                if (step.A.IsVariable)
                {
                    Runs.AddMultiple<V>(from[b], weight, to + a, rows);
                }

                if (step.B.IsVariable)
                {
                    to[b] += Runs.WeighedDot<V>(from + a, weight, rows);
                }
            }
        }
    }

    private readonly record struct Shape(int Rows, int Inner, int Columns);
}
