using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;

namespace SteinPi.Native;

/// <summary>What the managed path runs on: the shim's <c>steinpi_processor</c>.</summary>
internal readonly record struct Processor(int VectorBits, int IsAmd)
{
    // "Auth", with which AMD's name for itself begins.
    private const int AmdSignature = 0x68747541;

    public static Processor Current => new(
        Avx512F.IsSupported ? 512 : Vector256.IsHardwareAccelerated ? 256 : 128,
        X86Base.IsSupported && X86Base.CpuId(0, 0).Ebx == AmdSignature ? 1 : 0);
}
