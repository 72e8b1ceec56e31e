using System.Globalization;
using System.Numerics;
using SteinPi.Numerics;

namespace SteinPi.Tests;

/// <summary>The code paths of the dense algebra: managed at each vector width, OpenBLAS and MKL.</summary>
public sealed class DensePaths() : TheoryData<string>("managed 128", "managed 256", "managed 512", "openblas", "mkl")
{
    /// <summary>The path of a real MKL, which <c>.ci/mkl-path</c> prints.</summary>
    internal static string Mkl
    {
        get
        {
            string path = Environment.GetEnvironmentVariable("STEINPI_TEST_MKL");
            Prerequisite.Require(!string.IsNullOrEmpty(path), "STEINPI_TEST_MKL does not name an MKL");
            RequireShim();
            return path;
        }
    }

    internal static DenseRig<T> Open<T>(string path, int threads = 2)
        where T : unmanaged, IFloatingPointIeee754<T> => path.Split(' ') switch
        {
            ["managed", string bits] => new("managed", (SimdWidth)int.Parse(bits, CultureInfo.InvariantCulture), threads),
            ["mkl"] => new(Mkl, Simd.Widest, threads),
            _ => new(RequireInstalled(path), Simd.Widest, threads),
        };

    internal static void RequireShim() => Prerequisite.Require(
        Directory.EnumerateFiles(AppContext.BaseDirectory, "*steinpi_blas.*", SearchOption.AllDirectories).Any(),
        "the BLAS shim was not compiled");

    internal static string RequireInstalled(string choice)
    {
        Exception failure = Record.Exception(() => Dense.Describe(choice));
        Prerequisite.Require(failure is not ArgumentException, $"{choice} is not installed");
        return choice;
    }
}
