namespace SteinPi.IO.Internals;

/// <summary>Picks rows out of files that hold the same draws on another scale, without keeping the rest.</summary>
internal static class MatchingRows
{
    public static NumericTable Read(
        IReadOnlyList<string> paths, DrawsInfo draws, IReadOnlyList<long> indices, ReadOptions options, CancellationToken cancellationToken)
    {
        if (indices.Any(index => index < 0 || index >= draws.Count))
        {
            throw new ArgumentOutOfRangeException(nameof(indices), $"Each index must be below the number of draws, {draws.Count}.");
        }

        using var reader = new DrawsReader(paths, AllColumns(options), requireFinite: false);
        if (reader.Info.Space == ParameterSpace.Unconstrained)
        {
            throw Problem.In(Paths.Display(paths[0]), $"it holds unconstrained values", "Give the run's output files");
        }

        int width = reader.Info.Dimension;
        Limits.CheckFitsInMemory(paths[0], indices.Count, width);
        double[] picked = new double[indices.Count * width];
        double[] batch = new double[Math.Max(1, Table.BlockValues / width) * width];
        double[] unusedScores = reader.Info.HasScores ? new double[batch.Length] : [];
        var wanted = new Queue<int>(Enumerable.Range(0, indices.Count).OrderBy(i => indices[i]));
        for (long first = 0; reader.Read(batch, unusedScores, default, cancellationToken) is > 0 and int rows; first += rows)
        {
            while (wanted.TryPeek(out int i) && indices[i] < first + rows)
            {
                Array.Copy(batch, (indices[i] - first) * width, picked, (long)wanted.Dequeue() * width, width);
            }
        }

        CheckAgreement(reader.Info.Ledger, draws.Ledger);
        return new NumericTable(reader.Info.Names, picked);
    }

    private static ReadOptions AllColumns(ReadOptions options) => options with
    {
        PrefersConstrained = true,
        ScoreFiles = [],
        RequireScores = false,
        RequireLogDensities = false,
        LogDensityFiles = [],
        LogDensityColumn = null,
        Columns = [],
        ModelParameters = [],
    };

    private static void CheckAgreement(Ledger matching, Ledger draws)
    {
        const string Remedy = "Give the output files of the same run, in the order of the draws";
        if (matching.Count != draws.Count)
        {
            string others = matching.Files.Count > 1 ? ", with the files after it," : "";
            throw Problem.In(matching.Files[0].Name, $"it{others} has {matching.Count:N0} draws, not {draws.Count:N0}", Remedy);
        }

        foreach ((Ledger.FileEntry file, Ledger.FileEntry original) in matching.Files.Zip(draws.Files))
        {
            if (file.Layout.Run.Identity is string chain && original.Layout.Run.Identity is string expected && chain != expected)
            {
                throw Problem.In(
                    file.Name, $"it is the chain {Problem.Quote(chain)}, but {original.Name} is {Problem.Quote(expected)}", Remedy);
            }

            if (matching.Files.Count == draws.Files.Count && file.FirstIndex != original.FirstIndex)
            {
                throw Problem.In(
                    file.Name, $"{file.FirstIndex:N0} draws come before it, but {original.FirstIndex:N0} before {original.Name}", Remedy);
            }
        }
    }
}
