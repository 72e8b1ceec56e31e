namespace SteinPi.IO.Internals;

/// <summary>What each column of a file means, and how many rows come before its draws.</summary>
internal sealed class Layout
{
    private bool _indexIsGuessed;

    public Layout(RowSource source)
    {
        string[]? names = source.Names;
        _indexIsGuessed = source.IndexIsGuessed;
        Run = new StanRun(source.Comments);
        Parameters = FindParameters(source);
        (Space, Format) = (source.Space, source.Format);
        bool isStan = Run.IsPresent || names?.Contains("accept_stat__") == true;
        Roles = new(source, isModelOutput: isStan || Space != ParameterSpace.Unspecified);
        if (names is null)
        {
            return;
        }

        Chain = Array.IndexOf(Parameters, Roles.Chain) < 0 || Roles.IsCount(Roles.Chain) ? Roles.Chain : -1;
        if (Parameters.Length > 0 && SplitDiagnostic(names, Parameters) is (int[] positions, int[] gradients))
        {
            (Parameters, NegatedScores) = (positions, gradients);
            (Space, Format) = (ParameterSpace.Unconstrained, "Stan diagnostic CSV");
        }
        else if (names[0] == "lp__" && names.Length > 1 && (Run.IsLogProb || (!Run.IsPresent && names.Skip(1).All(IsGradient))))
        {
            (IsLogProb, Space, Format) = (true, ParameterSpace.Unconstrained, "Stan log_prob CSV");
        }
        else if (isStan)
        {
            (Space, Format) = (ParameterSpace.Constrained, "Stan CSV");
        }
    }

    public StanRun Run { get; }

    public ColumnRoles Roles { get; }

    public string Format { get; }

    public ParameterSpace Space { get; }

    /// <summary>The columns that are neither labels nor a sampler's bookkeeping.</summary>
    public int[] Parameters { get; private set; }

    /// <summary>The parameters, less any columns that count or label.</summary>
    public int[] Values => Array.FindAll(Parameters, column => !Roles.IsCount(column));

    /// <summary>The values, less any that are named as a density, unless there is nothing else.</summary>
    public int[] Usual => Array.FindAll(Values, column => !Roles.IsStatistic(column)) is [_, ..] usual ? usual : Parameters;

    /// <summary>In a diagnostic file, the column of −∇log p for each parameter; otherwise null.</summary>
    public int[]? NegatedScores { get; }

    /// <summary>Whether this is the output of CmdStan's <c>log_prob</c> method, which has gradients and no positions.</summary>
    public bool IsLogProb { get; }

    /// <summary>The column that names each row's chain, or −1.</summary>
    public int Chain { get; } = -1;

    public long LeadingRows => Run.LeadingRows;

    /// <summary>Takes back the guess that the first column numbers the rows, if a partner has a column to match it.</summary>
    public void Reconcile(int partnerColumns)
    {
        if (_indexIsGuessed && NegatedScores is null && partnerColumns == Parameters.Length + 1 && Parameters is not [0, ..])
        {
            (Parameters, _indexIsGuessed) = ([0, .. Parameters], false);
        }
    }

    private static bool IsGradient(string name) => name.StartsWith("g_", StringComparison.Ordinal);

    private static int[] FindParameters(RowSource source)
    {
        // PyMC's transformed variables end as a sampler's columns do. They are parameters, unless their originals are here too.
        HashSet<string>? stems = null;
        bool IsBookkeeping(string name) => source.Space != ParameterSpace.Unconstrained
            && (ColumnNames.Untransformed(name) is string original
                ? (stems ??= [.. source.Names!.Select(ColumnNames.Stem)]).Contains(original)
                : ColumnNames.IsBookkeeping(name));
        List<int> parameters = [];
        for (int column = 0; column < source.Width; column++)
        {
            if (!source.LabelColumns.Contains(column) && !(source.Names is string[] names && IsBookkeeping(names[column])))
            {
                parameters.Add(column);
            }
        }

        return [.. parameters];
    }

    /// <summary>Splits by position, since a parameter's own name may start with p_ or g_. Failing that, by name.</summary>
    private static (int[] Positions, int[] Gradients)? SplitDiagnostic(string[] names, int[] columns)
    {
        if (columns.Length % 3 != 0 || !Array.Exists(names, name => name.StartsWith("g_", StringComparison.OrdinalIgnoreCase)))
        {
            return null;
        }

        int dimension = columns.Length / 3;
        bool Derives(string prefix, int from, int to) =>
            names[columns[to]].Equals(prefix + names[columns[from]], StringComparison.OrdinalIgnoreCase);
        if (Enumerable.Range(0, dimension).All(i => Derives("p_", i, dimension + i) && Derives("g_", i, (2 * dimension) + i)))
        {
            return (columns[..dimension], columns[(2 * dimension)..]);
        }

        var index = new NameIndex(names, columns);
        int[] positions = [.. columns.Where(column => index.Find("p_" + names[column]) >= 0 && index.Find("g_" + names[column]) >= 0)];
        int[] gradients = [.. positions.Select(column => index.Find("g_" + names[column]))];
        return positions.Length == dimension && positions.Union(gradients).Count() == 2 * dimension ? (positions, gradients) : null;
    }
}
