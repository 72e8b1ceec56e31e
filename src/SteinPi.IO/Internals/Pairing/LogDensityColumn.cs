namespace SteinPi.IO.Internals;

/// <summary>The column of a table that holds log p.</summary>
internal sealed class LogDensityColumn(Table table, int column)
{
    private readonly int _slot = table.Select(column)[0];

    /// <summary>The value in a row of the current block.</summary>
    public double this[int row] => table.Finite(row, _slot);

    /// <summary>From a file given for the purpose, in which a lone column needs no name.</summary>
    public static LogDensityColumn InOwnFile(Table table, string? name) =>
        Find(table, name) ?? (table.Layout.Parameters is [int only] ? new(table, only) : throw Absent(table, name));

    public static LogDensityColumn Beside(Table points, Table? scores, string? name) =>
        Find(points, name) ?? (scores is null ? null : Find(scores, name)) ?? throw Absent(points, name);

    private static LogDensityColumn? Find(Table table, string? name)
    {
        // A variational fit has both, and its lp__ is always 0.
        foreach (string wanted in name is null ? ["log_p__", "lp__"] : new[] { name })
        {
            if (Array.IndexOf(table.Source.Names ?? [], wanted) is >= 0 and int column)
            {
                return new(table, column);
            }
        }

        return null;
    }

    private static InvalidDataException Absent(Table table, string? name) => Problem.In(
        table.Source.Path, $"log p is needed, and there is no column {Problem.Quote(name ?? "lp__")}", "Give it with --log-density");
}
