using System.Globalization;
using PureHDF;
using PureHDF.VOL.Native;

namespace SteinPi.IO.Internals;

// HDF5 lists a group of more than eight members in the order of a hash, and PureHDF does not expose their creation order. But each
// dimension has a REFERENCE_LIST of the variables attached to it, with the axis, in the order in which they were written. That one
// attribute gives both.

/// <summary>The variables of an HDF5 group, with their axes found by the names of NetCDF's dimensions where it has any.</summary>
internal sealed class NetCdfGroup
{
    private static readonly string[] s_chainNames = ["chain", "walker"];
    private static readonly string[] s_drawNames = ["draw", "step", "iteration", "sample", "__sample__"];

    private readonly string _path;
    private readonly BudgetedInput _input;
    private readonly Dictionary<NativeObjectReference1, string?> _members = [];
    private readonly Dictionary<string, IH5Dataset> _datasets = [];
    private readonly OrderedDictionary<string, int> _chainAxes;
    private readonly OrderedDictionary<string, int> _drawAxes;

    public NetCdfGroup(string path, BudgetedInput input, NativeFile file, NativeGroup group)
    {
        (_path, _input) = (path, input);
        foreach (IH5Dataset dataset in group.Children().OfType<IH5Dataset>().Where(dataset => !dataset.AttributeExists("CLASS")))
        {
            _datasets[dataset.Name] = dataset;
        }

        (_chainAxes, _drawAxes) = (AxesAlong(s_chainNames, file, group), AxesAlong(s_drawNames, file, group));
    }

    /// <summary>Whether the file says which axis counts the draws.</summary>
    public bool NamesItsAxes => _drawAxes.Count > 0;

    /// <summary>Whether the file says in any way which axis counts the chains.</summary>
    public bool ShowsItsChains => NamesItsAxes || ExtentOf("chain") is not null;

    /// <summary>The names of the arrays of numbers with a value for each draw, in the order in which they were written.</summary>
    public IEnumerable<string> Variables =>
        (NamesItsAxes ? _drawAxes.Keys : (IEnumerable<string>)_datasets.Keys).Where(HoldsDraws);

    /// <summary>The names of the other arrays, less the coordinates.</summary>
    public IEnumerable<string> Others => _datasets.Keys.Where(name => !HoldsDraws(name) && name is not ("chain" or "draw"));

    public bool HoldsDraws(string name) => _datasets.TryGetValue(name, out IH5Dataset? dataset) && Hdf5Numbers.AreIn(dataset)
        && (NamesItsAxes
            ? _drawAxes.ContainsKey(name) && (_chainAxes.Count == 0 ? name is not ("chain" or "draw") : _chainAxes.ContainsKey(name))
            : dataset.Space.Rank >= 2);

    /// <param name="names">Variables that hold draws.</param>
    /// <param name="mostRows">Where the first axis of an array without named dimensions ends, if that is before its extent.</param>
    public List<Variable> Open(IEnumerable<string> names, long mostRows = long.MaxValue)
    {
        List<IH5Dataset> datasets = [.. names.Select(name => _datasets[name])];
        Limits.CheckExpansion(
            _path, _input.Length, datasets.Sum(dataset => dataset.Space.Dimensions.Aggregate((double)dataset.Type.Size, (a, b) => a * b)));
        return datasets.ConvertAll(dataset => Open(dataset, mostRows));
    }

    private Variable Open(IH5Dataset dataset, long mostRows)
    {
        string name = dataset.Name;
        if (dataset.Space.Dimensions.Zip(dataset.Space.MaxDimensions).Any(extent => extent.First > extent.Second))
        {
            throw Problem.In(_path, $"the shape of {Problem.Quote(name)} exceeds its own bounds, so the file is damaged", "Save it again");
        }

        long[] shape = Array.ConvertAll(dataset.Space.Dimensions, extent => (long)extent);
        shape[0] = Math.Min(shape[0], mostRows);
        (int chainAxis, int drawAxis) = NamesItsAxes ? (_chainAxes.GetValueOrDefault(name, -1), _drawAxes[name]) : AxesBySize(name, shape);
        return new(_path, name, shape, chainAxis, drawAxis, () => ArviZFile.Guard(_path, () => Hdf5Numbers.Read(_path, dataset)))
        {
            IsReal = dataset.Type.Class == H5DataTypeClass.FloatingPoint || dataset.AttributeExists("scale_factor"),
        };
    }

    private long? ExtentOf(string name) => _datasets.GetValueOrDefault(name)?.Space.Dimensions is [ulong extent] ? (long)extent : null;

    /// <summary>Without named dimensions, the lengths of the coordinates are the only evidence.</summary>
    private (int Chain, int Draw) AxesBySize(string name, long[] shape)
    {
        (long chains, long draws) = (ExtentOf("chain") ?? shape[0], ExtentOf("draw") ?? shape[1]);
        return shape[0] == chains && (shape[1] == draws || ExtentOf("chain") is null) ? (0, 1)
            : chains != draws && shape.AsSpan().Count(chains) == 1 && shape.AsSpan().Count(draws) == 1
                ? (Array.IndexOf(shape, chains), Array.IndexOf(shape, draws))
            : throw Problem.In(
                _path, $"the variable {Problem.Quote(name)} does not have the shape (chain, draw, …)", "Transpose or drop it");
    }

    /// <summary>
    /// The axis along which each variable has a dimension. A dimension lists its variables in the order in which they were written,
    /// whereas a group of more than eight members gives them in the order of a hash of their names.
    /// </summary>
    private OrderedDictionary<string, int> AxesAlong(string[] dimensionNames, NativeFile file, NativeGroup group)
    {
        OrderedDictionary<string, int> axes = [];
        IH5Object? dimension = ((NativeGroup[])[group, file])
            .SelectMany(owner => dimensionNames.Where(owner.LinkExists).Select(owner.Get))
            .FirstOrDefault(member => member.AttributeExists("REFERENCE_LIST"));
        foreach (Dictionary<string, object?> entry in dimension?.Attribute("REFERENCE_LIST").Read<Dictionary<string, object?>[]>() ?? [])
        {
            if (NameOf((NativeObjectReference1)entry["dataset"]!, group) is string name)
            {
                axes[name] = Convert.ToInt32(entry["dimension"], CultureInfo.InvariantCulture);
            }
        }

        return axes;
    }

    private string? NameOf(NativeObjectReference1 reference, NativeGroup group)
    {
        if (!_members.TryGetValue(reference, out string? name))
        {
            // Each search reads the whole list of members again.
            _input.Renew();
            try
            {
                name = group.Get(reference).Name;
            }
            catch (Exception error) when (error.Message.StartsWith("Could not find object", StringComparison.Ordinal))
            {
                // A dimension of the whole file lists the variables of other groups too.
            }

            _members[reference] = name;
        }

        return name;
    }
}
