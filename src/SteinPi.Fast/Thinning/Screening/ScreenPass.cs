using System.Runtime.CompilerServices;
using SteinPi.Numerics;

namespace SteinPi.Thinning;

/// <summary>Adds one pick to the values of some panels, and finds the least lower and upper bounds among them.</summary>
internal unsafe struct ScreenPass : ISimdLoop<float>
{
    public ScreenLayout Layout;
    public bool IsIsotropic;
    public ScreenProbe Probe;
    public ScreenError Error;
    public float* Tiles;
    public float* Values;

    /// <summary>Receives the least lower bound of each panel.</summary>
    public Block<float> LowerBounds;

    /// <summary>Receives the least upper bound of them all.</summary>
    public float UpperBound;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Run<S, V>()
        where S : struct, ISimd<V, float>
        where V : struct => ScreenLoop<S, V>.Run(ref this);
}
