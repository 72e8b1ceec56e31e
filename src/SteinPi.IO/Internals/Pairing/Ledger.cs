using System.Runtime.CompilerServices;

namespace SteinPi.IO.Internals;

/// <summary>Assigns rows to chains, drops those to skip, and keeps account of where each draw came from.</summary>
internal sealed class Ledger(long skip)
{
    private readonly Sequence _chains = new();
    private readonly Sequence _rows = new();
    private readonly Sequence _places = new();
    private readonly Dictionary<long, Chain> _chainsByLabel = [];
    private Chain? _chain;
    private long _label;
    private long _skipped;

    public long Count { get; private set; }

    public List<FileEntry> Files { get; } = [];

    public List<Chain> Chains { get; } = [];

    public List<string> IgnoredColumns { get; } = [];

    public List<string> Warnings { get; } = [];

    /// <summary>Where the scores came from, for the summary; null without any.</summary>
    public string? ScoresFrom { get; set; }

    public long[] ChainLengths => [.. Chains.Select(chain => chain.Used)];

    public void Warn(string warning)
    {
        if (!Warnings.Contains(warning))
        {
            Warnings.Add(warning);
        }
    }

    public void BeginFile(string path, Table table)
    {
        Files.Add(new FileEntry(path, table.Source.Path, table.Source.PlaceUnit, table.Source.TitleLines, table.Layout, Count));
        _chainsByLabel.Clear();
        _chain = null;
    }

    /// <summary>Counts a row of the current file, and says whether it is to be used.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public bool Admit(long chainLabel, long place)
    {
        Chain chain = _chain is not null && chainLabel == _label ? _chain : SwitchChain(chainLabel);
        long row = chain.Seen++;
        if (row < skip)
        {
            _skipped++;
            return false;
        }

        _chains.Add(chain.Number);
        _rows.Add(chain.Warmup + row);
        _places.Add(place);
        chain.Used++;
        Count++;
        return true;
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
            Warn($"--skip {skip} drops the whole of {Problem.Count(emptied, "chain")}.");
        }
    }

    public DrawOrigin Locate(long index) => new(index, (int)_chains[index], _rows[index]);

    public bool IsInLaterHalf(long index)
    {
        Chain chain = Chains[(int)_chains[index]];
        return _rows[index] - chain.Warmup >= chain.Seen - ((chain.Used + 1) / 2);
    }

    public string Describe(long index)
    {
        long place = _places[index];
        FileEntry file = Files.Last(file => file.FirstIndex <= index);
        return $"{file.Name}, {file.PlaceUnit} {place}";
    }

    public string Summarize(int dimension)
    {
        string files = Files.Count == 1 ? Files[0].Name : Problem.Count(Files.Count, "file");
        string chains = Chains.Count > 1 ? $" in {Problem.Count(Chains.Count, "chain")}" : "";
        string read = $"Read {Problem.Count(Count, "draw")} of {Problem.Count(dimension, "parameter")}{chains} from {files}";
        List<string> dropped = ListDropped();
        return $"{read} ({Files[0].Layout.Format}){(ScoresFrom is null ? "" : $", with {ScoresFrom}")}; "
            + $"dropped {(dropped.Count == 0 ? "nothing" : string.Join(", ", dropped))}.";
    }

    private List<string> ListDropped()
    {
        List<string> dropped = [];
        long warmup = 0, titles = 0;
        foreach (FileEntry file in Files)
        {
            warmup += file.Layout.LeadingRows;
            titles += file.TitleLines;
        }

        Add(warmup, Files[0].Layout.Run.IsVariational ? "leading mean row" : "warm-up row");
        Add(_skipped, "skipped row");
        Add(titles, "title line");
        Add(IgnoredColumns.Count, "column", IgnoredColumns.Count > 0 ? $" ({Problem.List(IgnoredColumns, longest: 3)})" : "");
        return dropped;

        void Add(long count, string noun, string detail = "")
        {
            if (count > 0)
            {
                dropped.Add(Problem.Count(count, noun) + detail);
            }
        }
    }

    private Chain SwitchChain(long label)
    {
        if (!_chainsByLabel.TryGetValue(label, out _chain))
        {
            _chainsByLabel[label] = _chain = new Chain(Chains.Count, Files[^1].Layout.LeadingRows);
            Chains.Add(_chain);
        }

        _label = label;
        return _chain;
    }

    internal sealed record FileEntry(string Path, string Name, string PlaceUnit, int TitleLines, Layout Layout, long FirstIndex);

    internal sealed class Chain(int number, long warmup)
    {
        public int Number => number;

        public long Warmup => warmup;

        public long Seen { get; set; }

        public long Used { get; set; }
    }
}
