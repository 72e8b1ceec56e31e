namespace SteinPi.IO.Internals;

/// <summary>A table to write, produced a row at a time.</summary>
/// <param name="Names">The columns' names.</param>
/// <param name="Rows">The number of rows.</param>
/// <param name="ValueColumns">How many of the first columns are values. The others give each row's origin and weight.</param>
/// <param name="FillRow">Writes a row's cells.</param>
internal sealed record OutputTable(IReadOnlyList<string> Names, int Rows, int ValueColumns, Action<int, Span<double>> FillRow);
