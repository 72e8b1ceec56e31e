using System.Globalization;

namespace SteinPi.Targets;

/// <summary>A run of Stan's names, such as <c>b.1.1, b.2.1, b.1.2, b.2.2</c>, in which the first subscript varies fastest.</summary>
/// <param name="Name">The variable's own name.</param>
/// <param name="Start">The position of its first element.</param>
/// <param name="Shape">Its extents. A scalar has none.</param>
internal sealed record StanVariable(string Name, int Start, int[] Shape)
{
    public int Length { get; } = Shape.Aggregate(1, (product, extent) => product * extent);

    /// <summary>Groups names into variables. A name that is no part of a whole run counts as a scalar.</summary>
    public static List<StanVariable> Find(IReadOnlyList<string> names)
    {
        List<StanVariable> variables = [];
        for (int start = 0, end; start < names.Count; start = end)
        {
            string stem = names[start].Split('.')[0], prefix = stem + ".";
            for (end = start + 1; end < names.Count && names[end].StartsWith(prefix, StringComparison.Ordinal);)
            {
                end++;
            }

            int[] shape = [.. names[end - 1].Split('.').Skip(1).Select(Subscript)];
            bool isWhole = shape.Aggregate(1.0, (product, extent) => product * extent) == end - start;
            if (isWhole && new StanVariable(stem, start, shape) is var variable && variable.Spells(names))
            {
                variables.Add(variable);
            }
            else
            {
                variables.AddRange(Enumerable.Range(start, end - start).Select(i => new StanVariable(names[i], i, [])));
            }
        }

        return variables;
    }

    /// <summary>The distance between neighbours along an axis, in the order of the names.</summary>
    public int Stride(int axis) => Shape.Take(axis).Aggregate(1, (product, extent) => product * extent);

    /// <summary>
    /// The orders in which Stan may store the unconstrained values: as they are named, which suits a matrix; as an array of matrices;
    /// and as an array of scalars or vectors. Each lists, for every stored value, the element whose name is rightly its own.
    /// </summary>
    public List<int[]> StorageOrders()
    {
        int[] axes = [.. Enumerable.Range(0, Shape.Length)];
        List<int[]> orders = [Order(axes)];
        if (axes is [.. var leading, var rows, var columns])
        {
            foreach (int[] order in (int[][])[Order([rows, columns, .. leading.Reverse()]), Order([.. axes.Reverse()])])
            {
                if (!orders.Exists(other => other.AsSpan().SequenceEqual(order)))
                {
                    orders.Add(order);
                }
            }
        }

        return orders;
    }

    private static int Subscript(string text) =>
        int.TryParse(text, NumberStyles.None, CultureInfo.InvariantCulture, out int subscript) ? subscript : 0;

    private bool Spells(IReadOnlyList<string> names) => Enumerable.Range(0, Length).All(element =>
        names[Start + element] == Name + string.Concat(Shape.Select((extent, axis) => $".{(element / Stride(axis) % extent) + 1}")));

    private int[] Order(int[] fastestFirst)
    {
        int[] order = new int[Length];
        int period = 1;
        foreach (int axis in fastestFirst)
        {
            int stride = Stride(axis);
            for (int position = 0; position < Length; position++)
            {
                order[position] += position / period % Shape[axis] * stride;
            }

            period *= Shape[axis];
        }

        return order;
    }
}
