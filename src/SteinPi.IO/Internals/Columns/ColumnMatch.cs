using SteinPi.Warnings;

namespace SteinPi.IO.Internals;

/// <summary>Finds the first file's coordinates in another file: by name where both have names, else by position.</summary>
/// <param name="first">The first file of draws.</param>
/// <param name="chosen">Its columns that are the coordinates.</param>
internal sealed class ColumnMatch(Table first, int[] chosen)
{
    private static readonly string[] s_scorePrefixes = ["", "g_", "grad_", "gradient_", "score_", "d_", "d"];

    public string[] Names { get; } = first.NamesOf(chosen);

    /// <summary>The parameters of a file for which another has a score of the same name.</summary>
    public static int[] Covered(Table points, Table scores)
    {
        if (scores.Source.Names is not string[] scoreNames)
        {
            return [];
        }

        var index = new NameIndex(scoreNames, scores.Layout.Values);
        string prefix = scores.Layout.IsLogProb ? "g_" : "";
        int[] covered = Array.FindAll(points.Layout.Parameters, column => index.Contains(prefix + points.Source.Names![column]));
        return covered.Length == scores.Layout.Values.Length ? covered : [];
    }

    public int[] InDraws(Table other) => Match(other, [""], ledger: null);

    public int[] InScores(Table other, Ledger ledger)
    {
        if (other.Layout.Values.Length > first.Layout.Parameters.Length)
        {
            ledger.Warn(Concern.ExtraScores.With([other.Source.Path, first.Source.Path]));
        }

        return Match(other, other.Layout.IsLogProb ? ["g_"] : s_scorePrefixes, ledger);
    }

    /// <summary>Scores may have names of their own, with a warning. Further draws may not.</summary>
    private int[] Match(Table other, string[] prefixes, Ledger? ledger)
    {
        if (first.Source.Names is null || other.Source.Names is not string[] names)
        {
            return ByPosition(other);
        }

        if (names.AsSpan().SequenceEqual(first.Source.Names))
        {
            return chosen;
        }

        var index = new NameIndex(names, other.Layout.Parameters);
        foreach (string prefix in prefixes)
        {
            if (index.FindAll(Names, prefix) is int[] columns)
            {
                return columns;
            }
        }

        bool mustAgree = ledger is null || (first.Layout.Run.IsPresent && other.Layout.Run.IsPresent)
            || Names.Any(name => Array.Exists(prefixes, prefix => index.Contains(prefix + name)));
        if (mustAgree && !first.Source.NamesAreGuessed && !other.Source.NamesAreGuessed)
        {
            string missing = Problem.List([.. Names.Where(name => index.Find(prefixes[0] + name) < 0).DefaultIfEmpty(Names[0])]);
            string present = Problem.List(other.NamesOf(other.Layout.Parameters));
            throw Problem.In(
                other.Source.Path,
                $"it needs one column for {missing} of {first.Source.Path}, but has {present}", "Rename them, or choose with --columns");
        }

        int[] paired = ByPosition(other);
        ledger?.Warn(Concern.PairedByPosition.With([other.Source.Path, first.Source.Path]));
        return paired;
    }

    private int[] ByPosition(Table other)
    {
        int[] columns = other.Layout.Values;
        foreach ((int[] mine, int[] theirs) in (ReadOnlySpan<(int[], int[])>)
            [(first.Layout.Parameters, other.Layout.Parameters), (first.Layout.Values, columns), (first.Layout.Usual, columns)])
        {
            int[] positions = Array.ConvertAll(chosen, column => Array.BinarySearch(mine, column));
            if (theirs.Length == mine.Length && Array.TrueForAll(positions, position => position >= 0))
            {
                return Array.ConvertAll(positions, position => theirs[position]);
            }
        }

        string counts = $"it has {Problem.Count(columns.Length, "column")}, "
            + $"but {first.Source.Path} has {Problem.Count(chosen.Length, "parameter")}";
        return columns.Length == chosen.Length
            ? columns
            : throw Problem.In(other.Source.Path, $"{counts}", "Give files that belong together, or choose the parameters with --columns");
    }
}
