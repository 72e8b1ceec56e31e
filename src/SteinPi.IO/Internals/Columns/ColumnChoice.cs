using System.Globalization;

namespace SteinPi.IO.Internals;

/// <summary>Decides which columns of the first file are the coordinates.</summary>
internal static class ColumnChoice
{
    public static int[] Choose(Table points, Table? scores, ReadOptions options)
    {
        Layout layout = points.Layout;
        int[] parameters = Array.FindAll(
            layout.Parameters, column => options.LogDensityColumn is null || points.Source.Names?[column] != options.LogDensityColumn);
        if (options.Columns.Count > 0)
        {
            return [.. options.Columns.SelectMany(SplitList).SelectMany(entry => Resolve(points, entry)).Distinct()];
        }

        if (points.Source.Names is not string[] names || layout.Space == ParameterSpace.Unconstrained)
        {
            return parameters;
        }

        if (options.ModelParameters.Count > 0)
        {
            return OfModel(points, new NameIndex(names, layout.Parameters), options.ModelParameters);
        }

        // Nothing but the scores' names can tell parameters from the quantities that Stan derives from them.
        return layout.Space == ParameterSpace.Constrained && scores is not null && ColumnMatch.Covered(points, scores) is [_, ..] covered
            ? covered
            : parameters;
    }

    private static int[] OfModel(Table points, NameIndex index, IReadOnlyList<string> parameters)
    {
        if (index.FindAll(parameters) is int[] columns)
        {
            return columns;
        }

        string[] missing = [.. parameters.Where(name => index.Find(name) < 0)];
        return points.Layout.Space == ParameterSpace.Constrained
            ? throw Problem.In(
                points.Source.Path, $"it has no column for the model's {Problem.List(missing)}", "Check the model and its data")
            : points.Layout.Parameters;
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
