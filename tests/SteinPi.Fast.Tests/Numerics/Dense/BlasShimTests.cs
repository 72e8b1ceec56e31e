using System.Numerics;
using System.Runtime.InteropServices;
using SteinPi.Native;
using SteinPi.Numerics;
using Oracle = MathNet.Numerics.LinearAlgebra.Matrix<double>;

namespace SteinPi.Tests;

public sealed class BlasShimTests : IDisposable
{
    private readonly string _root = Directory.CreateTempSubdirectory("steinpi-blas-").FullName;

    private string Application => Path.Combine(_root, "application");

    private string OneApi => Path.Combine(_root, "oneapi");

    [Theory]
    [InlineData("application/libmkl_rt.so")]
    [InlineData("application/runtimes/{rid}/native/libmkl_rt.so")]
    [InlineData("oneapi/lib/libmkl_rt.so.2")]
    [InlineData("oneapi/lib/intel64/libmkl_rt.so.2")]
    [InlineData("oneapi/lib/libmkl_rt.so.3")]
    [InlineData("application/libmkl_rt.so.12")]
    public void Mkl_is_found_in_each_layout_and_comes_before_OpenBLAS(string place)
    {
        string installed = Install(Mock("-DMKL"), place);
        Install(Mock("-DOPENBLAS=1"), "application/libopenblas.so.0");
        foreach (string choice in new[] { "auto", "MKL" })
        {
            BlasLibrary library = Find(choice);
            Assert.Equal(("mkl", "2031.4", installed), (library.Name, library.Version, library.Path));
        }

        Assert.Equal("0.3.99", Find("openblas").Version);
    }

    [Fact]
    public void A_real_Mkl_is_recognised_through_a_link()
    {
        DirectoryInfo folder = Directory.CreateDirectory(Path.Combine(OneApi, "lib"));
        File.CreateSymbolicLink(Path.Combine(folder.FullName, "libmkl_rt.so.2"), DensePaths.Mkl);
        BlasLibrary library = Find("auto");
        Assert.Equal("mkl", library.Name);
        Assert.Matches(@"^20\d\d\.\d", library.Version);
        Assert.NotEqual(library.Path, Find("auto", new(512, IsAmd: 1)).Path);
        Assert.Equal(library.Path, Find("mkl", new(512, IsAmd: 1)).Path);
    }

    [Fact]
    public void The_latest_Mkl_in_a_folder_comes_first()
    {
        Install(Mock("-DMKL"), "oneapi/lib/libmkl_rt.so.2");
        Assert.Equal(Install(Mock("-DMKL"), "oneapi/lib/libmkl_rt.so.3"), Find("mkl").Path);
    }

    [Theory]
    [InlineData("Prescott", 256, 0, false)]
    [InlineData("Haswell", 256, 1, true)]
    [InlineData("HASWELL", 512, 0, false)]
    [InlineData("SkylakeX", 512, 0, true)]
    [InlineData("SkylakeX", 512, 1, false)]
    [InlineData("Unheardof", 512, 1, true)]
    public void Auto_passes_over_kernels_that_are_known_to_be_slower(string core, int bits, int isAmd, bool chosen)
    {
        string installed = Install(Mock($"-DOPENBLAS=1 -DCORE={core}"), "application/libopenblas.so.0");
        Assert.Equal(chosen, Find("auto", new(bits, isAmd)).Path == installed);
        Assert.Equal(installed, Find("openblas", new(bits, isAmd)).Path);
    }

    [Fact]
    public void A_serial_OpenBLAS_is_used_only_on_request()
    {
        string installed = Install(Mock("-DOPENBLAS=0"), "application/libopenblas.so.0");
        Assert.NotEqual(installed, Find("auto").Path);
        Assert.Equal(installed, Find("openblas").Path);
    }

    [Fact]
    public void A_missing_library_is_an_error_that_lists_what_was_tried()
    {
        string impostor = Install(CLibrary.StanModel(), "application/libmkl_rt.so");
        Assert.Contains($"{impostor}: not a BLAS", Assert.Throws<ArgumentException>(() => Find(impostor)).Message);
        Assert.Contains("opneblas: not found", Assert.Throws<ArgumentException>(() => Dense.Describe("opneblas")).Message);

        Exception failure = Record.Exception(() => Find("mkl"));
        Assert.SkipWhen(failure is null, "this machine has an MKL of its own");
        Assert.Contains($"{impostor}: not a BLAS", Assert.IsType<ArgumentException>(failure).Message);
        Assert.Contains($"{OneApi}/lib/libmkl_rt.so.#: not found", failure.Message);
    }

    [Fact]
    public void The_managed_path_needs_nothing() =>
        Assert.Equal(("managed", null), (Dense.Describe("managed").Name, Dense.Describe("managed").Path));

