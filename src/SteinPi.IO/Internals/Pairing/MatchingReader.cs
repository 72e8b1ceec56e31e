using SteinPi.Warnings;

namespace SteinPi.IO.Internals;

/// <summary>Reads, once and in order, files that hold the same draws on another scale. Every quantity is given, finite or not.</summary>
internal sealed class MatchingReader : IDisposable
{
    private const string Remedy = "Give the output files of the same run, in the order of the draws";

    private readonly DrawsReader _reader;
    private readonly DrawsInfo _draws;
    private readonly double[] _batch;
    private readonly double[] _unusedScores;
    private long _first;
    private int _rows;

    /// <param name="paths">The matching files.</param>
    /// <param name="draws">The draws, which must be read at least as far as each row that is asked for.</param>
    /// <param name="options">Those with which the draws are read.</param>
    public MatchingReader(IReadOnlyList<string> paths, DrawsInfo draws, ReadOptions options)
    {
        Ledger.FileEntry original = draws.Ledger.Files[0];
        (_reader, _draws) = (new(paths, AllColumns(options) with { FirstAxis = original.Grid?.FirstAxis }), draws);
        _batch = new double[Math.Max(1, Table.BlockValues / Names.Count) * Names.Count];
        _unusedScores = _reader.Info.HasScores ? new double[_batch.Length] : [];
        if (_reader.Info.Space == ParameterSpace.Unconstrained)
        {
            Dispose();
            throw Problem.In(Paths.Display(paths[0]), $"it holds unconstrained values", "Give the run's output files");
        }
    }

    public IReadOnlyList<string> Names => _reader.Info.Names;

    /// <summary>The rows for some draws, by <see cref="DrawOrigin.Index"/>. None may come before the last of an earlier call.</summary>
    public NumericTable Read(IReadOnlyList<long> rows, CancellationToken cancellationToken = default)
    {
        int width = Names.Count;
        Limits.CheckFitsInMemory(_reader.Info.Ledger.Files[0].Name, rows.Count, width);
        double[] picked = new double[rows.Count * width];
        foreach (int i in Enumerable.Range(0, rows.Count).OrderBy(i => rows[i]))
        {
            while (rows[i] >= _first + _rows)
            {
                if (!Advance(cancellationToken))
                {
                    throw Unequal();
                }
            }

            Array.Copy(_batch, (rows[i] - _first) * width, picked, (long)i * width, width);
        }

        return new(Names, picked);
    }

    /// <summary>Reads the rest, once the draws have ended, and checks that the files belong together.</summary>
    public void Finish(CancellationToken cancellationToken = default)
    {
        while (Advance(cancellationToken))
        {
        }

        (Ledger matching, Ledger draws) = (_reader.Info.Ledger, _draws.Ledger);
        if (matching.Rows != draws.Rows)
        {
            throw Unequal();
        }

        foreach ((Ledger.FileEntry file, Ledger.FileEntry original) in matching.Files.Count == draws.Files.Count
            ? matching.Files.Zip(draws.Files)
            : matching.Files.Zip(draws.Files).Take(1))
        {
            CheckHeadings(file, original, matching.Files.Count == draws.Files.Count);
        }

        CheckContent(matching, draws);
    }

    public void Dispose() => _reader.Dispose();

    private static ReadOptions AllColumns(ReadOptions options) => options with
    {
        WantsAllQuantities = true,
        RequiresFinite = false,
        CountsRepeats = false,
        ScoreFiles = [],
        RequireScores = false,
        RequireLogDensities = false,
        LogDensityFiles = [],
        LogDensityColumn = null,
        Columns = [],
        ModelParameters = [],
        ModelCoordinates = [],
    };

    private static void CheckHeadings(Ledger.FileEntry file, Ledger.FileEntry original, bool areAsMany)
    {
        if (file.Layout.Run.Identity is string chain && original.Layout.Run.Identity is string expected && chain != expected)
        {
            throw Problem.In(
                file.Name, $"it is the chain {Problem.Quote(chain)}, but {original.Name} is {Problem.Quote(expected)}", Remedy);
        }

        if (areAsMany && file.FirstRow != original.FirstRow)
        {
            throw Problem.In(
                file.Name, $"{file.FirstRow:N0} draws come before it, but {original.FirstRow:N0} before {original.Name}", Remedy);
        }

        Grid.CheckSame(areAsMany ? original.Grid : null, original.Name, file.Grid, file.Name);
    }

    /// <summary>Chains that ran in one process share an id and a seed, so only their values can tell them apart.</summary>
    private static void CheckContent(Ledger matching, Ledger draws)
    {
        Dictionary<long, Landmark> theirs = matching.Landmarks.ToDictionary(mark => mark.Draw);
        IEnumerable<(Landmark, Landmark)[]> chains =
            from mark in draws.Landmarks
            let origin = draws.Locate(mark.Draw)
            where theirs.ContainsKey(origin.Index)
            group (mark, theirs[origin.Index]) by origin.Chain into pairs
            select pairs.ToArray();
        foreach ((Landmark Mine, Landmark Other)[] chain in chains)
        {
            if (Array.Find(chain, pair => Landmark.Differ(pair.Mine.LogDensity, pair.Other.LogDensity)) is ({ } mine, { } other))
            {
                throw Problem.In(
                    matching.Describe(other.Draw),
                    $"its lp__ is {other.LogDensity}, but that of {draws.Describe(mine.Draw)} is {mine.LogDensity}",
                    Remedy);
            }

            if (double.IsNaN(chain[0].Mine.LogDensity + chain[0].Other.LogDensity) && !MoveTogether(chain))
            {
                draws.Warn(Concern.RowsUnmatched.With([matching.FileOf(chain[0].Other.Draw).Name, draws.FileOf(chain[0].Mine.Draw).Name]));
            }
        }
    }

    /// <summary>Whether some column follows some coordinate, as nearly every transform does, or the rows are too few to say.</summary>
    private static bool MoveTogether((Landmark Mine, Landmark Other)[] chain) =>
        Enumerable.Range(0, chain[0].Mine.Values.Length)
            .SelectMany(j => Enumerable.Range(0, chain[0].Other.Values.Length)
                .Select(k => Concordance.Of(chain.Select(pair => (pair.Mine.Values[j], pair.Other.Values[k])))))
            .ToArray() is var found
        && (found.Max(concordance => concordance.Steps) < Landmark.InChain / 2 || found.Any(concordance => concordance.IsSignificant));

    private bool Advance(CancellationToken cancellationToken)
    {
        _first += _rows;
        return (_rows = _reader.Read(_batch, _unusedScores, default, cancellationToken)) > 0;
    }

    private InvalidDataException Unequal()
    {
        Ledger matching = _reader.Info.Ledger;
        string others = matching.Files.Count > 1 ? ", with the files after it," : "";
        return Problem.In(matching.Files[0].Name, $"it{others} has {matching.Rows:N0} draws, not {_draws.Ledger.Rows:N0}", Remedy);
    }
}
