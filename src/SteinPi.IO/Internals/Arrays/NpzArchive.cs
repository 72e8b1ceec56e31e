using System.IO.Compression;

namespace SteinPi.IO.Internals;

/// <summary>A NumPy <c>.npz</c> file, whose arrays are told apart by their names.</summary>
internal sealed class NpzArchive : IContainer
{
    private readonly string _path;
    private readonly long _length;
    private readonly ZipArchive _archive;
    private readonly Dictionary<string, ZipArchiveEntry> _arrays = [];
    private readonly HashSet<string> _opened = [];

    private NpzArchive(string path, Stream stream)
    {
        (_path, _length) = (path, stream.Length);
        _archive = Guard(() => new ZipArchive(stream, ZipArchiveMode.Read));
        foreach (ZipArchiveEntry entry in Guard(() => _archive.Entries).Where(entry => Path.GetExtension(entry.FullName) == ".npy"))
        {
            _arrays[entry.FullName[..^".npy".Length]] = entry;
        }
    }

    public IEnumerable<string> LeftOut => _arrays.Keys.Except(_opened);

    public bool HasWeights => Find(Role.Weights) is not null;

    private bool IsOurs => _arrays.ContainsKey(NpzWriter.VersionArray);

    /// <summary>Opens the array of a given name, or several with commas between their names, or else the one that suits the role.</summary>
    public static RowSource Open(InputStream input, string? name, Role role, ReadOptions options)
    {
        if (input.IsCompressed)
        {
            throw Problem.In(input.Path, $"this is a zip archive inside gzip", "Undo the gzip first");
        }

        var archive = new NpzArchive(input.Path, input.ToSeekable());
        try
        {
            return name is null ? archive.OpenFor(role, options)
                : name.Contains(',') && !archive._arrays.ContainsKey(name) ? archive.Join(name.Split(','))
                : archive.OpenArray(name, role, owner: archive);
        }
        catch
        {
            archive.Dispose();
            throw;
        }
    }

    public RowSource? OpenCompanion(Role role) => Find(role) is string name ? OpenArray(name, role, owner: null) : null;

    public void Dispose() => _archive.Dispose();

    private static Role? RoleOf(string name) => name.ToLowerInvariant() switch
    {
        "draws" or "samples" or "sample" or "smp" or "points" or "positions" or "x" => Role.Points,
        "scores" or "score" or "scr" or "gradients" or "gradient" or "grads" or "grad" or "grad_log_p" or "grad_logp" => Role.Scores,
        "log_density" or "log_densities" or "log_p" or "logp" or "log_prob" or "lp" or "lp__" => Role.LogDensities,
        ColumnNames.MinusLogPosterior or "potential_energy" => Role.LogDensities,
        "weights" or "weight" => Role.Weights,
        "diverging" or "divergent" or "divergent__" => Role.Divergences,
        _ => null,
    };

    private RowSource OpenFor(Role role, ReadOptions options)
    {
        if (IsOurs && Load(NpzWriter.VersionArray).Values is not [NpzWriter.Version])
        {
            throw Problem.In(_path, $"its layout is not version {NpzWriter.Version}, which this program reads", "Update SteinPi");
        }

        if (IsOurs && role == Role.Weights && HasWeights)
        {
            return Join(["weights", "draw"], [ColumnNames.Weight, ColumnNames.Draw]);
        }

        string? name = Find(role) ?? (IsOurs ? Find(Role.Points) : OnlyArray(role));

        // x may be all the draws or one variable among others. Scores or a model would show by their dimension if it were too few.
        bool isChecked = Find(Role.Scores) is not null || options.ScoreFiles.Count > 0 || options.ModelParameters.Count > 0;
        if (role == Role.Points && name is "x" or "X" && !isChecked && Siblings(name) is [_, _, ..] all)
        {
            throw Problem.In(
                _path,
                $"it has the arrays {Problem.List(all)}, each with a value for every draw",
                $"Say which are the parameters, as {_path}:{name} or {_path}:{string.Join(',', all.Select(Problem.Printable))}");
        }

        return OpenArray(name, role, owner: this, IsOurs ? ReadNames() : null);
    }