    [Theory]
    [InlineData("")]
    [InlineData("-DTRSM")]
    [InlineData("-DSYRK -DPOTRF")]
    [InlineData("-DSYRK -DTRSM")]
    public void Each_missing_routine_falls_back_alone(string routines)
    {
        string library = Mock(routines);
        FactorAndSolve<float>(library);
        Assert.Equal(0, CLibrary.Read(library, "mock_calls"));
        FactorAndSolve<double>(library);
        Assert.NotEqual(0, CLibrary.Read(library, "mock_calls"));
        Assert.Equal("system", Dense.Describe(library).Name);
    }

    [Theory]
    [InlineData("-DMKL")]
    [InlineData("-DOPENBLAS=1")]
    [InlineData("-DOPENMP")]
    public void A_library_starts_no_threads_for_us_and_keeps_the_host_s_limit(string vendor)
    {
        string library = Mock($"{vendor} -DSYRK -DTRSM -DPOTRF");
        FactorAndSolve<double>(library);
        Assert.NotEqual(0, CLibrary.Read(library, "mock_calls"));
        Assert.Equal((0, 8), (CLibrary.Read(library, "mock_threaded_calls"), CLibrary.Read(library, "mock_threads")));
    }

    [Fact]
    public void Calls_to_a_serial_OpenBLAS_take_turns()
    {
        string library = Mock("-DOPENBLAS=0 -DSYRK -DTRSM -DPOTRF");
        Parallel.For(0, 2, _ => FactorAndSolve<double>(library));
        Assert.Equal(0, CLibrary.Read(library, "mock_overlaps"));
    }

    [Fact]
    public unsafe void Loading_OpenBLAS_starts_no_pool()
    {
        Assert.SkipUnless(OperatingSystem.IsLinux(), "only Linux lets the shim prevent it");
        nint openBlas = NativeLibrary.Load(Dense.Describe(DensePaths.RequireInstalled("openblas")).Path);
        Assert.Equal(1, ((delegate* unmanaged<int>)NativeLibrary.GetExport(openBlas, "openblas_get_num_threads"))());
    }

    [Fact]
    public async Task Loading_a_library_that_uses_OpenMP_leaves_the_host_its_threads()
    {
        Prerequisite.Require(NativeLibrary.TryLoad("libgomp.so.1", out _), "GCC's OpenMP runtime is absent");
        string library = Install(Mock("-DOPENBLAS=2 -Wl,--no-as-needed -l:libgomp.so.1"), "application/libopenblas.so.0");
        await Isolated.Run(static () => AssertOpenMpSeesEveryProcessor(), (BlasLibrary.Variable, library), ("OMP_NUM_THREADS", null));
    }

    public void Dispose() => Directory.Delete(_root, recursive: true);

    private static unsafe void AssertOpenMpSeesEveryProcessor()
    {
        Assert.Equal("openblas", Dense.Describe(null).Name);
        int Ask(string name) => ((delegate* unmanaged<int>)NativeLibrary.GetExport(NativeLibrary.Load("libgomp.so.1"), name))();
        Assert.Equal(Ask("omp_get_num_procs"), Ask("omp_get_max_threads"));
    }

    private static string Mock(string flags)
    {
        DensePaths.RequireShim();
        return CLibrary.Build("blas_mock.c", flags);
    }

    private static void FactorAndSolve<T>(string library)
        where T : unmanaged, IFloatingPointIeee754<T>
    {
        using var rig = new DenseRig<T>(library, Simd.Widest, threads: 3);
        Oracle source = rig.PositiveDefinite(300), x = rig.Random(300, 5);
        Matrix<T> lower = rig.Place(source, lowerOnly: true), b = rig.Place(source * x);
        Assert.True(Dense.Cholesky(rig.Context, lower).Succeeded);
        Dense.SolveLower(rig.Context, lower, b);
        Dense.SolveLowerTransposed(rig.Context, lower, b);
        DenseRig<T>.AssertHolds(x, b);
    }

    private BlasLibrary Find(string choice, Processor processor = default) =>
        BlasLibrary.Find(choice, "the test", Application, OneApi, processor);

    private string Install(string library, string place)
    {
        Assert.SkipUnless(OperatingSystem.IsLinux(), "the layouts are Linux's");
        DensePaths.RequireShim();
        string processor = RuntimeInformation.ProcessArchitecture.ToString().ToLowerInvariant();
        string path = Path.Combine(_root, place.Replace("{rid}", $"linux-{processor}", StringComparison.Ordinal));
        Directory.CreateDirectory(Path.GetDirectoryName(path));
        File.Copy(library, path);
        return path;
    }
}
