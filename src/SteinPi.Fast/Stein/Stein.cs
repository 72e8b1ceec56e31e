using Microsoft.Extensions.ObjectPool;
using SteinPi.Native;
using SteinPi.Numerics;

namespace SteinPi;

/// <summary>
/// The front door: each operation in one call, safe from any thread. A <see cref="Workspace"/> does the same without allocating.
/// </summary>
public static partial class Stein
{
    private static readonly ObjectPool<Workspace> s_workspaces = Workspace.CreatePool();

    /// <summary>The vector instructions in use: <c>avx512</c>, <c>avx2</c>, <c>sse</c>, <c>neon</c> or <c>scalar</c>.</summary>
    public static string InstructionSet => Simd.Name;

    /// <summary>Loads a BLAS, if that has not happened yet, and describes it.</summary>
    /// <param name="choice">As <see cref="SteinOptions.Blas"/>.</param>
    /// <exception cref="ArgumentException">It cannot be loaded. The message lists what was tried.</exception>
    public static BlasInfo DescribeBlas(string? choice = null)
    {
        BlasLibrary library = Dense.Describe(choice);
        return new(library.Name, library.Version, library.Path);
    }

    private static Lease Rent(Draws draws)
    {
        ArgumentNullException.ThrowIfNull(draws);
        return Rent();
    }

    private static Lease Rent() => new(s_workspaces.Get());

    private readonly record struct Lease(Workspace Workspace) : IDisposable
    {
        public void Dispose() => s_workspaces.Return(Workspace);
    }
}
