using System.Reflection;
using System.Runtime.Loader;

namespace SteinPi.Benchmarks;

/// <summary>A second copy of this program's workloads, bound to the libraries in a given folder.</summary>
internal sealed class LoadedBuild : AssemblyLoadContext, IDisposable
{
    private readonly string _folder;
    private readonly IDisposable _owner;

    public LoadedBuild(string folder)
    {
        _folder = folder;
        Type twin = LoadFromAssemblyPath(typeof(Workloads).Assembly.Location).GetType(typeof(Workloads).FullName!, throwOnError: true)!;
        _owner = (IDisposable)Activator.CreateInstance(twin)!;
        var export =
            twin.GetMethod(nameof(Benchmarks.Workloads.Export))!.CreateDelegate<Func<(string Name, Action Run, Action Prepare)[]>>(_owner);
        Workloads = [.. export().Select(workload => new Workload(workload.Name, workload.Run) { Prepare = workload.Prepare })];
    }

    public Workload[] Workloads { get; }

    public void Dispose() => _owner.Dispose();

    protected override Assembly? Load(AssemblyName assemblyName)
    {
        string path = Path.Combine(_folder, $"{assemblyName.Name}.dll");
        if (!File.Exists(path))
        {
            return null;
        }

        // From a stream, so that the folder can be deleted afterwards on any system.
        using FileStream file = File.OpenRead(path);
        return LoadFromStream(file);
    }
}
