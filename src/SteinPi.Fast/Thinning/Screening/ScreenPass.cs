using System.Runtime.CompilerServices;
using SteinPi.Numerics;

namespace SteinPi.Thinning;

/// <summary>Among a panel's states, the least lower bound, the least upper bound, and the widest error.</summary>
internal readonly record struct PanelBounds(float Lower, float Upper, float Error);

/// <summary>Adds one pick to the values of some panels, and finds their bounds.</summary>
internal unsafe struct ScreenPass : ISimdLoop<float>
{
    public ScreenLayout Layout;
    public bool IsIsotropic;
    public ScreenProbe Probe;
    public ScreenError Error;
    public float* Tiles;
    public float* Values;

    /// <summary>Receives one result for each panel.</summary>
    public Block<PanelBounds> Bounds;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public readonly void Run<V>()
        where V : struct, ISimd<V, float> => ScreenLoop<V>.Run(this);
}
