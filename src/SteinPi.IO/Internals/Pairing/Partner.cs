namespace SteinPi.IO.Internals;

/// <summary>The files of scores or of log p that are read in step with the draws, row for row.</summary>
/// <param name="paths">One for each file of draws, one for all, or none if the draws' own files hold the values.</param>
/// <param name="role">What the files hold.</param>
/// <param name="drawsFiles">The number of files of draws.</param>
internal sealed class Partner(IReadOnlyList<string> paths, Role role, int drawsFiles) : IDisposable
{
    private long _rowsBefore;

    /// <summary>The open file, or null if the draws have no such partner.</summary>
    public Table? Table { get; private set; }

    private bool SpansAllFiles => paths.Count == 1 && drawsFiles > 1;

    /// <summary>Moves to the partner of a file of draws, and says whether that is a newly opened one.</summary>
    public bool Open(int file, Table points, ReadOptions options)
    {
        if (SpansAllFiles && file > 0)
        {
            return false;
        }

        Table?.Dispose();
        Table = paths.Count > 0 ? Table.Open(paths[file], role, options)
            : points.Source.Container?.OpenCompanion(role) is RowSource companion ? new Table(companion)
            : null;
        if (role == Role.Divergences && Table?.Source is { } marks && (marks.Width > 1 || marks.ExpectedRows != points.Source.ExpectedRows))
        {
            // These were not asked for, so they may be passed over if they belong to other draws.
            Table.Dispose();
            Table = null;
        }

        if (Table is not null && !SpansAllFiles)
        {
            Grid.CheckSame(points.Source.Grid, points.Source.Path, Table.Source.Grid, Table.Source.Path);
        }

        return Table is not null;
    }

    public void Read(int rows, Table points)
    {
        if (Table is not null && Table.Read(rows) < rows)
        {
            throw Unequal(Table, points);
        }
    }

    /// <summary>Checks that no rows are left over once a file of draws has ended.</summary>
    public void EndFile(Table points, bool isLast)
    {
        if (Table is null)
        {
            return;
        }

        if (SpansAllFiles && !isLast)
        {
            _rowsBefore += points.RowsRead;
            return;
        }

        if (Table.Read(1) > 0)
        {
            throw Unequal(Table, points);
        }

        _ = Table.CheckEnd();
    }

    public void Dispose() => Table?.Dispose();

    private InvalidDataException Unequal(Table partner, Table points)
    {
        string rows = Problem.Count(partner.CountRows(), "row");
        string draws = Problem.Count(_rowsBefore + points.CountRows(), "draw");
        string holder = SpansAllFiles ? $"the files up to {points.Source.Path} have" : $"{points.Source.Path} has";
        string warmup = points.Layout.LeadingRows > 0 ? $" after {Problem.Count(points.Layout.LeadingRows, "row")} of warm-up" : "";
        string header = Math.Abs(partner.RowsRead - _rowsBefore - points.RowsRead) == 1 && partner.Source.PlaceUnit == "line"
            ? ". If a first line was misread, give --header yes or --header no"
            : "";
        return Problem.In(
            partner.Source.Path, $"it has {rows}, but {holder} {draws}{warmup}", $"Give one row for each draw, even those to skip{header}");
    }
}
