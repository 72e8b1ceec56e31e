using System.Runtime.CompilerServices;
using static System.Runtime.CompilerServices.MethodImplOptions;

namespace SteinPi.Numerics;

/// <summary>A running sum for each of the lanes of one, two or four adjacent vectors. It lives in registers.</summary>
internal unsafe struct Wide<V, TVectors>
    where V : struct, ISimd<V, double>
    where TVectors : struct, ICount
{
    private V _first, _second, _third, _fourth;

    [MethodImpl(AggressiveInlining)]
    public Wide(V start) => _first = _second = _third = _fourth = start;

    public static nint Lanes
    {
        [MethodImpl(AggressiveInlining)]
        get => V.Count * TVectors.Value;
    }

    /// <summary>Adds factor·x.</summary>
    [MethodImpl(AggressiveInlining)]
    public void Add(V factor, double* x)
    {
        _first = V.MultiplyAdd(factor, V.Load(x), _first);
        if (TVectors.Value > 1)
        {
            _second = V.MultiplyAdd(factor, V.Load(x + V.Count), _second);
        }

        if (TVectors.Value > 2)
        {
            _third = V.MultiplyAdd(factor, V.Load(x + (2 * V.Count)), _third);
            _fourth = V.MultiplyAdd(factor, V.Load(x + (3 * V.Count)), _fourth);
        }
    }

    /// <summary>Adds factor·x·y.</summary>
    [MethodImpl(AggressiveInlining)]
    public void Add(V factor, double* x, double* y)
    {
        _first = V.MultiplyAdd(factor * V.Load(y), V.Load(x), _first);
        if (TVectors.Value > 1)
        {
            _second = V.MultiplyAdd(factor * V.Load(y + V.Count), V.Load(x + V.Count), _second);
        }

        if (TVectors.Value > 2)
        {
            _third = V.MultiplyAdd(factor * V.Load(y + (2 * V.Count)), V.Load(x + (2 * V.Count)), _third);
            _fourth = V.MultiplyAdd(factor * V.Load(y + (3 * V.Count)), V.Load(x + (3 * V.Count)), _fourth);
        }
    }

    [MethodImpl(AggressiveInlining)]
    public readonly void Store(double* destination)
    {
        V.Store(_first, destination);
        if (TVectors.Value > 1)
        {
            V.Store(_second, destination + V.Count);
        }

        if (TVectors.Value > 2)
        {
            V.Store(_third, destination + (2 * V.Count));
            V.Store(_fourth, destination + (3 * V.Count));
        }
    }
}

/// <summary>A loop written once for any number of lanes, with its arguments as fields.</summary>
internal interface IWideLoop
{
    void Run<V, TVectors>()
        where V : struct, ISimd<V, double>
        where TVectors : struct, ICount;
}

/// <summary>Covers 2, 4, 8 or 16 lanes with vectors.</summary>
internal static class Wide
{
    public const int MostLanes = 16;

    public static int MostAt(SimdWidth width) => Math.Min(MostLanes, 4 * LanesOf(width));

    public static int LanesOf(SimdWidth width) => (int)width / 64;

    /// <summary>The fewest lanes that hold so many points.</summary>
    public static int For(int points) => (int)System.Numerics.BitOperations.RoundUpToPowerOf2((uint)Math.Max(points, 2));

    public static SimdWidth Narrow(SimdWidth width, int lanes) => (SimdWidth)Math.Min((int)width, 64 * lanes);

    [MethodImpl(AggressiveInlining)]
    public static void Run<TLoop>(SimdWidth width, int lanes, ref TLoop loop)
        where TLoop : struct, IWideLoop, allows ref struct
    {
        switch (Narrow(width, lanes), lanes)
        {
            case (SimdWidth.Bits512, 16):
                loop.Run<Simd512<double>, Two>();
                break;
            case (SimdWidth.Bits512, _):
                loop.Run<Simd512<double>, One>();
                break;
            case (SimdWidth.Bits256, 16):
                loop.Run<Simd256<double>, Four>();
                break;
            case (SimdWidth.Bits256, 8):
                loop.Run<Simd256<double>, Two>();
                break;
            case (SimdWidth.Bits256, _):
                loop.Run<Simd256<double>, One>();
                break;
            case (_, 8):
                loop.Run<Simd128<double>, Four>();
                break;
            case (_, 4):
                loop.Run<Simd128<double>, Two>();
                break;
            default:
                loop.Run<Simd128<double>, One>();
                break;
        }
    }
}
