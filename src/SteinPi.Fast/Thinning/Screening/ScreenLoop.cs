using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;
using SteinPi.Numerics;
using Coordinate = SteinPi.Thinning.ScreenProbe.Coordinate;

namespace SteinPi.Thinning;

/// <summary>
/// The pair loop's formula for β = ½, in single precision on 16-bit points. <see cref="ScreenError"/> counts its roundings, so
/// change the two together.
/// <code>q^(−½)·[ scores + (q·(1 + cross) − 3·curvature) / q² ]</code>
/// </summary>
/// <typeparam name="V">Its vector.</typeparam>
internal static unsafe partial class ScreenLoop<V>
    where V : struct, ISimd<V, float>
{
    private const int PanelLength = ScreenLayout.PanelLength;
    private const int FloatsAhead = 2048;
    private const MethodImplOptions Inline = MethodImplOptions.AggressiveInlining;
    private const MethodImplOptions Hot = MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining;

    /// <summary>A choice that the compiler makes once, outside the loop.</summary>
    private interface IChoice
    {
        static abstract bool IsSet { get; }
    }

    private static nint Lanes => 2 * V.Count;

    [MethodImpl(Hot)]
    [SkipLocalsInit]
    public static void Run(in ScreenPass pass)
    {
        // The sums go through a buffer. Combining them is a long chain of dependent steps, which would stall the next sums.
        float* room = stackalloc float[3 * PanelLength + 16];
        float* parts = (float*)(((nint)room + 63) & ~63);
        for (int panel = 0; panel < pass.Bounds.Length; panel++)
        {
            float* tiles = pass.Tiles + (long)panel * PanelLength * pass.Layout.Fields, values = pass.Values + panel * PanelLength;
            if (pass.IsIsotropic)
            {
                Sum<Yes>(pass, tiles, parts);
            }
            else
            {
                Sum<No>(pass, tiles, parts);
            }

            if (pass.Layout.IsKgm)
            {
                AddLinearPart(pass, tiles, values);
            }

            pass.Bounds[panel] = pass.Layout.IsKgm ? Combine<Yes>(pass, tiles, parts, values) : Combine<No>(pass, tiles, parts, values);
        }
    }

    [MethodImpl(Hot)]
    private static void Sum<TIsotropic>(in ScreenPass pass, float* tile, float* parts)
        where TIsotropic : struct, IChoice
    {
        nint tileLength = pass.Layout.TileLength, words = pass.Layout.Dimension * Lanes;
        Coordinate* coordinates = pass.Probe.Coordinates.Pointer;
        for (float* end = parts + PanelLength; parts < end; parts += Lanes, tile += tileLength)
        {
            float* fields = tile + words;
            Sums<TIsotropic> first = new(fields), second = new(fields + V.Count);
            Coordinate* y = coordinates;
            for (float* x = tile; x < fields; x += Lanes, y++)
            {
                Prefetch(x + FloatsAhead);
                V position = V.Broadcast(y->Position), score = V.Broadcast(y->Score), root = V.Broadcast(y->Root);
                first.Add(V.Load(x), fields, position, score, root);
                second.Add(V.Load(x + V.Count), fields + V.Count, position, score, root);
            }

            first.Save(coordinates->Root, parts);
            second.Save(coordinates->Root, parts + V.Count);
        }
    }

    /// <summary>Adds the multiquadric part to a panel's values, and finds their bounds.</summary>
    [MethodImpl(Hot)]
    private static PanelBounds Combine<TKgm>(in ScreenPass pass, float* tile, float* parts, float* values)
        where TKgm : struct, IChoice
    {
        var totals = new Totals<TKgm>(pass);
        nint tileLength = pass.Layout.TileLength;
        float* fields = tile + pass.Layout.Dimension * Lanes;
        for (nint i = 0; i < PanelLength; i += Lanes, fields += tileLength)
        {
            // The sums ask for the words ahead. Asking for the rest here keeps memory busy throughout.
            Prefetch(fields + FloatsAhead);
            Prefetch(values + PanelLength + i);
            totals.Add(fields, parts + i, values + i);
            totals.Add(fields + V.Count, parts + i + V.Count, values + i + V.Count);
        }

        return totals.Reduce(parts);
    }

    /// <summary>KGM's (ρ_x·ρ_y)^(−½)·[ tr A + a_x·t_x + a_y·t_y + (1 + u_x·u_y)·t_x·t_y ], with t_x = s_x − decay·a_x.</summary>
    [MethodImpl(Hot)]
    private static void AddLinearPart(in ScreenPass pass, float* tile, float* values)
    {
        nint tileLength = pass.Layout.TileLength, words = pass.Layout.Dimension * Lanes;
        for (float* end = values + PanelLength; values < end; values += Lanes, tile += tileLength)
        {
            LinearSums first = default, second = default;
            float* fields = tile + words;
            for (int field = (int)ScreenField.Magnitude; field <= (int)ScreenField.LinearOffset; field++)
            {
                Prefetch(fields + FloatsAhead + field * Lanes);
            }

            Coordinate* y = pass.Probe.Coordinates.Pointer;
            for (float* x = tile; x < fields; x += Lanes, y++)
            {
                V position = V.Broadcast(y->Position), score = V.Broadcast(y->LinearScore), raised = V.Broadcast(y->RaisedLinearScore);
                first.Add(V.Load(x), position, score, raised);
                second.Add(V.Load(x + V.Count), position, score, raised);
            }

            first.AddTo(values, fields, pass.Probe);
            second.AddTo(values + V.Count, fields + V.Count, pass.Probe);
        }
    }

    [MethodImpl(Inline)]
    private static V Load(float* fields, ScreenField field) => V.Load(fields + (int)field * Lanes);

    [MethodImpl(Inline)]
    private static V ScoreStep(float* fields) => LowHalf(Load(fields, ScreenField.Steps));

    [MethodImpl(Inline)]
    private static V Score(V word) => Position(LowHalf(word));

    [MethodImpl(Inline)]
    private static V Position(V word) =>
        typeof(V) == typeof(Simd512<float>) ? Cast(Vector512.ConvertToSingle(Unsafe.BitCast<V, Vector512<int>>(word)))
        : typeof(V) == typeof(Simd256<float>) ? Cast(Vector256.ConvertToSingle(Unsafe.BitCast<V, Vector256<int>>(word)))
        : Cast(Vector128.ConvertToSingle(Unsafe.BitCast<V, Vector128<int>>(word)));

    [MethodImpl(Inline)]
    private static V LowHalf(V word) => word << 16;

    [MethodImpl(Inline)]
    private static V Cast<TVector>(TVector vector) => Unsafe.BitCast<TVector, V>(vector);

    /// <summary>One Newton step takes a 12-bit estimate to within six roundings.</summary>
    [MethodImpl(Inline)]
    private static V InverseRoot(V q)
    {
        V root = V.InverseSqrtEstimate(q);
        return V.EstimatesInverseSqrt
            ? V.MultiplyAdd(root * V.Broadcast(0.5f), V.NegatedMultiplyAdd(q * root, root, V.Broadcast(1)), root)
            : root;
    }

    /// <summary>Asks for a row of lanes. Any address will do.</summary>
    [MethodImpl(Inline)]
    private static void Prefetch(float* row)
    {
        if (Sse.IsSupported)
        {
            Sse.Prefetch0(row);
            if (typeof(V) == typeof(Simd512<float>))
            {
                Sse.Prefetch0(row + V.Count);
            }
        }
    }

    [MethodImpl(Inline)]
    private static float Least(V lanes, float* room)
    {
        V.Store(lanes, room);
        var least = Vector128.Load(room);
        for (int lane = 4; lane < V.Count; lane += 4)
        {
            least = Vector128.MinNative(least, Vector128.Load(room + lane));
        }

        return float.MinNative(float.MinNative(least[0], least[1]), float.MinNative(least[2], least[3]));
    }

    private readonly struct Yes : IChoice
    {
        public static bool IsSet => true;
    }

    private readonly struct No : IChoice
    {
        public static bool IsSet => false;
    }
}
