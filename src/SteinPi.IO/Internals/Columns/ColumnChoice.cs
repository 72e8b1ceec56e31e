using System.Globalization;

namespace SteinPi.IO.Internals;

/// <summary>Decides which columns of the first file are the coordinates.</summary>
internal static class ColumnChoice
{
    public static int[] Choose(Table points, Table? scores, ReadOptions options)
    {
        if (options.Columns.Count > 0)
        {
            return [.. options.Columns.SelectMany(SplitList).SelectMany(entry => Resolve(points, entry)).Distinct()];
        }

        Layout layout = points.Layout;
        if (options.WantsAllQuantities)
        {
            return layout.Values;
        }

        ParameterSpace space = options.Space ?? layout.Space;
        if (points.Source.Names is string[] names && options.ModelParameters.Count > 0
            && OfModel(points, new NameIndex(names, layout.Parameters), space, options) is int[] wanted)
        {
            return wanted;
        }

        // Nothing but the scores' names can tell parameters from the quantities that are derived from them.
        bool hasDerived = layout.Space == ParameterSpace.Constrained || layout.Roles.HasDerived;
        if (hasDerived && points.Source.Names is not null && scores is not null && ColumnMatch.Covered(points, scores) is [_, ..] covered)
        {
            return covered;
        }

        // A column that looks like no parameter is one after all if the scores or the model have as many.
        int[] Without(int[] columns) =>
            Array.FindAll(columns, column => options.LogDensityColumn is null || points.Source.Names?[column] != options.LogDensityColumn);
        int count = scores?.Layout.Values.Length ?? (options.ModelCoordinates is [_, ..] all ? all : options.ModelParameters).Count;
        int[] usual = Without(layout.Usual), unweighted = Array.FindAll(usual, column => column != layout.Roles.Weight);
        int[][] choices = [usual, Without(layout.Values), Without(layout.Parameters), unweighted];
        return Array.Find(choices, columns => count > 0 && columns.Length == count) ?? usual;
    }

    /// <summary>The columns of a model's parameters in its own order, or null if the file has other names.</summary>
    private static int[]? OfModel(Table points, NameIndex index, ParameterSpace space, ReadOptions options)
    {
        (IReadOnlyList<string> parameters, IReadOnlyList<string> coordinates) = (options.ModelParameters, options.ModelCoordinates);
        int[]? constrained = points.Layout.Space == ParameterSpace.Unconstrained ? null : index.FindAll(parameters);

        // A table with all of a simplex's elements is constrained, whatever it is taken for, and must not lose one in silence.
        if (space != ParameterSpace.Constrained && coordinates.Count > 0 && (constrained?.Length ?? coordinates.Count) == coordinates.Count
            && index.FindAll(coordinates) is int[] unconstrained)
        {
            return unconstrained;
        }

        return constrained is null && points.Layout.Space == ParameterSpace.Constrained
            ? throw Problem.In(
                points.Source.Path,
                $"it has no column for the model's {Problem.List([.. parameters.Where(name => index.Find(name) < 0)])}",
                "Check the model and its data")
            : constrained;
    }

    /// <summary>Splits at the commas that are outside brackets.</summary>
    private static IEnumerable<string> SplitList(string list)
    {
        int depth = 0, start = 0;
        for (int i = 0; i <= list.Length; i++)
        {
            char letter = i < list.Length ? list[i] : ',';
            depth += letter is '[' or '(' ? 1 : letter is ']' or ')' ? -1 : 0;
            if (letter == ',' && (depth <= 0 || i == list.Length))
            {
                yield return list[start..i].Trim();
                start = i + 1;
            }
        }
    }

    private static int[] Resolve(Table points, string entry)
    {
        int[] parameters = points.Layout.Parameters;
        string[] names = points.NamesOf(parameters);
        if (new NameIndex(names, Enumerable.Range(0, names.Length)).Find(entry) is >= 0 and int position)
        {
            return [parameters[position]];
        }

        string stem = ColumnNames.Canonical(entry) + ".";
        int[] elements = [.. parameters.Where((_, i) => ColumnNames.Canonical(names[i]).StartsWith(stem, StringComparison.Ordinal))];
        if (elements.Length > 0)
        {
            return elements;
        }

        // A column that was taken for a label may be asked for by name.
        if (points.Layout.NegatedScores is null && Array.IndexOf(points.Source.Names ?? [], entry) is >= 0 and int column && entry != "")
        {
            return [column];
        }

        string[] ends = entry.Split(['-', ':'], 2);
        return int.TryParse(ends[0], CultureInfo.InvariantCulture, out int first)
            && int.TryParse(ends[^1], CultureInfo.InvariantCulture, out int last)
            && first >= 1 && first <= last && last <= parameters.Length
            ? parameters[(first - 1)..last]
            : throw Problem.In(
                points.Source.Path,
                $"--columns asks for {Problem.Quote(entry)}, but the parameters are {Problem.List(names)}, numbered 1 to {names.Length}");
    }
}
