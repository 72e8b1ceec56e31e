namespace SteinPi.IO.Internals;

/// <summary>The column of a table that holds log p, or its negative.</summary>
internal sealed class LogDensityColumn
{
    private readonly Table _table;
    private readonly int _slot;
    private readonly double _sign;

    private LogDensityColumn(Table table, int column)
    {
        string? name = table.Source.Names?[column] ?? table.Source.ArrayName;
        (_table, _slot, _sign) = (table, table.Select(column)[0], name is not null && ColumnNames.IsNegated(name) ? -1 : 1);
        IsSamplers = name is "lp__" or "log_p__" || (table.Source.Width == 1 && table.Source.Space == ParameterSpace.Unconstrained);
        Description = $"log p from {(_sign < 0 ? "the negated " : "")}{(name is null ? table.Source.Path : Problem.Quote(name))}";
    }

    /// <summary>Whether it is the density that Stan or PyMC sampled, which is over unconstrained parameters.</summary>
    public bool IsSamplers { get; }

    /// <summary>For the summary.</summary>
    public string Description { get; }

    /// <summary>The value in a row of the current block.</summary>
    public double this[int row] => _sign * _table.Finite(row, _slot);

    /// <summary>From a file given for the purpose, in which a lone column needs no name.</summary>
    public static LogDensityColumn InOwnFile(Table table, string? name) =>
        Find(table, name) ?? (table.Layout.Parameters is [int only] ? new(table, only) : throw Absent(table, name));

    public static LogDensityColumn Beside(Table points, Table? scores, string? name) =>
        Find(points, name) ?? (scores is null ? null : Find(scores, name)) ?? throw Absent(points, name);

    private static LogDensityColumn? Find(Table table, string? name)
    {
        // A variational fit has both of Stan's, and its lp__ is always 0.
        foreach (string wanted in name is null ? ["log_p__", "lp__", ColumnNames.MinusLogPosterior] : new[] { name })
        {
            if (Array.IndexOf(table.Source.Names ?? [], wanted) is >= 0 and int column)
            {
                return new(table, column);
            }
        }

        return null;
    }

    private static InvalidDataException Absent(Table table, string? name) => Problem.In(
        table.Source.Path,
        $"log p is needed, and there is no column {Problem.Quote(name ?? "lp__")}",
        "Give it with --log-density, or name its column with --log-density-column");
}
