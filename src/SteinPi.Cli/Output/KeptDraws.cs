using SteinPi.Cli.Flags;
using SteinPi.Cli.Input;
using SteinPi.IO;

namespace SteinPi.Cli.Output;

/// <summary>A result on the scale that the user reads: m rows of named values, with their weights and where they came from.</summary>
internal sealed record KeptDraws(IReadOnlyList<string> Names, ReadOnlyMemory<double> Values, double[] Weights, DrawOrigin[] Origins)
{
    public bool IsEquallyWeighted { get; init; }

    public static KeptDraws From(Batch input, WeightedDraws result) => new(
        input.Info.Names,
        Rows.Gather(input.Values, input.Info.Dimension, result.Indices),
        [.. result.Weights],
        [.. result.Indices.Select(index => input.Info.Locate(index))]);

    /// <summary>The same draws from the files of <c>--constrained</c>, if there are any.</summary>
    public KeptDraws Constrain(Job job, DrawsSource source, DrawsInfo info)
    {
        if (job.Flags.Texts(OutputFlags.Constrained) is not [_, ..] paths)
        {
            return this;
        }

        NumericTable matching = job.Read(
            () => DrawsFile.ReadMatching(paths, info, [.. Origins.Select(origin => origin.Index)], source.Options));
        return this with { Names = matching.Names, Values = matching.Values };
    }

    /// <summary>Writes the file of <c>--out</c>, if there is one.</summary>
    public void Save(Job job)
    {
        if (job.Flags.Text(OutputFlags.Out) is { } path)
        {
            job.Write(() => DrawsWriter.Write(path, Names, Values, Origins, IsEquallyWeighted ? default : Weights));
        }
    }
}
