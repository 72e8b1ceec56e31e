namespace SteinPi.Targets;

// BridgeStan does not report a variable's type. Constraining six points shows which sums, lengths, orderings and symmetries always hold
// along its last two axes. Only a draw that Stan refuses is mended, so others keep their bits.

/// <summary>
/// Mends constrained values that rounding to six digits or more has put just outside their constraints, which Stan checks to 10⁻⁸.
/// A model does not declare its constraints to us, so they are found as the relations that hold wherever it is constrained.
/// </summary>
internal sealed class StanRounding
{
    private const int Probes = 6;
    private const double Exact = 1e-10;

    // Six digits are wrong by at most 5·10⁻⁶ of a value. A greater fault is the user's to see.
    private const double Rounding = 2e-5;

    // Well within the last of six digits, and just beyond it.
    private const double Nudge = 2e-7;
    private const double Push = 6e-6;

    private readonly List<(Relation Relation, int[] Elements)> _relations = [];
    private readonly double[][] _probes;
    private readonly double[]? _middle;

    /// <param name="parameters">The names of the constrained parameters.</param>
    /// <param name="dimension">The number of unconstrained coordinates.</param>
    /// <param name="constrain">Constrains a point, or gives null.</param>
    public StanRounding(string[] parameters, int dimension, Func<double[], double[]?> constrain)
    {
        // Opposite points in pairs, so that no free vector keeps an order by chance.
        double[] PointOf(int probe) =>
            [.. Enumerable.Range(1, dimension).Select(i => (probe % 2 == 0 ? 1 : -1) * Math.Sin((double)i * (i + (probe / 2))))];
        _probes = [.. Enumerable.Range(0, Probes).Select(probe => constrain(PointOf(probe))).OfType<double[]>()];
        _middle = constrain(Array.ConvertAll(PointOf(0), x => x / 1000));
        foreach (StanVariable variable in _probes.Length == Probes ? StanVariable.Find(parameters) : [])
        {
            for (int axis = Math.Max(0, variable.Shape.Length - 2); axis < variable.Shape.Length; axis++)
            {
                Learn(Lines(variable, axis), Relation.SumsToOne, Relation.SumsToZero, Relation.HasUnitLength, Relation.Increases);
            }

            if (variable.Shape is [.., > 1 and var rows, var columns] && rows == columns)
            {
                Learn(MirroredPairs(variable), Relation.AreEqual);
            }
        }
    }

    private enum Relation
    {
        SumsToOne,
        SumsToZero,
        HasUnitLength,
        Increases,
        AreEqual,
    }

    /// <summary>Ever bolder repairs: of the relations alone, and then of values that were rounded onto a bound or past it.</summary>
    public IEnumerable<double[]> Repairs(double[] values)
    {
        foreach (double step in (double[])[0, Nudge, Push])
        {
            double[] mended = [.. values.Zip(_middle ?? values, (value, middle) => value + Math.CopySign(
                Math.Min(Math.Abs(middle - value), step * Math.Abs(value)), middle - value))];
            foreach ((Relation relation, int[] elements) in _relations)
            {
                double[] line = Array.ConvertAll(elements, element => mended[element]);
                if (Fault(relation, line) <= Rounding + (2 * step))
                {
                    Restore(relation, line);
                    Array.ForEach([.. elements.Zip(line)], cell => mended[cell.First] = cell.Second);
                }
            }

            yield return mended;
        }
    }

    /// <summary>How far values are from a relation, against their size.</summary>
    private static double Fault(Relation relation, double[] line) => relation switch
    {
        Relation.SumsToOne => Math.Abs(line.Sum() - 1),
        Relation.SumsToZero => Math.Abs(line.Sum()) / line.Sum(Math.Abs),
        Relation.HasUnitLength => Math.Abs(line.Sum(x => x * x) - 1),
        Relation.Increases => line.Zip(line.Skip(1)).All(pair => pair.First <= pair.Second) ? 0 : double.PositiveInfinity,
        _ => line[0] == line[1] ? 0 : Math.Abs((line[0] / line[1]) - 1),
    };

    private static void Restore(Relation relation, double[] line)
    {
        (double sum, double length) = (line.Sum(), Math.Sqrt(line.Sum(x => x * x)));
        for (int i = 0; i < line.Length; i++)
        {
            line[i] = relation switch
            {
                Relation.SumsToOne => line[i] / sum,
                Relation.SumsToZero => line[i] - (sum / line.Length),
                Relation.HasUnitLength => line[i] / length,
                Relation.Increases => i == 0 || line[i] > line[i - 1] ? line[i] : line[i - 1] + (Nudge * Math.Abs(line[i])),
                _ => sum / 2,
            };
        }
    }

    private static IEnumerable<int[]> Lines(StanVariable variable, int axis)
    {
        (int stride, int extent) = (variable.Stride(axis), variable.Shape[axis]);
        return Enumerable.Range(0, extent > 1 ? variable.Length : 0).Where(first => first / stride % extent == 0)
            .Select(first => Enumerable.Range(0, extent).Select(i => variable.Start + first + (i * stride)).ToArray());
    }

    private static IEnumerable<int[]> MirroredPairs(StanVariable variable)
    {
        (int size, int stride) = (variable.Shape[^1], variable.Stride(variable.Shape.Length - 2));
        return from element in Enumerable.Range(0, variable.Length)
               let gap = (element / stride % size) - (element / stride / size)
               where gap > 0
               select new[] { variable.Start + element, variable.Start + element + (gap * stride * (size - 1)) };
    }

    /// <summary>Keeps the first relation that all the lines have at every probe.</summary>
    private void Learn(IEnumerable<int[]> candidates, params Relation[] relations)
    {
        int[][] lines = [.. candidates];
        bool Holds(Relation relation) => lines.All(line =>
            Array.TrueForAll(_probes, probe => Fault(relation, Array.ConvertAll(line, element => probe[element])) <= Exact));
        _relations.AddRange(relations.Where(Holds).Take(1).SelectMany(relation => lines.Select(line => (relation, line))));
    }
}
