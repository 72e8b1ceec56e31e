using SteinPi.IO;

namespace SteinPi.Cli.Input;

/// <summary>Some quantities to summarise, with the draws that they belong to, in the form that the library takes.</summary>
/// <param name="Draws">Finite points, and their scores if there are any.</param>
/// <param name="Names">Of the quantities.</param>
/// <param name="Values">A row of them for each draw, or empty if they are the points themselves.</param>
internal sealed record Summarand(Draws Draws, IReadOnlyList<string> Names, ReadOnlyMemory<double> Values)
{
    public static Summarand OfCoordinates(Batch batch) => Of(batch, new(batch.CoordinateNames, batch.Draws.Points));

    public static Summarand Of(Batch batch, NumericTable quantities)
    {
        if (!batch.Draws.Scores.IsEmpty)
        {
            return new(batch.Draws, quantities.Names, quantities.Values.Equals(batch.Draws.Points) ? default : quantities.Values);
        }

        // Without scores the points play no part, and Stan's generated quantities among them need not be finite.
        double[] positions = [.. Enumerable.Range(0, batch.Draws.Count).Select(row => (double)(batch.First + row))];
        return new(new(positions, ReadOnlyMemory<double>.Empty, 1) { Weights = batch.Draws.Weights }, quantities.Names, quantities.Values);
    }

    public Summary Summarize(SummaryOptions options) =>
        Values.IsEmpty ? Stein.Summarize(Draws, options with { Names = Names }) : Stein.Summarize(Draws, Names, Values.Span, options);

    public SummaryAccumulator NewAccumulator(SummaryOptions options) =>
        Values.IsEmpty ? new(Draws.Dimension, options with { Names = Names }) : new(Draws.Dimension, options, Names);

    public void AddTo(SummaryAccumulator accumulator, int start, int count)
    {
        ReadOnlySpan<double> Cut(ReadOnlyMemory<double> rows) =>
            rows.Span.Slice(start * (rows.Length / Draws.Count), count * (rows.Length / Draws.Count));
        accumulator.Add(new(Cut(Draws.Points), Cut(Draws.Scores), Draws.Dimension), Cut(Values));
    }
}
