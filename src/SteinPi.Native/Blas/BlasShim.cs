using System.Runtime.InteropServices;

namespace SteinPi.Native;

/// <summary>The routines that the shim passes on, in its order.</summary>
internal enum BlasRoutine
{
    Gemm,
    Syrk,
    Trsm,
    Potrf,
}

/// <summary>The functions of <c>native/blas-shim/steinpi_blas.h</c>, which documents them.</summary>
internal static unsafe partial class BlasShim
{
    private const string Library = "steinpi_blas";

    // A build from source, and so the packed tool, holds each platform's shim in a folder that the runtime has not been told of.
    static BlasShim() => NativeLibrary.SetDllImportResolver(typeof(BlasShim).Assembly, (name, _, _) =>
        name == Library && (TryLoadPackaged("", out nint shim) || TryLoadPackaged("-musl", out shim)) ? shim : 0);

    /// <summary>What the system's loader said of a shim that is there but would not load.</summary>
    public static string? Refusal { get; private set; }

    /// <summary>Where NuGet packages put an application's native files for this platform.</summary>
    public static string PackagedFolder(string applicationFolder, string variant = "")
    {
        string system = OperatingSystem.IsWindows() ? "win" : OperatingSystem.IsMacOS() ? "osx" : "linux";
        string processor = RuntimeInformation.ProcessArchitecture switch
        {
            Architecture.X64 => "x64",
            Architecture other => other.ToString().ToLowerInvariant(),
        };
        return System.IO.Path.Combine(applicationFolder, "runtimes", $"{system}{variant}-{processor}", "native");
    }

    [LibraryImport(Library, EntryPoint = "steinpi_blas_find", StringMarshalling = StringMarshalling.Utf8)]
    public static partial nint Find(string choice, string folders, string? mklRoot, in Processor processor, byte* tried, int capacity);

    [LibraryImport(Library, EntryPoint = "steinpi_blas_name")]
    public static partial nint Name(nint blas);

    [LibraryImport(Library, EntryPoint = "steinpi_blas_version")]
    public static partial nint Version(nint blas);

    [LibraryImport(Library, EntryPoint = "steinpi_blas_path")]
    public static partial nint Path(nint blas);

    [LibraryImport(Library, EntryPoint = "steinpi_blas_has")]
    public static partial int Has(nint blas, int size, BlasRoutine routine);

    [LibraryImport(Library, EntryPoint = "steinpi_blas_gemm")]
    public static partial void Gemm(
        nint blas, int size, int transposeA, int transposeB, int m, int n, int k,
        double alpha, void* a, int lda, void* b, int ldb, void* c, int ldc);

    [LibraryImport(Library, EntryPoint = "steinpi_blas_syrk")]
    public static partial void Syrk(nint blas, int size, int transpose, int n, int k, double alpha, void* a, int lda, void* c, int ldc);

    [LibraryImport(Library, EntryPoint = "steinpi_blas_trsm")]
    public static partial void Trsm(nint blas, int size, int left, int transpose, int m, int n, void* lower, int ldl, void* b, int ldb);

    [LibraryImport(Library, EntryPoint = "steinpi_blas_potrf")]
    public static partial int Potrf(nint blas, int size, int n, void* a, int lda);

    private static bool TryLoadPackaged(string variant, out nint shim)
    {
        string file = OperatingSystem.IsWindows() ? $"{Library}.dll" : $"lib{Library}.{(OperatingSystem.IsMacOS() ? "dylib" : "so")}";
        string path = System.IO.Path.Combine(PackagedFolder(AppContext.BaseDirectory, variant), file);
        try
        {
            shim = File.Exists(path) ? NativeLibrary.Load(path) : 0;
        }
        catch (Exception error) when (error is DllNotFoundException or BadImageFormatException)
        {
            (shim, Refusal) = (0, error.Message.Trim().Split('\n')[^1]);
        }

        return shim != 0;
    }
}
