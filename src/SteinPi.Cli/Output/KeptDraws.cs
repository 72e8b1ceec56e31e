using SteinPi.Cli.Flags;
using SteinPi.Cli.Input;
using SteinPi.IO;
using SteinPi.IO.Internals;
using SteinPi.Warnings;

namespace SteinPi.Cli.Output;

/// <summary>A result on the scale that the user reads: m rows of named values, with their weights and where they came from.</summary>
internal sealed record KeptDraws(IReadOnlyList<string> Names, ReadOnlyMemory<double> Values, double[] Weights, DrawOrigin[] Origins)
{
    public bool IsEquallyWeighted { get; init; }

    public static KeptDraws From(Batch input, WeightedDraws result) => new(
        input.Info.Names,
        RowMajor.Rows(input.Values, input.Info.Dimension, result.Indices),
        [.. result.Weights],
        [.. result.Indices.Select(index => input.Info.Locate(index))]);

    /// <summary>The same draws as <c>--constrained</c> or <c>--derived</c> gives them, if either is set.</summary>
    public KeptDraws Constrain(Job job, DrawsSource source, DrawsInfo info) =>
        source.OnUsersScale(info, Values, Origins) is { } table ? this with { Names = table.Names, Values = table.Values } : this;

    /// <summary>Writes the file of <c>--out</c>, if there is one.</summary>
    public void Save(Job job)
    {
        if (job.Flags.Text(OutputFlags.Out) is not { } path)
        {
            return;
        }

        if (job.Flags.Count(OutputFlags.Resample) is int count)
        {
            Limits.CheckFitsInMemory(OutputFlags.Resample.Name, count, Names.Count);
            int[] picks = Resampling.Pick(Weights, count, OutputFlags.SeedOf(job.Flags));
            job.Write(() => DrawsWriter.WriteMatrix(path, Names, RowMajor.Rows(Values, Names.Count, picks)));
            return;
        }

        // R finds a draw by its chain and iteration, and its weight by its row. Picks from files stay in step with their indices.
        KeptDraws rows = IsEquallyWeighted && job.Flags.Texts(InputFlags.Draws) is [_, ..] ? this : InChainOrder();
        job.Write(() => DrawsWriter.Write(path, Names, rows.Values, rows.Origins, IsEquallyWeighted ? default : rows.Weights));
        if (!IsEquallyWeighted && DrawsWriter.JoinsFields(path, Names))
        {
            job.Warn([Concern.FieldsJoined.With([path, Names.Count])]);
        }
    }

    private KeptDraws InChainOrder()
    {
        int[] order = [.. Enumerable.Range(0, Origins.Length).OrderBy(row => (Origins[row].Chain, Origins[row].Row))];
        return this with
        {
            Values = RowMajor.Rows(Values, Names.Count, order),
            Weights = Array.ConvertAll(order, row => Weights[row]),
            Origins = Array.ConvertAll(order, row => Origins[row]),
        };
    }
}
