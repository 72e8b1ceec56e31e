namespace SteinPi.IO.Internals;

/// <summary>Pieces together a PyMC model's unconstrained point from variables such as <c>sigma_log__</c> and <c>mu</c>.</summary>
internal static class TransformedVariables
{
    private const int DrawsCompared = 8;

    /// <summary>Whether a variable is another, or a transform of it.</summary>
    public static bool StandsFor(string name, string original) => name == original || ColumnNames.Untransformed(name) == original;

    /// <summary>Names each coordinate of the sampler's own vector after the first element with the same values, if all have one.</summary>
    public static string[]? NameCoordinates(Variable flat, List<Variable> candidates)
    {
        int Key(Variable variable, int element) => Enumerable.Range(0, (int)Math.Min(DrawsCompared, flat.Draws))
            .Aggregate(0, (key, draw) => HashCode.Combine(key, (float)variable[0, draw, element]));
        Dictionary<(int, float), string> names = [];
        foreach (Variable variable in candidates.Where(variable => (variable.Chains, variable.Draws) == (flat.Chains, flat.Draws)))
        {
            foreach ((int element, string name) in variable.ElementNames().Index())
            {
                names.TryAdd((Key(variable, element), (float)variable[0, 0, element]), name);
            }
        }

        string[] found = [.. Enumerable.Range(0, flat.Width)
            .Select(element => names.GetValueOrDefault((Key(flat, element), (float)flat[0, 0, element]))).OfType<string>().Distinct()];
        return found.Length == flat.Width ? found : null;
    }

    /// <summary>
    /// The posterior's variables, each replaced by its transform if it has one. A group that has other variables than transforms
    /// is taken to be whole.
    /// </summary>
    public static List<Variable> Merge(List<Variable> transformed, List<Variable> posterior) =>
        transformed.Exists(variable => !variable.Name.EndsWith("__", StringComparison.Ordinal))
            ? transformed
            : [.. posterior.Select(variable => transformed.Find(other => StandsFor(other.Name, variable.Name)) ?? variable)
                .Union(transformed)];
}
