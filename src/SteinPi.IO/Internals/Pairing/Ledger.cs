using System.Runtime.CompilerServices;
using SteinPi.Warnings;

namespace SteinPi.IO.Internals;

/// <summary>Assigns rows to chains, drops those to skip, and keeps account of where each draw came from.</summary>
/// <remarks>A row is one draw, unless a column counts its repeats.</remarks>
internal sealed class Ledger(long skip)
{
    private readonly Sequence _chains = new();
    private readonly Sequence _iterations = new();
    private readonly Sequence _places = new();
    private readonly Sequence _rows = new();
    private readonly Sequence _rowsWithSkipped = new();
    private readonly Dictionary<long, Chain> _chainsByLabel = [];
    private Chain? _chain;
    private long _label;

    /// <summary>The number of draws.</summary>
    public long Count { get; private set; }

    /// <summary>The number of rows used.</summary>
    public long Rows { get; private set; }

    /// <summary>The number of rows that were skipped.</summary>
    public long Skipped { get; private set; }

    /// <summary>Whether some chain's draws are not all together.</summary>
    public bool IsInterleaved { get; private set; }

    public long Divergences { get; set; }

    /// <summary>The draws at which the sampler's tree was as deep as it may be.</summary>
    public long DeepestTrees { get; set; }

    /// <summary>The logarithms of the draws' weights, as far as the last that has one.</summary>
    public List<double> LogWeights { get; } = [];

    /// <summary>That of the row just admitted.</summary>
    public Chain CurrentChain => _chain!;

    public List<FileEntry> Files { get; } = [];

    public List<Chain> Chains { get; } = [];

    public List<Landmark> Landmarks { get; } = [];

    public List<string> IgnoredColumns { get; } = [];

    /// <summary>The other columns that were not used, which are a sampler's own.</summary>
    public List<string> IgnoredStatistics { get; } = [];

    public List<string> IgnoredArrays { get; } = [];

    /// <summary>Where the scores and the like came from, for the summary.</summary>
    public List<string> Sources { get; } = [];

    public List<SteinWarning> Warnings { get; } = [];

    public long[] ChainLengths => [.. Chains.Select(chain => chain.Used)];

    /// <summary>Whether the row just admitted is among the first of its chain.</summary>
    public bool WantsLandmark => _chain!.Seen - skip <= Landmark.InChain && Landmarks.Count < Landmark.MostInAll;

    public void Warn(SteinWarning warning)
    {
        if (!Warnings.Exists(other => other.Message == warning.Message))
        {
            Warnings.Add(warning);
        }
    }

    public void BeginFile(string path, Table table, Grid? grid)
    {
        Files.Add(new(path, table.Source.Path, table.Source.PlaceUnit, table.Source.TitleLines, table.Layout, grid, Count, Rows));
        _chainsByLabel.Clear();
        _chain = null;
    }

    /// <summary>Counts a row of the current file, and says whether it is to be used.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool Admit(long chainLabel)
    {
        Chain chain = _chain is not null && chainLabel == _label ? _chain : SwitchChain(chainLabel);
        if (chain.Seen++ < skip)
        {
            Skipped++;
            return false;
        }

        Rows++;
        return true;
    }

    /// <summary>Counts a draw from the row just admitted.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void AddDraw(long place)
    {
        Chain chain = _chain!;
        _chains.Add(chain.Number);
        _iterations.Add(chain.Warmup + chain.Seen - 1);
        _places.Add(place);
        _rows.Add(Rows - 1);
        if (skip > 0)
        {
            _rowsWithSkipped.Add(Rows + Skipped - 1);
        }

        chain.Used++;
        Count++;
    }

    /// <summary>Weights the next draw. Those before it that have no weight count once.</summary>
    public void AddWeight(double log)
    {
        System.Runtime.InteropServices.CollectionsMarshal.SetCount(LogWeights, (int)Count);
        LogWeights.Add(log);
    }

    public void Close()
    {
        if (Count == 0)
        {
            long longest = Chains.Max(chain => chain.Seen);
            throw Problem.In(Files[0].Name, $"--skip {skip} leaves no draws, since the longest chain has {longest:N0}");
        }

        if (Chains.Count(chain => chain.Used == 0) is > 0 and int emptied)
        {
            Warn(Concern.ChainsSkipped.With([skip, Problem.Count(emptied, "chain")]));
        }

        if (Divergences > 0)
        {
            Warn(Concern.RecordedDivergences.With([Divergences, Rows]));
        }

        if (DeepestTrees > 0)
        {
            Warn(Concern.RecordedDepth.With([DeepestTrees, Rows]));
        }

        if (Chains.FindAll(chain => chain.Energies.Fraction < Energies.Least) is [_, ..] slow)
        {
            Warn(Concern.LowEnergyChange.With(
                [Problem.Count(slow.Count, "chain"), slow.Min(chain => chain.Energies.Fraction), Energies.Least]));
        }
    }

    public DrawOrigin Locate(long index) => new(_rows[index], (int)_chains[index], _iterations[index]);

    /// <summary>The position of a draw's row among all those after the warm-up.</summary>
    public long RowWithSkipped(long index) => (skip > 0 ? _rowsWithSkipped : _rows)[index];

    public bool IsInLaterHalf(long index)
    {
        Chain chain = Chains[(int)_chains[index]];
        return _iterations[index] - chain.Warmup >= chain.Seen - ((chain.Seen - skip + 1) / 2);
    }

    public FileEntry FileOf(long index) => Files.Last(file => file.FirstIndex <= index);

    public string Describe(long index)
    {
        long place = _places[index];
        return $"{FileOf(index).Name}, {FileOf(index).PlaceUnit} {place}";
    }

    private Chain SwitchChain(long label)
    {
        if (_chainsByLabel.TryGetValue(label, out _chain))
        {
            IsInterleaved = true;
        }
        else
        {
            _chainsByLabel[label] = _chain = new Chain(Chains.Count, Files[^1].Layout.LeadingRows);
            Chains.Add(_chain);
        }

        _label = label;
        return _chain;
    }

    internal sealed record FileEntry(
        string Path, string Name, string PlaceUnit, int TitleLines, Layout Layout, Grid? Grid, long FirstIndex, long FirstRow);

    internal sealed class Chain(int number, long warmup)
    {
        public int Number => number;

        public long Warmup => warmup;

        public Energies Energies { get; } = new();

        /// <summary>Its rows so far, skipped or not.</summary>
        public long Seen { get; set; }

        /// <summary>Its draws so far.</summary>
        public long Used { get; set; }
    }
}
