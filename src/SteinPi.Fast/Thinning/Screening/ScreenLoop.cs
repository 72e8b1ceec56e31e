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
/// <typeparam name="S">The arithmetic at one width.</typeparam>
/// <typeparam name="V">Its vector.</typeparam>
internal static unsafe class ScreenLoop<S, V>
    where S : struct, ISimd<V, float>
    where V : struct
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

    private static nint Lanes => 2 * S.Count;

    [MethodImpl(Hot)]
    [SkipLocalsInit]
    public static void Run(ref ScreenPass pass)
    {
        // The sums go through a buffer. Combining them is a long chain of dependent steps, which would stall the next sums.
        float* room = stackalloc float[3 * PanelLength + 16];
        float* parts = (float*)(((nint)room + 63) & ~63);
        pass.UpperBound = float.PositiveInfinity;
        for (int panel = 0; panel < pass.LowerBounds.Length; panel++)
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

            pass.LowerBounds[panel] = pass.Layout.IsKgm ? Combine<Yes>(ref pass, tiles, parts, values) : Combine<No>(ref pass, tiles, parts, values);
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
            Sums<TIsotropic> first = default, second = default;
            float* fields = tile + words;
            Coordinate* y = coordinates;
            for (float* x = tile; x < fields; x += Lanes, y++)
            {
                Prefetch(x);
                V position = S.Broadcast(y->Position), score = S.Broadcast(y->Score), root = S.Broadcast(y->Root);
                first.Add(S.Load(x), fields, position, score, root);
                second.Add(S.Load(x + S.Count), fields + S.Count, position, score, root);
            }

            Prefetch(fields);
            Prefetch(fields + Lanes);
            Prefetch(fields + 2 * Lanes);
            first.Save(fields, coordinates->Root, parts);
            second.Save(fields + S.Count, coordinates->Root, parts + S.Count);
        }
    }

    /// <summary>Adds the multiquadric part to the values, and returns their least lower bound.</summary>
    [MethodImpl(Hot)]
    private static float Combine<TScaled>(ref ScreenPass pass, float* tiles, float* parts, float* values)
        where TScaled : struct, IChoice
    {
        V rounding = S.Broadcast(pass.Error.Rounding), quantization = S.Broadcast(pass.Error.Quantization);
        V probeScale = S.Broadcast(pass.Probe.Scale), lower = S.Broadcast(float.PositiveInfinity), upper = S.Broadcast(pass.UpperBound);
        nint nextTile = pass.Layout.TileLength - S.Count;
        float* fields = tiles + pass.Layout.Dimension * Lanes;
        for (nint i = 0; i < PanelLength; fields += (i & S.Count) == 0 ? S.Count : nextTile, i += S.Count)
        {
            V root = InverseRoot(S.Load(parts + i)), inverse = S.Multiply(root, root), scoreStep = Load(fields, ScreenField.ScoreStep);
            V bracket = S.MultiplyAdd(S.Multiply(S.Load(parts + PanelLength + i), inverse), inverse, S.Load(parts + 2 * PanelLength + i));
            if (TScaled.IsSet)
            {
                V scale = Load(fields, ScreenField.Scale);
                (root, scoreStep) = (S.Multiply(root, S.Multiply(scale, probeScale)), S.MultiplyAdd(scoreStep, scale, scoreStep));
            }

            V value = S.MultiplyAdd(root, bracket, S.Load(values + i));
            V perMagnitude = S.MultiplyAdd(Load(fields, ScreenField.PositionStep), quantization, rounding);
            V error = S.MultiplyAdd(Load(fields, ScreenField.Magnitude), perMagnitude, S.Multiply(scoreStep, quantization));
            S.Store(value, values + i);
            (lower, upper) = (S.Min(lower, S.Subtract(value, error)), S.Min(upper, S.Add(value, error)));
        }

        pass.UpperBound = Least(upper, parts);
        return Least(lower, parts);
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
            Coordinate* y = pass.Probe.Coordinates.Pointer;
            for (float* x = tile; x < fields; x += Lanes, y++)
            {
                V position = S.Broadcast(y->Position), score = S.Broadcast(y->LinearScore), raised = S.Broadcast(y->RaisedLinearScore);
                first.Add(S.Load(x), position, score, raised);
                second.Add(S.Load(x + S.Count), position, score, raised);
            }

            first.AddTo(values, fields, pass.Probe);
            second.AddTo(values + S.Count, fields + S.Count, pass.Probe);
        }
    }

    [MethodImpl(Inline)]
    private static V Load(float* fields, ScreenField field) => S.Load(fields + (int)field * Lanes);

    [MethodImpl(Inline)]
    private static V Position(V word) => ToSingle(word, 0);

    [MethodImpl(Inline)]
    private static V Score(V word) => ToSingle(word, 16);

    [MethodImpl(Inline)]
    private static V ToSingle(V word, int shift) =>
        typeof(V) == typeof(Vector512<float>) ? Cast(Vector512.ConvertToSingle(Unsafe.BitCast<V, Vector512<int>>(word) << shift))
        : typeof(V) == typeof(Vector256<float>) ? Cast(Vector256.ConvertToSingle(Unsafe.BitCast<V, Vector256<int>>(word) << shift))
        : Cast(Vector128.ConvertToSingle(Unsafe.BitCast<V, Vector128<int>>(word) << shift));

    [MethodImpl(Inline)]
    private static V Cast<TVector>(TVector vector) => Unsafe.BitCast<TVector, V>(vector);

    /// <summary>One Newton step takes a 12-bit estimate to within six roundings.</summary>
    [MethodImpl(Inline)]
    private static V InverseRoot(V q)
    {
        V root = S.InverseSqrtEstimate(q);
        return S.EstimatesInverseSqrt
            ? S.MultiplyAdd(S.Multiply(root, S.Broadcast(0.5f)), S.NegatedMultiplyAdd(S.Multiply(q, root), root, S.Broadcast(1)), root)
            : root;
    }

    /// <summary>Asks for the row of lanes that lies some way ahead of this one.</summary>
    [MethodImpl(Inline)]
    private static void Prefetch(float* row)
    {
        if (Sse.IsSupported)
        {
            Sse.Prefetch0(row + FloatsAhead);
            if (typeof(V) == typeof(Vector512<float>))
            {
                Sse.Prefetch0(row + FloatsAhead + S.Count);
            }
        }
    }

    [MethodImpl(Inline)]
    private static float Least(V lanes, float* room)
    {
        S.Store(lanes, room);
        var least = Vector128.Load(room);
        for (int lane = 4; lane < S.Count; lane += 4)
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

    private struct Sums<TIsotropic>
        where TIsotropic : struct, IChoice
    {
        private V _distance;
        private V _curvature;
        private V _cross;
        private V _scores;

        [MethodImpl(Inline)]
        public void Add(V word, float* fields, V position, V score, V root)
        {
            V delta = S.NegatedMultiplyAdd(Position(word), Load(fields, ScreenField.PositionStep), position), s = Score(word);
            _distance = S.MultiplyAdd(delta, delta, _distance);
            _scores = S.MultiplyAdd(s, score, _scores);
            if (!TIsotropic.IsSet)
            {
                delta = S.Multiply(delta, root);
                _curvature = S.MultiplyAdd(delta, delta, _curvature);
            }

            _cross = S.MultiplyAdd(delta, S.NegatedMultiplyAdd(s, Load(fields, ScreenField.ScoreStep), score), _cross);
        }

        /// <summary>q, then q·(1 + cross) − 3·curvature, then the product of the scores.</summary>
        [MethodImpl(Inline)]
        public readonly void Save(float* fields, float root, float* parts)
        {
            V one = S.Broadcast(1), q = S.Add(_distance, one);
            V cross = TIsotropic.IsSet ? S.MultiplyAdd(_cross, S.Broadcast(root), one) : S.Add(_cross, one);
            V curvature = TIsotropic.IsSet ? S.Multiply(_distance, S.Broadcast(-3 * root * root)) : S.Multiply(_curvature, S.Broadcast(-3));
            S.Store(q, parts);
            S.Store(S.MultiplyAdd(q, cross, curvature), parts + PanelLength);
            S.Store(S.Multiply(_scores, Load(fields, ScreenField.ScoreStep)), parts + 2 * PanelLength);
        }
    }

    private struct LinearSums
    {
        private V _positions;
        private V _pull;
        private V _scores;

        [MethodImpl(Inline)]
        public void Add(V word, V position, V score, V raised)
        {
            V u = Position(word);
            _positions = S.MultiplyAdd(u, position, _positions);
            _pull = S.MultiplyAdd(u, raised, _pull);
            _scores = S.MultiplyAdd(Score(word), score, _scores);
        }

        [MethodImpl(Inline)]
        public readonly void AddTo(float* values, float* fields, in ScreenProbe probe)
        {
            V positionStep = Load(fields, ScreenField.PositionStep);
            V pull = S.Multiply(S.Multiply(_pull, positionStep), Load(fields, ScreenField.Decay));
            V product = S.Subtract(S.Multiply(_scores, Load(fields, ScreenField.ScoreStep)), pull);
            V offsets = S.Add(Load(fields, ScreenField.LinearOffset), S.Broadcast(probe.LinearOffset));
            V bracket = S.MultiplyAdd(S.MultiplyAdd(_positions, positionStep, S.Broadcast(1)), product, offsets);
            V scale = S.Multiply(Load(fields, ScreenField.LinearScale), S.Broadcast(probe.LinearScale));
            S.Store(S.MultiplyAdd(scale, bracket, S.Load(values)), values);
        }
    }
}
