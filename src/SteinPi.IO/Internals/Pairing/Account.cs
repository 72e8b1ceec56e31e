namespace SteinPi.IO.Internals;

/// <summary>Words the one line that says what was read and what was left out.</summary>
internal static class Account
{
    private const int MostNames = 12;
    private const int MostSamplersNames = 3;

    public static string Of(Ledger ledger, int dimension)
    {
        Ledger.FileEntry first = ledger.Files[0];
        string files = ledger.Files.Count == 1 ? first.Name : Problem.Count(ledger.Files.Count, "file");
        string chains = ledger.Chains.Count > 1 ? $" in {Problem.Count(ledger.Chains.Count, "chain")}" : "";
        string axes = first.Grid?.FirstAxis == ArrayAxis.Step ? ", by step and walker" : "";
        List<string> sources = [.. ledger.Sources.Distinct()], dropped = ListDropped(ledger);
        if (ledger.Count > ledger.Rows)
        {
            sources.Add($"{Problem.Count(ledger.Rows, "row")} repeated by their weights");
        }

        return $"Read {Problem.Count(ledger.Count, "draw")} of {Problem.Count(dimension, "parameter")}{chains} from {files} "
            + $"({first.Layout.Format}{axes}){(sources.Count == 0 ? "" : $", with {string.Join(" and ", sources)}")}; "
            + $"dropped {(dropped.Count == 0 ? "nothing" : string.Join(", ", dropped))}.";
    }

    private static List<string> ListDropped(Ledger ledger)
    {
        List<string> dropped = [];
        long warmup = 0, titles = 0;
        foreach (Ledger.FileEntry file in ledger.Files)
        {
            warmup += file.Layout.LeadingRows;
            titles += file.TitleLines;
        }

        Add(warmup, ledger.Files[0].Layout.Run.IsVariational ? "leading mean row" : "warm-up row");
        Add(ledger.Skipped, "skipped row");
        Add(titles, "title line");
        Add(ledger.IgnoredColumns.Count + ledger.IgnoredStatistics.Count, "column", Name(ledger.IgnoredColumns, ledger.IgnoredStatistics));
        Add(ledger.IgnoredArrays.Count, "array", Name(ledger.IgnoredArrays, []));
        return dropped;

        void Add(long count, string noun, string? names = null)
        {
            if (count > 0)
            {
                dropped.Add(Problem.Count(count, noun) + (names is null ? "" : $" ({names})"));
            }
        }
    }

    /// <summary>The user's own names come first, and many elements of an array are named once.</summary>
    private static string Name(List<string> own, List<string> samplers)
    {
        own = own.Count > MostNames ? [.. own.Select(ColumnNames.Stem).Distinct()] : own;
        return Problem.List([.. own, .. samplers], Math.Clamp(own.Count, MostSamplersNames, MostNames));
    }
}
