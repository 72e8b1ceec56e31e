using System.Runtime.CompilerServices;
using SteinPi.Numerics;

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
        tape.Perform<MatrixProduct>(factor.IsVariable, result, matrix.Rows, factor, extra: tape.Matrices.Add(matrix));
        return new Reals(tape.IdOf(result), matrix.Rows, factor.IsVariable);
    }

    public static void Show(Observer observer, Tape tape, in Step step)
    {
        DataMatrix matrix = tape.Matrices[step.Extra];
        for (int i = 0; i < matrix.Rows && observer is Tracer tracer && tracer.HasRoomFor((long)(matrix.Rows - i) * matrix.Columns); i++)
        {
            for (int j = 0; j < matrix.Columns; j++)
            {
                tracer.Graph.Include(matrix.PaddedColumns[(j * Simd.Pad(matrix.Rows)) + i], tracer[tape.Read(step.A, j)]);
            }

            tracer.Bind(step.Result + i, tracer.Graph.Total());
        }
    }

    public static void Values<V>(Tape tape, in Step step)
        where V : struct, ISimd<V, double> =>
        Multiply<V>(tape.Matrices[step.Extra], tape.Values + step.A.Slot, tape.Values + step.Result);

    public static void Adjoints<V>(Tape tape, in Step step)
        where V : struct, ISimd<V, double> =>
        AddTransposed<V>(tape.Matrices[step.Extra], tape.Adjoints + step.Result, tape.Adjoints + step.A.Slot);

    public static void Tangents<V>(Tape tape, in Step step)
        where V : struct, ISimd<V, double> =>
        Multiply<V>(tape.Matrices[step.Extra], tape.Tangents + step.A.Slot, tape.Tangents + step.Result);

    public static void SecondAdjoints<V>(Tape tape, in Step step)
        where V : struct, ISimd<V, double> =>
        AddTransposed<V>(tape.Matrices[step.Extra], tape.SecondAdjoints + step.Result, tape.SecondAdjoints + step.A.Slot);

    /// <summary>y = M·x, four hardware vectors of rows at a time.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Multiply<V>(DataMatrix matrix, double* x, double* y)
        where V : struct, ISimd<V, double>
    {
        nint height = Simd.Pad(matrix.Rows), columns = matrix.Columns, width = V.Count, i = 0;
        fixed (double* entries = matrix.PaddedColumns)
        {
            for (; i + (4 * width) <= height; i += 4 * width)
            {
                V y0 = default, y1 = default, y2 = default, y3 = default;
                double* column = entries + i;
                for (nint j = 0; j < columns; j++, column += height)
                {
                    V factor = x[j];
                    y0 = V.MultiplyAdd(V.Load(column), factor, y0);
                    y1 = V.MultiplyAdd(V.Load(column + width), factor, y1);
                    y2 = V.MultiplyAdd(V.Load(column + (2 * width)), factor, y2);
                    y3 = V.MultiplyAdd(V.Load(column + (3 * width)), factor, y3);
                }

                V.Store(y0, y + i);
                V.Store(y1, y + i + width);
                V.Store(y2, y + i + (2 * width));
                V.Store(y3, y + i + (3 * width));
            }

            for (; i < height; i += width)
            {
                V sum = default;
                for (nint j = 0; j < columns; j++)
                {
                    sum = V.MultiplyAdd(V.Load(entries + (j * height) + i), x[j], sum);
                }

                V.Store(sum, y + i);
            }
        }
    }

    /// <summary>x += Mᵀ·y, four columns at a time. The last group repeats a column and discards the repeats.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void AddTransposed<V>(DataMatrix matrix, double* y, double* x)
        where V : struct, ISimd<V, double>
    {
        nint height = Simd.Pad(matrix.Rows), last = matrix.Columns - 1;
        fixed (double* entries = matrix.PaddedColumns)
        {
            for (nint j = 0; j <= last; j += 4)
            {
                nint j1 = Math.Min(j + 1, last), j2 = Math.Min(j + 2, last), j3 = Math.Min(j + 3, last);
                double* c0 = entries + (j * height), c1 = entries + (j1 * height);
                double* c2 = entries + (j2 * height), c3 = entries + (j3 * height);
                V s0 = default, s1 = default, s2 = default, s3 = default;
                for (nint i = 0; i < height; i += V.Count)
                {
                    V factor = V.Load(y + i);
                    s0 = V.MultiplyAdd(V.Load(c0 + i), factor, s0);
                    s1 = V.MultiplyAdd(V.Load(c1 + i), factor, s1);
                    s2 = V.MultiplyAdd(V.Load(c2 + i), factor, s2);
                    s3 = V.MultiplyAdd(V.Load(c3 + i), factor, s3);
                }

                (x[j], x[j1], x[j2], x[j3]) = (
                    x[j] + Runs.Mend(V.Sum(s0), c0, y, matrix.Rows), x[j1] + Runs.Mend(V.Sum(s1), c1, y, matrix.Rows),
                    x[j2] + Runs.Mend(V.Sum(s2), c2, y, matrix.Rows), x[j3] + Runs.Mend(V.Sum(s3), c3, y, matrix.Rows));
            }
        }
    }
}