    private string? Find(Role role) => _arrays.Keys.Where(name => RoleOf(name) == role).ToArray() switch
    {
        [string only] => only,
        var several when role == Role.LogDensities && several.Where(name => !ColumnNames.IsNegated(name)).ToArray() is [var one] => one,
        _ => null,
    };

    private string? OnlyArray(Role role) =>
        _arrays.Keys.Where(name => RoleOf(name) is null || role is Role.Matrix).ToArray() is [string only]
        && (_arrays.Count == 1 || role == Role.Points) ? only : null;

    /// <summary>An array, and those of no known role that are as long.</summary>
    private string[] Siblings(string name) =>
        [.. _arrays.Keys.Where(other => other == name || (RoleOf(other) is null && LengthOf(other) == LengthOf(name)))];

    private long LengthOf(string name)
    {
        using Stream stream = OpenEntry(name);
        try
        {
            return NpyHeader.Read(_path, stream).Shape.FirstOrDefault();
        }
        catch (InvalidDataException)
        {
            // Text and pickles are no variables.
            return 0;
        }
    }

    private string[] ReadNames()
    {
        using Stream stream = OpenEntry(NpzWriter.NamesArray);
        return NpyHeader.ReadStrings($"{_path}:{NpzWriter.NamesArray}", stream);
    }

    private VariableSource Join(string[] names, string[]? columns = null)
    {
        (long[] Shape, double[] Values)[] arrays = Array.ConvertAll(names, Load);
        long[] first = arrays[0].Shape;
        bool hasChains = Array.TrueForAll(arrays, array => array.Shape.Length >= 2 && array.Shape[1] == first[1])
            && (first[1] > first[0] || Array.Exists(arrays, array => array.Shape.Length > 2));
        List<Variable> variables = [.. names.Zip(arrays, (name, array) => new Variable(
            _path, name, array.Shape is [] ? [1] : array.Shape, hasChains ? 0 : -1, hasChains ? 1 : 0, () => array.Values))];
        return new(_path, "NumPy arrays", variables, columns ?? VariableSource.NamesOf(variables), firstAxis: null) { Container = this };
    }

    private (long[] Shape, double[] Values) Load(string name)
    {
        using var table = new Table(OpenArray(name, Role.Points, owner: null));
        table.Select([.. Enumerable.Range(0, table.Source.Width)]);
        return (((NpySource)table.Source).Extents, table.ReadToEnd(_ => { }).ToArray());
    }

    private NpySource OpenArray(string? name, Role role, IContainer? owner, string[]? names = null)
    {
        ZipEntryInput entry = OpenEntry(name);
        _opened.Add(name!);
        return new NpySource($"{_path}:{Problem.Printable(name!)}", entry, _arrays[name!].Length, role, names)
        {
            ArrayName = name,
            Container = owner,
        };
    }

    private ZipEntryInput OpenEntry(string? name)
    {
        if (_arrays.Count == 0)
        {
            throw Problem.In(_path, $"this zip archive or workbook holds no NumPy arrays", "Unzip it, or save the sheet as CSV");
        }

        if (name is null || !_arrays.TryGetValue(name, out ZipArchiveEntry? entry))
        {
            throw Problem.In(
                _path,
                $"it holds the arrays {Problem.List(_arrays.Keys)}",
                $"Say which is meant, as {_path}:NAME, or join several, as {_path}:NAME,NAME");
        }

        string path = $"{_path}:{Problem.Printable(name)}";
        Limits.CheckExpansion(path, _length, (ulong)entry.Length);
        return Guard(() => new ZipEntryInput(path, entry));
    }

    private T Guard<T>(Func<T> read)
    {
        try
        {
            return read();
        }
        catch (Exception error) when (error is InvalidDataException or ArgumentException or IOException or NotSupportedException)
        {
            throw Problem.In(_path, $"the archive is damaged or cut off", "Copy or save it again", error);
        }
    }
}
