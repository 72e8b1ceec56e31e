using System.Runtime.CompilerServices;

namespace SteinPi.AutoDiff;

/// <summary>C = A·B, for matrices kept column by column. The memo holds the shape.</summary>
internal readonly unsafe struct MatrixMultiplication : IOperation
{
    public static RealMatrix Apply(in RealMatrix a, in RealMatrix b)
    {
        Tape tape = Tape.Current;
        Operand left = a.Elements.Place(tape), right = b.Elements.Place(tape);
        int length = checked(a.Rows * b.Columns), memo = tape.Allocate(2), result = tape.Allocate(length);
        Shape shape = *(Shape*)(tape.Values + memo) = new(a.Rows, a.Columns, b.Columns);
        tape.Span(result, length).Clear();
        AddProduct(shape, tape.Values + left.Slot, tape.Values + right.Slot, tape.Values + result);
        bool isVariable = left.IsVariable || right.IsVariable;
        if (isVariable)
        {
            tape.Record<MatrixMultiplication>(result, length, left, right, memo);
        }

        return new(new RealVector(tape.IdOf(result), length, isVariable), a.Rows, b.Columns);
    }

    public static void Adjoints(Tape tape, in Step step) => Spread(tape, step, tape.Adjoints, tape.Values, tape.Adjoints);

    public static void Tangents(Tape tape, in Step step)
    {
        Shape shape = *(Shape*)(tape.Values + step.Extra);
        if (step.A.IsVariable)
        {
            AddProduct(shape, tape.Tangents + step.A.Slot, tape.Values + step.B.Slot, tape.Tangents + step.Result);
        }

        AddProduct(shape, tape.Values + step.A.Slot, tape.Tangents + step.B.Slot, tape.Tangents + step.Result);
    }

    public static void SecondAdjoints(Tape tape, in Step step)
    {
        Spread(tape, step, tape.SecondAdjoints, tape.Values, tape.SecondAdjoints);
        if (step.A.IsVariable && step.B.IsVariable)
        {
            Spread(tape, step, tape.Adjoints, tape.Tangents, tape.SecondAdjoints);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void AddProduct(Shape shape, double* a, double* b, double* c)
    {
        for (int j = 0; j < shape.Columns; j++, c += shape.Rows)
        {
            for (int k = 0; k < shape.Inner; k++)
            {
                // Not skipped when zero: a NaN in the data must show at a start where every parameter is 0.
                Lanes.AddMultiple(*b++, a + (k * shape.Rows), c, shape.Rows);
            }
        }
    }

    /// <summary>Adds W·Bᵀ to A and Aᵀ·W to B, with W at C's place in one plane, the factors in a second and the sums in a third.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Spread(Tape tape, in Step step, double* weights, double* from, double* to)
    {
        (int rows, int inner, int columns) = *(Shape*)(tape.Values + step.Extra);
        double* weight = weights + step.Result;
        for (int j = 0, b = step.B.Slot; j < columns; j++, weight += rows)
        {
            for (int k = 0, a = step.A.Slot; k < inner; k++, a += rows, b++)
            {
                if (step.A.IsVariable)
                {
                    Lanes.AddMultiple(from[b], weight, to + a, rows);
                }

                if (step.B.IsVariable)
                {
                    to[b] += DotProduct.Total(from + a, weight, rows);
                }
            }
        }
    }

    private readonly record struct Shape(int Rows, int Inner, int Columns);
}
