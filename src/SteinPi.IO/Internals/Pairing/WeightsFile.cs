namespace SteinPi.IO.Internals;

/// <summary>Reads a weight for each draw, from a bare column or from a table such as our own output.</summary>
internal static class WeightsFile
{
    public static double[] Read(string path, DrawsInfo draws, ReadOptions options)
    {
        using var table = Table.Open(path, Role.Weights, options);
        string[] names = table.Source.Names ?? [];
        if (draws.Ledger.Files is [var file])
        {
            Grid.CheckSame(file.Grid, file.Name, table.Source.Grid, table.Source.Path);
        }

        (int column, bool isLog) = FindWeights(table, names);

        // When the weights lie beside the draws themselves, .draw tells of some earlier file.
        bool isOwnFile = draws.Ledger.Files.Exists(other => Paths.AreSameFile(other.Path, path));
        int drawColumn = isOwnFile ? -1 : Array.IndexOf(names, ColumnNames.Draw);
        table.Select(drawColumn < 0 ? [column] : [column, drawColumn]);
        ReadOnlySpan<double> cells = table.ReadToEnd(row => CheckRow(table, row, isLog, draws.Ledger.Rows)).Span;
        Ledger ledger = draws.Ledger;
        double[] weights = Share(drawColumn < 0 ? InOrder(table, cells, isLog, ledger) : ByIndex(cells, isLog, (int)ledger.Rows), ledger);

        if (table.Source.TitleLines > 0)
        {
            ledger.Warn(Warnings.Concern.TitleDropped.With([table.Source.Path, Problem.Count(table.Source.TitleLines, "line")]));
        }

        double total = weights.Sum();
        return total > 0 && double.IsFinite(total)
            ? Array.ConvertAll(weights, weight => weight / total)
            : throw Problem.In(table.Source.Path, $"the weights must have a positive, finite sum");
    }

    private static (int Column, bool IsLog) FindWeights(Table table, string[] names)
    {
        foreach (string name in (string[])[ColumnNames.LogWeight, ColumnNames.Weight, "log_weight", "weight", "weights", "multiplicity"])
        {
            if (Array.FindIndex(names, other => other.Equals(name, StringComparison.OrdinalIgnoreCase)) is >= 0 and int column)
            {
                return (column, name.Contains("log", StringComparison.Ordinal));
            }
        }

        return table.Layout.Parameters is [int only]
            ? (only, false)
            : throw Problem.In(table.Source.Path, $"give the weights as one column, or name their column .weight or .log_weight");
    }

    private static void CheckRow(Table table, int row, bool isLog, long draws)
    {
        ReadOnlySpan<double> cells = table.Row(row);
        if (!(cells[0] < double.PositiveInfinity && (isLog || cells[0] >= 0)))
        {
            throw Problem.In(table.Describe(row, 0), $"a weight must be finite and not negative, but the cell holds {cells[0]}");
        }

        if (cells is [_, double draw] && !(double.IsInteger(draw) && draw >= 1 && draw <= draws))
        {
            throw Problem.In(
                table.Describe(row, 1),
                $"there is no draw {draw} among the {draws:N0}",
                "Use the files and --skip that gave these weights");
        }
    }

    private static double[] InOrder(Table table, ReadOnlySpan<double> cells, bool isLog, Ledger ledger)
    {
        double[] weights = cells.Length == ledger.Rows ? cells.ToArray()
            : cells.Length == ledger.Rows + ledger.Skipped ? WithoutSkipped(cells, ledger)
            : throw Problem.In(
                table.Source.Path,
                $"it has {Problem.Count(cells.Length, "weight")} for {Problem.Count(ledger.Rows, "draw")}{Heading(table.Source)}",
                "Give one for each");
        return isLog ? Exponentiate(weights) : weights;
    }

    private static string Heading(RowSource source) =>
        (source.TitleLines > 0 ? $", after {Problem.Count(source.TitleLines, "line")} at the top taken for a title" : "")
        + (source.Names is [string name] ? $", with {Problem.Quote(name)} taken for the column's name" : "");

    private static double[] WithoutSkipped(ReadOnlySpan<double> cells, Ledger ledger)
    {
        double[] kept = new double[ledger.Rows];
        for (long draw = 0; draw < ledger.Count; draw++)
        {
            kept[ledger.Locate(draw).Index] = cells[(int)ledger.RowWithSkipped(draw)];
        }

        return kept;
    }

    /// <summary>A row's weight takes the place of its count of repeats, so its draws share it.</summary>
    private static double[] Share(double[] weights, Ledger ledger) => ledger.Count == ledger.Rows ? weights
        : [.. Enumerable.Range(0, (int)ledger.Count).CountBy(draw => ledger.Locate(draw).Index)
            .SelectMany(row => Enumerable.Repeat(weights[row.Key] / row.Value, row.Value))];

    /// <summary>From pairs of a weight and a 1-based draw. A draw that was picked twice gets both weights.</summary>
    private static double[] ByIndex(ReadOnlySpan<double> cells, bool isLog, int draws)
    {
        double[] listed = [.. cells.ToArray().Where((_, i) => i % 2 == 0)];
        listed = isLog ? Exponentiate(listed) : listed;
        double[] weights = new double[draws];
        for (int i = 0; i < listed.Length; i++)
        {
            weights[(int)cells[(2 * i) + 1] - 1] += listed[i];
        }

        return weights;
    }

    public static double[] Exponentiate(double[] logWeights)
    {
        double largest = logWeights.Max();
        return Array.ConvertAll(logWeights, logWeight => Math.Exp(logWeight - largest));
    }
}
