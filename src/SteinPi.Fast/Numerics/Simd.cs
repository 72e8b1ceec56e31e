using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;

namespace SteinPi.Numerics;

/// <summary>A vector width in bits. Each runs anywhere; one that the processor lacks is emulated.</summary>
internal enum SimdWidth
{
    Bits128 = 128,
    Bits256 = 256,
    Bits512 = 512,
}

/// <summary>A loop written once over <see cref="ISimd{V, T}"/>, with its arguments as fields.</summary>
internal interface ISimdLoop<T>
    where T : unmanaged
{
    void Run<V>()
        where V : struct, ISimd<V, T>;
}

/// <summary>Chooses the vector width.</summary>
internal static class Simd
{
    /// <summary>The most doubles in a vector of any width.</summary>
    public const int MostLanes = 8;

    // A shuffle moves 32 bits at a time, which every width does in one instruction. Double i is words 2i and 2i + 1.
    internal const long BothHalves = 2 + (2L << 32), UpperHalf = 1L << 32;

    /// <summary>The widest vectors that this processor runs natively.</summary>
    public static SimdWidth Widest =>
        Avx512F.IsSupported ? SimdWidth.Bits512 : Vector256.IsHardwareAccelerated ? SimdWidth.Bits256 : SimdWidth.Bits128;

    /// <summary>The name of the instruction set behind <see cref="Widest"/>.</summary>
    public static string Name => Widest switch
    {
        SimdWidth.Bits512 => "avx512",
        SimdWidth.Bits256 => "avx2",
        _ when !Vector128.IsHardwareAccelerated => "scalar",
        _ => RuntimeInformation.ProcessArchitecture == Architecture.Arm64 ? "neon" : "sse",
    };

    /// <summary>The least length, in whole vectors of any width, that holds the given one.</summary>
    public static int Pad(int length) => (length + MostLanes - 1) & -MostLanes;

    /// <summary>Runs a loop at the given width. The loop may leave results in its fields.</summary>
    public static void Run<TLoop, T>(SimdWidth width, ref TLoop loop)
        where TLoop : struct, ISimdLoop<T>, allows ref struct
        where T : unmanaged
    {
        switch (width)
        {
            case SimdWidth.Bits512:
                loop.Run<Simd512<T>>();
                break;
            case SimdWidth.Bits256:
                loop.Run<Simd256<T>>();
                break;
            default:
                loop.Run<Simd128<T>>();
                break;
        }
    }
}
