using System.Runtime.CompilerServices;
using SteinPi.Numerics;

namespace SteinPi.AutoDiff;

/// <summary>The elements of a vector at given indices.</summary>
internal readonly unsafe struct Gather : IOperation
{
    public static RealVector Apply(in RealVector vector, ReadOnlySpan<int> indices)
    {
        int bad = indices.IndexOfAnyExceptInRange(0, Math.Max(vector.Length - 1, 0));
        if (bad >= 0 || (vector.Length == 0 && !indices.IsEmpty))
        {
            bad = Math.Max(bad, 0);
            throw new ArgumentOutOfRangeException(
                nameof(indices), $"indices[{bad}] is {indices[bad]}, but the vector has {vector.Length} elements, counted from 0.");
        }

        Tape tape = Tape.Current;
        indices.CopyTo(Reserve(tape, indices.Length, out int kept));
        return Take(tape, vector, kept, indices.Length);
    }

    /// <summary>The elements at first + i·inner.Stride + j·outer.Stride, with i running faster. All must exist.</summary>
    public static RealVector Grid(in RealVector vector, int first, (int Count, int Stride) inner, (int Count, int Stride) outer)
    {
        Tape tape = Tape.Current;
        Span<int> indices = Reserve(tape, inner.Count * outer.Count, out int kept);
        for (int j = 0; j < outer.Count; j++)
        {
            for (int i = 0; i < inner.Count; i++)
            {
                indices[(j * inner.Count) + i] = first + (i * inner.Stride) + (j * outer.Stride);
            }
        }

        return Take(tape, vector, kept, indices.Length);
    }

    /// <summary>For each label, the element in the column that it names: of the table's only row, or else of the label's own.</summary>
    /// <returns>False if a label names no column, and then its position.</returns>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static bool TryCategories(in RealMatrix table, RealVector labels, out RealVector chosen, out int position)
    {
        Tape tape = Tape.Current;
        Operand place = labels.Place(tape);
        if (place.IsVariable)
        {
            tape.Observer?.Escape("takes a category from a parameter");
        }

        int first = place.Slot, rowStep = table.Rows == 1 ? 0 : 1;
        Span<int> indices = Reserve(tape, labels.Length, out int kept);
        for (position = 0; position < indices.Length; position++)
        {
            double label = tape.Values[first + position];
            int column = double.ConvertToIntegerNative<int>(label);
            if (column != label || (uint)column >= (uint)table.Columns)
            {
                chosen = default;
                return false;
            }

            indices[position] = (column * table.Rows) + (position * rowStep);
        }

        chosen = Take(tape, table.Elements, kept, indices.Length);
        return true;
    }

    public static void Show(Observer observer, Tape tape, in Step step)
    {
        for (int i = 0; i < step.Length; i++)
        {
            observer.Copy(step.Result + i, tape.Read(step.A, ((int*)(tape.Values + step.Extra))[i]));
        }
    }

    public static void Values<V>(Tape tape, in Step step)
        where V : struct, ISimd<V, double> =>
        Pick(tape.Values + step.A.Slot, (int*)(tape.Values + step.Extra), tape.Values + step.Result, step.Length);

    public static void Adjoints<V>(Tape tape, in Step step)
        where V : struct, ISimd<V, double> => Scatter(tape.Adjoints, (int*)(tape.Values + step.Extra), step);

    public static void Tangents<V>(Tape tape, in Step step)
        where V : struct, ISimd<V, double> =>
        Pick(tape.Tangents + step.A.Slot, (int*)(tape.Values + step.Extra), tape.Tangents + step.Result, step.Length);

    public static void SecondAdjoints<V>(Tape tape, in Step step)
        where V : struct, ISimd<V, double> => Scatter(tape.SecondAdjoints, (int*)(tape.Values + step.Extra), step);

    /// <summary>Room on the tape for the indices. Fill it before the tape grows again.</summary>
    private static Span<int> Reserve(Tape tape, int length, out int kept)
    {
        kept = tape.Allocate((length + 1) / 2);
        return new(tape.Values + kept, length);
    }

    private static RealVector Take(Tape tape, in RealVector vector, int kept, int length)
    {
        Operand source = vector.Place(tape);
        int result = tape.Allocate(length);
        tape.Perform<Gather>(source.IsVariable, result, length, source, extra: kept);

        return new RealVector(tape.IdOf(result), length, source.IsVariable);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Pick(double* source, int* indices, double* result, int length)
    {
        for (int i = 0; i < length; i++)
        {
            result[i] = source[indices[i]];
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Scatter(double* plane, int* indices, in Step step)
    {
        double* source = plane + step.A.Slot, result = plane + step.Result;
        for (int i = 0; i < step.Length; i++)
        {
            source[indices[i]] += result[i];
        }
    }
}
