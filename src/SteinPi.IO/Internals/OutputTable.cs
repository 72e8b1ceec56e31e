namespace SteinPi.IO.Internals;

/// <summary>A table to write, produced a row at a time.</summary>
/// <param name="Names">The columns' names.</param>
/// <param name="Rows">The number of rows.</param>
/// <param name="IsRecords">Whether the columns differ in kind, so that even a binary file must name them.</param>
/// <param name="FillRow">Writes a row's cells.</param>
internal sealed record OutputTable(IReadOnlyList<string> Names, int Rows, bool IsRecords, Action<int, Span<double>> FillRow);
