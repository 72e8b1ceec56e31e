namespace SteinPi.Targets;

// A variable's values are stored in one of three orders: as named, with the first subscript fastest (a matrix); with the last fastest (an
// array of scalars or vectors); or as an array of matrices. With a model, moving one coordinate and constraining shows which elements it
// belongs to. With an output file or with draws, each order is scored by how often a value and its supposed partner move the same way
// from row to row, which no monotone transform changes.

/// <summary>
/// Finds the right names of a Stan model's unconstrained coordinates. Stan names them with the first subscript fastest, but stores
/// an array with its last subscript fastest. Moving one coordinate and constraining shows which element it is.
/// </summary>
internal static class StanOrder
{
    private const int MostProbes = 8;

    /// <param name="written">Stan's names for the coordinates.</param>
    /// <param name="parameters">The names of the constrained parameters.</param>
    /// <param name="constrain">Constrains a point, or gives null.</param>
    public static string[] RightNames(string[] written, string[] parameters, Func<double[], double[]?> constrain)
    {
        List<StanVariable> arrays = StanVariable.Find(written).FindAll(variable => variable.Shape.Count(extent => extent > 1) > 1);

        // Not the origin, at which a unit vector has no direction.
        double[] point = [.. written.Select((_, i) => 0.1 + (0.05 * Math.Sin(i)))];
        if (arrays.Count == 0 || constrain(point) is not double[] before)
        {
            return written;
        }

        string[] right = [.. written];
        foreach (StanVariable variable in arrays)
        {
            List<int[]> orders = variable.StorageOrders();
            for (int position = 0, probes = 0; position < variable.Length && probes < MostProbes && orders.Count > 1; position++)
            {
                if (orders.Exists(order => order[position] != orders[0][position]))
                {
                    string[] moved = Moved(variable.Start + position, point, before, parameters, constrain);
                    List<int[]> fit = orders.FindAll(order => Explains(written[variable.Start + order[position]], moved));
                    orders = fit.Count > 0 ? fit : orders;
                    probes++;
                }
            }

            for (int position = 0; position < variable.Length; position++)
            {
                right[variable.Start + position] = written[variable.Start + orders[0][position]];
            }
        }

        return right;
    }

    private static string[] Moved(int coordinate, double[] point, double[] before, string[] names, Func<double[], double[]?> constrain)
    {
        double[] shifted = [.. point];
        shifted[coordinate] += 0.25;
        double[] after = constrain(shifted) ?? before;
        return [.. names.Where((_, i) => after[i] != before[i])];
    }

    /// <summary>A coordinate of a simplex or the like moves several elements, but all share its subscripts before the last.</summary>
    private static bool Explains(string name, string[] moved) =>
        Array.Exists(moved, other => other.AsSpan().StartsWith(name.AsSpan(0, name.LastIndexOf('.') + 1)));
}
