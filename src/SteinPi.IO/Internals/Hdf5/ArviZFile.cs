using PureHDF;
using PureHDF.VOL.Native;
using SteinPi.Warnings;

namespace SteinPi.IO.Internals;

/// <summary>ArviZ's InferenceData, saved as NetCDF-4, or emcee's backend. Both are HDF5, whose library only this folder touches.</summary>
internal sealed class ArviZFile : IContainer
{
    private const string Posterior = "posterior";
    private const string Transformed = "unconstrained_posterior";
    private const string Positions = "unconstrained_draw";
    private const string Gradients = "gradient";
    private const string Emcee = "mcmc";

    private readonly string _path;
    private readonly BudgetedInput _input;
    private readonly NativeFile _file;
    private readonly Dictionary<string, NetCdfGroup?> _groups = [];
    private readonly List<string> _leftOut = [];
    private string _statistics = "sample_stats";
    private bool _hasGradients;
    private long[]? _finished;

    private ArviZFile(string path, Stream stream)
    {
        (_path, _input) = (path, new BudgetedInput(stream));
        _file = Guard(path, () => H5File.Open(_input));
    }

    public IEnumerable<string> LeftOut => _leftOut;

    /// <summary>Opens the group or variable of a given name, or else what suits the role.</summary>
    public static RowSource Open(InputStream input, string? part, Role role, bool prefersConstrained)
    {
        var file = new ArviZFile(input.Path, input.ToSeekable());
        return Guard(input.Path, () => file.OpenPart(part?.Trim('/') ?? file.Choose(role, prefersConstrained), role, isOwner: true));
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

    public RowSource? OpenCompanion(Role role) =>
        Guard(_path, () => Find(role) is string part ? OpenPart(part, role, isOwner: false) : null);

    public void Dispose() => _file.Dispose();

    private string Choose(Role role, bool prefersConstrained)
    {
        string[] backends = _file.LinkExists(Posterior) ? [] : [.. _file.Children().Select(child => child.Name).Where(IsBackend)];
        string? backend = backends.Contains(Emcee) ? Emcee : backends is [string only] ? only : null;
        _statistics = backend ?? _statistics;
        _hasGradients = !prefersConstrained && Stored(Positions) is not null && Stored(Gradients) is not null;
        return Find(role) ?? backend ?? (_file.LinkExists(Posterior) ? Posterior : "");
    }

    /// <summary>Whether a group is emcee's, under its usual name or the user's. Its <c>chain</c> holds the draws.</summary>
    private bool IsBackend(string name) => name != "" && Group(name) is { NamesItsAxes: false } group && group.HoldsDraws("chain");

    private string? Find(Role role) => role switch
    {
        Role.Points when _hasGradients => Statistic(Positions),
        Role.Scores when _hasGradients => Statistic(Gradients),
        Role.LogDensities => Statistic("lp", "logp", "log_prob"),
        Role.Divergences => Statistic("diverging", "divergent"),
        _ => null,
    };

    private string? Statistic(params string[] names) =>
        Array.Find(names, name => Group(_statistics)?.HoldsDraws(name) == true) is string found ? $"{_statistics}/{found}" : null;

    /// <summary>nutpie can store the sampler's own positions and gradients, and may leave them as NaN when it does not.</summary>
    private Variable? Stored(string name) =>
        Statistic(name) is not null && Group(_statistics)!.Open([name])[0] is var variable
        && Enumerable.Range(0, (int)variable.Chains).Any(chain => !variable.IsMissing(chain, 0))
            ? variable
            : null;

    private NetCdfGroup? Group(string name)
    {
        if (!_groups.TryGetValue(name, out NetCdfGroup? group))
        {
            IH5Object? found = name == "" ? _file : _file.LinkExists(name) ? _file.Get(name) : null;
            _groups[name] = group = found is NativeGroup native ? new(_path, _input, _file, native) : null;
        }

        return group;
    }

    private VariableSource OpenPart(string part, Role role, bool isOwner)
    {
        part = IsBackend(part) ? $"{part}/chain" : part;
        int slash = part.LastIndexOf('/');
        (string home, string? name) = Group(part) is not null ? (part, null) : (part[..Math.Max(0, slash)], part[(slash + 1)..]);
        if (Group(home) is not NetCdfGroup group || (name is null ? !group.Variables.Any() : !group.HoldsDraws(name)))
        {
            string groups = Problem.List([.. _file.Children().Select(child => child.Name)]);
            throw Problem.In(
                _path,
                $"it has no variables of shape (chain, draw, …) in '{(part == "" ? Posterior : part)}'",
                $"Name one of {groups}, as {_path}:NAME");
        }

        // emcee makes room for a whole run before it starts, and counts the steps that it has taken.
        double? steps = group.NamesItsAxes || home == "" ? null : Hdf5Numbers.Attribute(_file.Get(home), "iteration");
        List<Variable> variables = group.Open(name is null ? group.Variables : [name], steps > 0 ? (long)steps : long.MaxValue);
        bool isFlat = name is Positions or Gradients;
        string[]? names = isFlat || steps is not null ? null : VariableSource.NamesOf(variables);
        List<SteinWarning> doubts = [];
        if (isOwner)
        {
            _statistics = steps is not null ? home : StatisticsOf(home);
            _hasGradients |= name == Positions && Statistic(Gradients) is not null;
            _leftOut.AddRange(name is null ? group.Others : []);
            if (name is null && home.EndsWith(Transformed, StringComparison.Ordinal))
            {
                (variables, names) = Complete(home, variables, doubts);
            }

            _finished = FindPadding(variables, doubts);
        }

        long[]? finished = _finished?.Length == variables[0].Chains ? _finished : null;
        ArrayAxis? firstAxis = steps is not null ? ArrayAxis.Step : group.ShowsItsChains ? ArrayAxis.Chain : null;
        return new(isFlat ? $"{_path}:{part}" : _path, steps is null ? "ArviZ NetCDF" : "emcee HDF5", variables, names, firstAxis)
        {
            Space = isFlat ? ParameterSpace.Unconstrained : SpaceOf(home, role),
            ArrayName = name,
            Container = isOwner ? this : null,
            Finished = finished is null ? null : chain => Math.Min(finished[chain], variables[0].Draws),
            Doubts = doubts,
        };
    }

    private static string StatisticsOf(string group) =>
        group.StartsWith("warmup_", StringComparison.Ordinal) ? "warmup_sample_stats"
        : group.Contains("prior", StringComparison.Ordinal) ? "sample_stats_prior"
        : "sample_stats";

    private ParameterSpace SpaceOf(string group, Role role) => group switch
    {
        Posterior or "warmup_posterior" => ParameterSpace.Constrained,
        Transformed or $"warmup_{Transformed}" => ParameterSpace.Unconstrained,

        // emcee transforms nothing.
        "sample_stats" or "warmup_sample_stats" when role == Role.LogDensities && !IsFromEmcee(group) => ParameterSpace.Unconstrained,
        _ => ParameterSpace.Unspecified,
    };

    private bool IsFromEmcee(string group) => _file.Get(group) is var found && found.AttributeExists("inference_library")
        && found.Attribute("inference_library") is { Type.Class: H5DataTypeClass.String or H5DataTypeClass.VariableLength } library
        && library.Read<string[]>() is ["emcee"];

    /// <summary>Adds to nutpie's transformed variables those that needed no transform, which it leaves in the posterior.</summary>
    private (List<Variable> Variables, string[] Names) Complete(string home, List<Variable> transformed, List<SteinWarning> doubts)
    {
        List<Variable> posterior = Group(home.Replace(Transformed, Posterior)) is NetCdfGroup group ? group.Open(group.Variables) : [];
        if (Stored(Positions) is Variable flat && TransformedVariables.NameCoordinates(flat, [.. transformed, .. posterior]) is { } names)
        {
            _hasGradients = Stored(Gradients) is not null;
            return ([flat], names);
        }

        List<Variable> all = TransformedVariables.Merge(transformed, posterior);
        if (all.Except(transformed).Select(variable => variable.Name).ToArray() is [_, ..] added)
        {
            doubts.Add(Concern.VariablesAssumed.With([$"{_path}:{home}"], added));
        }

        _leftOut.AddRange(posterior.Where(variable => !all.Exists(other => TransformedVariables.StandsFor(other.Name, variable.Name)))
            .Select(variable => variable.Name));
        return (all, VariableSource.NamesOf(all));
    }

    /// <summary>The finished draws of each chain, if some chain ends in draws at which every real variable is NaN.</summary>
    private long[]? FindPadding(List<Variable> variables, List<SteinWarning> doubts)
    {
        (long chains, long draws) = (variables[0].Chains, variables[0].Draws);
        Variable[] reals = [.. variables.Where(other => other.IsReal && (other.Chains, other.Draws) == (chains, draws))
            .OrderBy(variable => variable.Width)];
        long[] finished = new long[chains];
        for (long chain = 0; chain < chains; chain++)
        {
            for (finished[chain] = draws; finished[chain] > 0 && reals.Length > 0; finished[chain]--)
            {
                if (!Array.TrueForAll(reals, variable => variable.IsMissing(chain, finished[chain] - 1)))
                {
                    break;
                }
            }
        }

        if (finished.Sum() == chains * draws)
        {
            return null;
        }

        doubts.Add(Concern.PaddedRun.With([_path, finished.Sum(), chains * draws]));
        return finished;
    }
}
