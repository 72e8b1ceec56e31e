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

/// <summary>A loop written once over <see cref="ISimd{TVector, T}"/>, with its arguments as fields.</summary>
internal interface ISimdLoop<T>
    where T : unmanaged
{
    void Run<TSimd, TVector>()
        where TSimd : struct, ISimd<TVector, T>
        where TVector : struct;
}

/// <summary>Chooses the vector width.</summary>
internal static class Simd
{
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

    /// <summary>Runs a loop at the given width. The loop may leave results in its fields.</summary>
    public static void Run<TLoop, T>(SimdWidth width, ref TLoop loop)
        where TLoop : struct, ISimdLoop<T>, allows ref struct
        where T : unmanaged
    {
        switch (width)
        {
            case SimdWidth.Bits512:
                loop.Run<Simd512<T>, Vector512<T>>();
                break;
            case SimdWidth.Bits256:
                loop.Run<Simd256<T>, Vector256<T>>();
                break;
            default:
                loop.Run<Simd128<T>, Vector128<T>>();
                break;
        }
    }
}
