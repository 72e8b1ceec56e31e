namespace SteinPi.Cli.Input;

/// <summary>Summarises a stream. Chains that follow one another share an accumulator, and those that take turns have one each.</summary>
internal sealed class ChainAccumulators(SummaryOptions options)
{
    private readonly List<SummaryAccumulator> _accumulators = [];
    private readonly Dictionary<int, SummaryAccumulator> _ofChain = [];

    public void Add(Batch batch, Summarand summarand)
    {
        foreach ((int chain, int start, int count) in batch.Runs())
        {
            if (!_ofChain.TryGetValue(chain, out SummaryAccumulator? accumulator))
            {
                if (_accumulators.Count == 0 || batch.Info.Ledger.IsInterleaved)
                {
                    _accumulators.Add(summarand.NewAccumulator(options));
                }

                _ofChain[chain] = accumulator = _accumulators[^1];
                accumulator.EndChain();
            }

            summarand.AddTo(accumulator, start, count);
        }
    }

    /// <summary>Call this once, after the last batch.</summary>
    public Summary Summarize()
    {
        foreach (SummaryAccumulator other in _accumulators.Skip(1))
        {
            _accumulators[0].Merge(other);
        }

        return _accumulators[0].Summarize();
    }
}
