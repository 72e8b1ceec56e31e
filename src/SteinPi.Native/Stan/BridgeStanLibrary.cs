using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace SteinPi.Native;

/// <summary>
/// The functions of <c>bridgestan.h</c> 2.x in one compiled model. A C <c>bool</c> is one byte. The library is never unloaded,
/// because Stan leaves destructors behind on every thread that has called it.
/// </summary>
internal sealed unsafe class BridgeStanLibrary
{
    private const int MajorVersion = 2;

    private static readonly Lock s_loading = new();
    private static readonly Dictionary<nint, BridgeStanLibrary> s_loaded = [];

    private readonly nint _handle;
    private readonly string _path;

    private BridgeStanLibrary(nint handle, string path)
    {
        (_handle, _path) = (handle, path);
        RequireVersion();
        Construct = (delegate* unmanaged<byte*, uint, byte**, nint>)Require("bs_model_construct");
        Destruct = (delegate* unmanaged<nint, void>)Require("bs_model_destruct");
        FreeError = (delegate* unmanaged<byte*, void>)Require("bs_free_error_msg");
        Name = (delegate* unmanaged<nint, nint>)Require("bs_name");
        Info = (delegate* unmanaged<nint, nint>)Require("bs_model_info");
        Names = (delegate* unmanaged<nint, byte, byte, nint>)Require("bs_param_names");
        UnconstrainedNames = (delegate* unmanaged<nint, nint>)Require("bs_param_unc_names");
        Count = (delegate* unmanaged<nint, byte, byte, int>)Require("bs_param_num");
        UnconstrainedCount = (delegate* unmanaged<nint, int>)Require("bs_param_unc_num");
        Constrain = (delegate* unmanaged<nint, byte, byte, double*, double*, nint, byte**, int>)Require("bs_param_constrain");
        Unconstrain = (delegate* unmanaged<nint, double*, double*, byte**, int>)Require("bs_param_unconstrain");
        Gradient = (delegate* unmanaged<nint, byte, byte, double*, double*, double*, byte**, int>)Require("bs_log_density_gradient");
        HessianProduct = (delegate* unmanaged<nint, byte, byte, double*, double*, double*, double*, byte**, int>)
            Find("bs_log_density_hessian_vector_product");
        ConstructRandom = (delegate* unmanaged<uint, byte**, nint>)Find("bs_rng_construct");
        DestructRandom = (delegate* unmanaged<nint, void>)Find("bs_rng_destruct");
        RedirectPrinting();
    }

    public delegate* unmanaged<byte*, uint, byte**, nint> Construct { get; }

    public delegate* unmanaged<nint, void> Destruct { get; }

    public delegate* unmanaged<byte*, void> FreeError { get; }

    public delegate* unmanaged<nint, nint> Name { get; }

    public delegate* unmanaged<nint, nint> Info { get; }

    public delegate* unmanaged<nint, byte, byte, nint> Names { get; }

    public delegate* unmanaged<nint, nint> UnconstrainedNames { get; }

    public delegate* unmanaged<nint, byte, byte, int> Count { get; }

    public delegate* unmanaged<nint, int> UnconstrainedCount { get; }

    public delegate* unmanaged<nint, byte, byte, double*, double*, nint, byte**, int> Constrain { get; }

    public delegate* unmanaged<nint, double*, double*, byte**, int> Unconstrain { get; }

    /// <summary>Also the only way to the log density: <c>bs_log_density</c> crashes on a fresh thread in 2.2 to 2.6.</summary>
    public delegate* unmanaged<nint, byte, byte, double*, double*, double*, byte**, int> Gradient { get; }

    /// <summary>Null before 2.2.</summary>
    public delegate* unmanaged<nint, byte, byte, double*, double*, double*, double*, byte**, int> HessianProduct { get; }

    /// <summary>Null in a library that cannot give generated quantities.</summary>
    public delegate* unmanaged<uint, byte**, nint> ConstructRandom { get; }

    public delegate* unmanaged<nint, void> DestructRandom { get; }

    /// <exception cref="ArgumentException">The file is not a library of BridgeStan 2.x that this machine can load.</exception>
    public static BridgeStanLibrary Load(string path)
    {
        lock (s_loading)
        {
            nint handle = Open(path);
            if (!s_loaded.TryGetValue(handle, out BridgeStanLibrary? library))
            {
                library = new(handle, path);
                s_loaded.Add(handle, library);
            }

            return library;
        }
    }

    /// <summary>Writes to standard error, where a model's own printing goes.</summary>
    public static void Print(ReadOnlySpan<byte> text)
    {
        try
        {
            using Stream error = Console.OpenStandardError();
            error.Write(text);
        }
        catch (Exception exception) when (exception is IOException or UnauthorizedAccessException)
        {
            // No exception may cross Stan's frames, and a closed stream has no reader to tell.
        }
    }

    private static nint Open(string path)
    {
        if (path.EndsWith(".stan", StringComparison.OrdinalIgnoreCase))
        {
            string library = $"{Path.GetFullPath(path)[..^".stan".Length]}_model.so";
            throw new ArgumentException(
                $"{path} is a Stan program, which BridgeStan must compile first. In BridgeStan's folder, run " +
                $"'make STAN_THREADS=true {library}', and then give that library in its place.");
        }

        if (!File.Exists(path))
        {
            throw new ArgumentException($"{path}: there is no such model library.");
        }

        try
        {
            // A bare file name would be looked for among the system's libraries.
            return NativeLibrary.Load(Path.GetFullPath(path));
        }
        catch (Exception exception) when (exception is DllNotFoundException or BadImageFormatException)
        {
            // The last line is the loader's own reason, such as a missing libtbb.
            string reason = exception.Message.TrimEnd().Split('\n')[^1];
            throw new ArgumentException($"{path} cannot be loaded as a model compiled by BridgeStan: {reason}", exception);
        }
    }

    [UnmanagedCallersOnly(CallConvs = [typeof(CallConvCdecl)])]
    private static void OnPrint(byte* text, nuint length) => Print(new ReadOnlySpan<byte>(text, (int)length));

    /// <summary>Version 1.x uses some of the same names with other signatures, so nothing is called before this passes.</summary>
    private void RequireVersion()
    {
        if (Find("bs_model_construct") == 0)
        {
            throw new ArgumentException(Find("bs_construct") != 0
                ? $"{_path} has no bs_model_construct: it was compiled by BridgeStan 1.x. Compile it again with version {MajorVersion}."
                : $"{_path} has no bs_model_construct: it is not a model compiled by BridgeStan {MajorVersion}.");
        }

        int* major = (int*)Find("bs_major_version");
        if (major is not null && *major != MajorVersion)
        {
            throw new ArgumentException($"{_path} was compiled by BridgeStan {*major}.x, and only version {MajorVersion} is supported.");
        }
    }

    /// <summary>A model's <c>print</c> goes to standard output by default, where it would mix with results.</summary>
    private void RedirectPrinting()
    {
        var setCallback = (delegate* unmanaged<delegate* unmanaged[Cdecl]<byte*, nuint, void>, byte**, int>)Find("bs_set_print_callback");
        if (setCallback is not null)
        {
            _ = setCallback(&OnPrint, null);
        }
    }

    private nint Find(string name) => NativeLibrary.TryGetExport(_handle, name, out nint address) ? address : 0;

    private nint Require(string name) =>
        Find(name) is not 0 and var address ? address : throw new ArgumentException($"{_path} lacks BridgeStan's function {name}.");
}
