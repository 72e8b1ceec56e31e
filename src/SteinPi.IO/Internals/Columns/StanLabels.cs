using SteinPi.Targets;
using SteinPi.Warnings;

namespace SteinPi.IO.Internals;

/// <summary>
/// Corrects the names in Stan's diagnostic and log_prob files. Stan names unconstrained values with the first subscript fastest,
/// but stores an array with its last subscript fastest, and the names do not tell an array from a matrix.
/// </summary>
internal sealed class StanLabels(ReadOptions options, Ledger ledger)
{
    private const int MostFilesTried = 64;

    private readonly Dictionary<string, string> _right = [];
    private readonly HashSet<string> _judged = [];

    /// <summary>Relabels a file of draws by the model if there is one, and otherwise by an output file in the same folder.</summary>
    public void CorrectDraws(Table table, string path)
    {
        if (Unjudged(table) is ([_, ..] variables, string[] names))
        {
            IReadOnlyList<string> known = options.ModelCoordinates;
            if (known.Count == names.Length && known.ToHashSet().SetEquals(names))
            {
                Array.ForEach([.. names.Zip(known)], pair => _right[pair.First] = pair.Second);
            }
            else
            {
                FirstRows? draws = FirstRows.Of(path, Role.Points, options);
                Judge(table, variables, names, draws, draws is null ? null : FindOutput(table, path, draws));
            }
        }

        Relabel(table);
    }

    /// <summary>Relabels a file of scores by its draws, since each score falls as its own coordinate rises.</summary>
    public void CorrectScores(Table table, string path, Table points, string pointsPath)
    {
        if (points.Source.Names is not null && Unjudged(table) is ([_, ..] variables, string[] names))
        {
            Judge(table, variables, names, FirstRows.Of(path, Role.Scores, options), FirstRows.Of(pointsPath, Role.Points, options));
        }

        Relabel(table);
    }

    private static string Prefix(Table table) => table.Layout.IsLogProb ? "g_" : "";

    private static bool HasStanLabels(Table table) => table.Layout.IsLogProb || table.Layout.NegatedScores is not null;

    /// <summary>The order under which the values clearly follow the witness's values of the same names best, or null.</summary>
    private static int[]? FindOrder(StanVariable variable, string[] names, FirstRows values, FirstRows witness)
    {
        List<int[]> orders = variable.StorageOrders();

        // An array of correlation or covariance matrices gains a subscript when it is constrained.
        if (witness.Find($"{names[variable.Start]}.1") >= 0)
        {
            return orders[^1];
        }

        int[] disputed = [.. Enumerable.Range(0, variable.Length).Where(i => orders.Exists(order => order[i] != i))];
        (int[] Order, Concordance Found)[] ranked = [.. orders
            .Select(order => (order, disputed.Aggregate(default(Concordance), (sum, i) =>
                sum + values.Compare(variable.Start + i, witness, witness.Find(names[variable.Start + order[i]])))))
            .OrderByDescending(candidate => candidate.Item2.Strength)];
        (Concordance best, Concordance next) = (ranked[0].Found, ranked[1].Found);
        double lead = best.Strength - next.Strength;
        return best.IsSignificant && (best.Strength == 1 ? lead > 0 : lead > 2 * best.StandardError) ? ranked[0].Order : null;
    }

    private (List<StanVariable> Variables, string[] Names) Unjudged(Table table)
    {
        string[] names = HasStanLabels(table) ? table.NamesOf(table.Layout.Parameters) : [];
        string prefix = Prefix(table);
        names = Array.ConvertAll(names, name => name.StartsWith(prefix, StringComparison.Ordinal) ? name[prefix.Length..] : name);
        return Array.Exists(names, name => name.AsSpan().Count('.') > 1)
            ? (StanVariable.Find(names).FindAll(variable => variable.Shape.Count(n => n > 1) > 1 && _judged.Add(variable.Name)), names)
            : ([], names);
    }

    private void Judge(Table table, List<StanVariable> variables, string[] names, FirstRows? values, FirstRows? witness)
    {
        List<string> uncertain = [];
        foreach (StanVariable variable in variables)
        {
            int[]? order = values is null || witness is null ? null : FindOrder(variable, names, values, witness);
            for (int i = 0; i < order?.Length; i++)
            {
                _right[names[variable.Start + i]] = names[variable.Start + order[i]];
            }

            uncertain.AddRange(order is null ? [variable.Name] : []);
        }

        if (uncertain.Count > 0)
        {
            ledger.Warn(Concern.LabelsUncertain.With([table.Source.Path], uncertain.ConvertAll(Problem.Printable)));
        }

        if (uncertain.Count < variables.Count)
        {
            ledger.Sources.Add($"arrays' labels checked against {witness!.Path}");
        }
    }

    /// <summary>The output of the same chain, known by its <c>lp__</c>.</summary>
    private FirstRows? FindOutput(Table table, string path, FirstRows draws)
    {
        string folder = Path.GetDirectoryName(path) ?? "", name = Path.GetFileName(path);
        string[] likely = [name.Replace("diagnostic", "output"), name.Replace("-diagnostic", ""), table.Layout.Run.OutputName ?? ""];
        IEnumerable<string> others = Directory.EnumerateFiles(folder == "" ? "." : folder, "*.csv*", new EnumerationOptions())
            .Select(other => Path.GetFileName(other)).Order(StringComparer.Ordinal);
        return options.ConstrainedFiles
            .Concat(likely.Concat(others).Where(other => other != name).Select(other => Path.Join(folder, other)))
            .Distinct().Take(MostFilesTried)
            .Select(other => FirstRows.Of(other, Role.Points, options, layout => layout.Space == ParameterSpace.Constrained))
            .FirstOrDefault(other => other?.HasSameLogDensities(draws) == true);
    }

    private void Relabel(Table table)
    {
        string prefix = Prefix(table);
        foreach (int column in _right.Count > 0 && HasStanLabels(table) ? table.Layout.Parameters : [])
        {
            ref string name = ref table.Source.Names![column];
            name = name.StartsWith(prefix, StringComparison.Ordinal) && _right.TryGetValue(name[prefix.Length..], out string? right)
                ? prefix + right
                : name;
        }
    }
}
