using PureHDF;
using PureHDF.VOL.Native;

namespace SteinPi.IO.Internals;

/// <summary>ArviZ's InferenceData, saved as NetCDF-4, which is HDF5. Only this file and its variables touch the HDF5 library.</summary>
internal sealed class ArviZFile : IContainer
{
    private const string Posterior = "posterior";
    private const string Positions = "sample_stats/unconstrained_draw";
    private const string Gradients = "sample_stats/gradient";

    private readonly string _path;
    private readonly long _length;
    private readonly NativeFile _file;
    private bool _isUnconstrained;

    private ArviZFile(string path, Stream stream)
    {
        (_path, _length) = (path, stream.Length);
        _file = Guard(path, () => H5File.Open(new BudgetedInput(stream)));
    }

    /// <summary>Opens the group or variable of a given name, or else what suits the role.</summary>
    public static RowSource Open(InputStream input, string? part, Role role, bool prefersConstrained)
    {
        var file = new ArviZFile(input.Path, input.ToSeekable());
        return Guard(input.Path, () => file.OpenPart(part ?? file.Choose(role, prefersConstrained), owner: file));
    }

    /// <summary>The HDF5 library meets damage with exceptions of every kind, and each must become the one error for bad contents.</summary>
    public static T Guard<T>(string path, Func<T> read)
    {
        try
        {
            return read();
        }
        catch (Exception error) when (error is not InvalidDataException || !error.Message.StartsWith(path, StringComparison.Ordinal))
        {
            throw Problem.In(
                path, $"the NetCDF file is damaged, cut off or compressed in an unknown way", "Save it again with zlib", error);
        }
    }

    public RowSource? OpenCompanion(Role role) => Guard(_path, () => Find(role) is string part ? OpenPart(part, owner: null) : null);

    public void Dispose() => _file.Dispose();

    private string Choose(Role role, bool prefersConstrained)
    {
        // nutpie can store the sampler's own positions and gradients, and may leave them as NaN when it does not.
        _isUnconstrained = !prefersConstrained && IsFilled(Positions) && IsFilled(Gradients);
        return Find(role) ?? (_file.LinkExists(Posterior) ? Posterior : "/");
    }

    private string? Find(Role role) => role switch
    {
        Role.Points when _isUnconstrained => Positions,
        Role.Scores when _isUnconstrained => Gradients,
        Role.LogDensities => Array.Find(["sample_stats/lp", "sample_stats/logp"], _file.LinkExists),
        _ => null,
    };

    private bool IsFilled(string part) => _file.LinkExists(part) && !double.IsNaN(FindVariables(part)[0].Values[^1]);

    private ArviZSource OpenPart(string part, IContainer? owner)
    {
        _isUnconstrained |= part == Positions && _file.LinkExists(Gradients);
        List<ArviZVariable> variables = FindVariables(part);
        if (part is Positions or Gradients)
        {
            return new ArviZSource($"{_path}:{part}", variables, names: null, ParameterSpace.Unconstrained, owner);
        }

        ParameterSpace space = part.Split('/')[0] switch
        {
            Posterior or "warmup_posterior" => ParameterSpace.Constrained,
            "unconstrained_posterior" => ParameterSpace.Unconstrained,
            _ => ParameterSpace.Unspecified,
        };
        return new ArviZSource(_path, variables, [.. variables.SelectMany(variable => variable.ElementNames())], space, owner);
    }

    private List<ArviZVariable> FindVariables(string part)
    {
        IH5Object? found = part == "/" ? _file : _file.LinkExists(part) ? _file.Get(part) : null;
        IEnumerable<IH5Object> members = found is IH5Group group ? group.Children() : found is null ? [] : [found];
        List<ArviZVariable> variables =
            [.. members.OfType<IH5Dataset>().Where(ArviZVariable.Holds).Select(dataset => new ArviZVariable(_path, dataset))];
        if (variables.Count == 0)
        {
            string groups = Problem.List([.. _file.Children().Select(child => child.Name)]);
            throw Problem.In(
                _path,
                $"it has no variables of shape (chain, draw, …) in '{(part == "/" ? Posterior : part)}'",
                $"Name one of {groups}, as {_path}:NAME");
        }

        Limits.CheckColumns(_path, variables.Sum(variable => (double)variable.Width));
        Limits.CheckExpansion(_path, _length, variables.Sum(variable => variable.Bytes));
        CheckShapes(variables, found as IH5Group);
        return variables;
    }

    private void CheckShapes(List<ArviZVariable> variables, IH5Group? group)
    {
        long chains = group?.LinkExists("chain") == true ? (long)group.Dataset("chain").Space.Dimensions[0] : variables[0].Chains;
        if (variables.Find(variable => variable.Chains != chains || variable.Draws != variables[0].Draws) is ArviZVariable odd)
        {
            throw Problem.In(
                _path, $"the variable {Problem.Quote(odd.Name)} does not have the shape (chain, draw, …)", "Transpose or drop it");
        }
    }
}
