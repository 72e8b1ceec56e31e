using SteinPi.IO;

namespace SteinPi.Cli.Input;

/// <summary>Some or all of a command's draws.</summary>
/// <param name="Info">What is known of the files.</param>
/// <param name="Draws">As the library takes them.</param>
/// <param name="Values">As the files hold them, which differs if they are constrained.</param>
/// <param name="Coordinates">The names of the draws' coordinates, if the files or a model give any.</param>
internal sealed record Batch(DrawsInfo Info, Draws Draws, ReadOnlyMemory<double> Values, IReadOnlyList<string>? Coordinates)
{
    /// <summary>The position of the first of these among all the draws.</summary>
    public long First { get; init; }

    /// <summary>What the user wants to read of each draw, finite or not. Only a source that is made for a summary gives it.</summary>
    public NumericTable? Quantities { get; init; }

    /// <summary>What to call the coordinates in results and warnings, even if nothing names them.</summary>
    public IReadOnlyList<string> CoordinateNames => Coordinates ?? Info.Names;

    /// <summary>The stretches of these draws that belong to one chain. A file may take its chains' draws in turn.</summary>
    public IEnumerable<(int Chain, int Start, int Count)> Runs()
    {
        for (int start = 0, end; start < Draws.Count; start = end)
        {
            int chain = Info.Locate(First + start).Chain;
            for (end = start + 1; end < Draws.Count && Info.Locate(First + end).Chain == chain;)
            {
                end++;
            }

            yield return (chain, start, end - start);
        }
    }

    /// <summary>
    /// All the draws with each chain's together, as <see cref="DrawsInfo.ChainLengths"/> lists them. If any have moved, their
    /// positions no longer suit <see cref="DrawsInfo.Locate"/>.
    /// </summary>
    public Batch ByChain()
    {
        if (!Info.Ledger.IsInterleaved)
        {
            return this;
        }

        int[] order = [.. Runs().OrderBy(run => run.Chain).SelectMany(run => Enumerable.Range(run.Start, run.Count))];
        double[] Sorted(ReadOnlyMemory<double> rows) => RowMajor.Rows(rows, rows.Length / order.Length, order);
        double[] points = Sorted(Draws.Points);
        double[] Shared(ReadOnlyMemory<double> rows) => rows.Equals(Draws.Points) ? points : Sorted(rows);
        return this with
        {
            Draws = new(points, Sorted(Draws.Scores), Draws.Dimension, Sorted(Draws.LogDensities)) { Weights = Sorted(Draws.Weights) },
            Values = Shared(Values),
            Quantities = Quantities is null ? null : new(Quantities.Names, Shared(Quantities.Values)),
        };
    }
}
