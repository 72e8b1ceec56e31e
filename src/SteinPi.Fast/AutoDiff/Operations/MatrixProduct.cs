using System.Runtime.CompilerServices;

namespace SteinPi.AutoDiff;

/// <summary>A matrix of data times a vector.</summary>
internal readonly unsafe struct MatrixProduct : IOperation
{
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static Reals Apply(DataMatrix matrix, Reals vector)
    {
        Tape tape = Tape.Current;
        tape.Explanation?.NoteData(matrix);
        Operand factor = vector.Place(tape);
        int result = tape.Allocate(matrix.Rows);
        Multiply(matrix, tape.Values + factor.Slot, tape.Values + result);
        if (factor.IsVariable)
        {
            tape.Record<MatrixProduct>(result, matrix.Rows, factor, extra: tape.Matrices.Add(matrix));
        }

        return new Reals(tape.IdOf(result), matrix.Rows, factor.IsVariable);
    }

    public static void Adjoints(Tape tape, in Step step) =>
        AddTransposed(tape.Matrices[step.Extra], tape.Adjoints + step.Result, tape.Adjoints + step.A.Slot);

    public static void Tangents(Tape tape, in Step step) =>
        Multiply(tape.Matrices[step.Extra], tape.Tangents + step.A.Slot, tape.Tangents + step.Result);

    public static void SecondAdjoints(Tape tape, in Step step) =>
        AddTransposed(tape.Matrices[step.Extra], tape.SecondAdjoints + step.Result, tape.SecondAdjoints + step.A.Slot);

    /// <summary>y = M·x, four hardware vectors of rows at a time.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Multiply(DataMatrix matrix, double* x, double* y)
    {
        nint height = Lanes.Pad(matrix.Rows), columns = matrix.Columns, width = Lanes.Count, i = 0;
        fixed (double* entries = matrix.PaddedColumns)
        {
            for (; i + (4 * width) <= height; i += 4 * width)
            {
                Lanes y0 = default, y1 = default, y2 = default, y3 = default;
                double* column = entries + i;
                for (nint j = 0; j < columns; j++, column += height)
                {
                    Lanes factor = x[j];
                    y0 = Lanes.MultiplyAdd(Lanes.Load(column), factor, y0);
                    y1 = Lanes.MultiplyAdd(Lanes.Load(column + width), factor, y1);
                    y2 = Lanes.MultiplyAdd(Lanes.Load(column + (2 * width)), factor, y2);
                    y3 = Lanes.MultiplyAdd(Lanes.Load(column + (3 * width)), factor, y3);
                }

                y0.Store(y + i);
                y1.Store(y + i + width);
                y2.Store(y + i + (2 * width));
                y3.Store(y + i + (3 * width));
            }

            for (; i < height; i += width)
            {
                Lanes sum = default;
                for (nint j = 0; j < columns; j++)
                {
                    sum = Lanes.MultiplyAdd(Lanes.Load(entries + (j * height) + i), x[j], sum);
                }

                sum.Store(y + i);
            }
        }
    }

    /// <summary>x += Mᵀ·y, four columns at a time. The last group repeats a column and discards the repeats.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void AddTransposed(DataMatrix matrix, double* y, double* x)
    {
        nint height = Lanes.Pad(matrix.Rows), last = matrix.Columns - 1;
        fixed (double* entries = matrix.PaddedColumns)
        {
            for (nint j = 0; j <= last; j += 4)
            {
                nint j1 = Math.Min(j + 1, last), j2 = Math.Min(j + 2, last), j3 = Math.Min(j + 3, last);
                double* c0 = entries + (j * height), c1 = entries + (j1 * height);
                double* c2 = entries + (j2 * height), c3 = entries + (j3 * height);
                Lanes s0 = default, s1 = default, s2 = default, s3 = default;
                for (nint i = 0; i < height; i += Lanes.Count)
                {
                    Lanes factor = Lanes.Load(y + i);
                    s0 = Lanes.MultiplyAdd(Lanes.Load(c0 + i), factor, s0);
                    s1 = Lanes.MultiplyAdd(Lanes.Load(c1 + i), factor, s1);
                    s2 = Lanes.MultiplyAdd(Lanes.Load(c2 + i), factor, s2);
                    s3 = Lanes.MultiplyAdd(Lanes.Load(c3 + i), factor, s3);
                }

                (x[j], x[j1], x[j2], x[j3]) = (x[j] + s0.Sum(), x[j1] + s1.Sum(), x[j2] + s2.Sum(), x[j3] + s3.Sum());
            }
        }
    }
}
