using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;
using SteinPi.Numerics;
using Coordinate = SteinPi.Thinning.ScreenProbe.Coordinate;

namespace SteinPi.Thinning;

/// <summary>
/// The pair loop's formula for β = ½, in single precision on 16-bit points. It adds one pick to the values of some panels, and finds
/// the least lower and upper bounds among them.
/// </summary>
internal unsafe struct ScreenLoop : ISimdLoop<float>
{
    public const int PanelLength = 256;

    private const int FloatsAhead = 2048;
    private const MethodImplOptions Inline = MethodImplOptions.AggressiveInlining;
    private const MethodImplOptions Hot = MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining;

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

    private interface IChoice
    {
        static abstract bool IsSet { get; }
    }

    [MethodImpl(Hot)]
    [SkipLocalsInit]
    public void Run<S, V>()
        where S : struct, ISimd<V, float>
        where V : struct
    {
        float* room = stackalloc float[3 * PanelLength + 16];
        float* parts = (float*)(((nint)room + 63) & ~63);
        UpperBound = float.PositiveInfinity;
        for (int panel = 0; panel < LowerBounds.Length; panel++)
        {
            float* tiles = Tiles + (long)panel * PanelLength * Layout.Fields, values = Values + panel * PanelLength;
            if (IsIsotropic)
            {
                Sum<S, V, Yes>(tiles, parts);
            }
            else
            {
                Sum<S, V, No>(tiles, parts);
            }

            if (Layout.IsKgm)
            {
                AddLinearPart<S, V>(tiles, values);
            }

            LowerBounds[panel] = Layout.IsKgm ? Combine<S, V, Yes>(tiles, parts, values) : Combine<S, V, No>(tiles, parts, values);
        }
    }

    [MethodImpl(Inline)]
    private static V Position<V>(V word) => word switch
    {
        Vector512<float> wide => (V)(object)Vector512.ConvertToSingle(wide.AsInt32()),
        Vector256<float> middle => (V)(object)Vector256.ConvertToSingle(middle.AsInt32()),
        _ => (V)(object)Vector128.ConvertToSingle(((Vector128<float>)(object)word!).AsInt32()),
    };

    [MethodImpl(Inline)]
    private static V Score<V>(V word) => word switch
    {
        Vector512<float> wide => (V)(object)Vector512.ConvertToSingle(wide.AsInt32() << 16),
        Vector256<float> middle => (V)(object)Vector256.ConvertToSingle(middle.AsInt32() << 16),
        _ => (V)(object)Vector128.ConvertToSingle(((Vector128<float>)(object)word!).AsInt32() << 16),
    };

    /// <summary>Asks for the row of lanes that lies some way ahead of this one.</summary>
    [MethodImpl(Inline)]
    private static void Prefetch<S, V>(float* row)
        where S : struct, ISimd<V, float>
        where V : struct
    {
        if (Sse.IsSupported)
        {
            Sse.Prefetch0(row + FloatsAhead);
            if (S.Count == Vector512<float>.Count)
            {
                Sse.Prefetch0(row + FloatsAhead + S.Count);
            }
        }
    }

    [MethodImpl(Inline)]
    private static float Least<S, V>(V lanes, float* room)
        where S : struct, ISimd<V, float>
        where V : struct
    {
        S.Store(lanes, room);
        var least = Vector128.Load(room);
        for (int lane = 4; lane < S.Count; lane += 4)
        {
            least = Vector128.MinNative(least, Vector128.Load(room + lane));
        }

        return float.MinNative(float.MinNative(least[0], least[1]), float.MinNative(least[2], least[3]));
    }

    /// <summary>The sums over coordinates. They go through a buffer, because combining them is a long chain that would stall the next.</summary>
    [MethodImpl(Hot)]
    private readonly void Sum<S, V, TIsotropic>(float* tile, float* parts)
        where S : struct, ISimd<V, float>
        where V : struct
        where TIsotropic : struct, IChoice
    {
        nint lanes = 2 * S.Count, tileLength = Layout.TileLength, words = Layout.Dimension * lanes;
        Coordinate* coordinates = Probe.Coordinates.Pointer;
        for (float* end = parts + PanelLength; parts < end; parts += lanes, tile += tileLength)
        {
            Sums<S, V, TIsotropic> first = default, second = default;
            float* steps = tile + words;
            Coordinate* y = coordinates;
            for (float* x = tile; x < steps; x += lanes, y++)
            {
                Prefetch<S, V>(x);
                V position = S.Broadcast(y->Position), score = S.Broadcast(y->Score), root = S.Broadcast(y->Root);
                first.Add(S.Load(x), steps, position, score, root);
                second.Add(S.Load(x + S.Count), steps + S.Count, position, score, root);
            }

            Prefetch<S, V>(steps);
            Prefetch<S, V>(steps + lanes);
            Prefetch<S, V>(steps + 2 * lanes);
            first.Save(steps, coordinates->Root, parts);
            second.Save(steps + S.Count, coordinates->Root, parts + S.Count);
        }
    }

    [MethodImpl(Hot)]
    private float Combine<S, V, TScaled>(float* tiles, float* parts, float* values)
        where S : struct, ISimd<V, float>
        where V : struct
        where TScaled : struct, IChoice
    {
        nint lanes = 2 * S.Count, nextTile = Layout.TileLength - S.Count;
        V rounding = S.Broadcast(Error.Rounding), quantization = S.Broadcast(Error.Quantization), probeScale = S.Broadcast(Probe.Scale);
        V lower = S.Broadcast(float.PositiveInfinity), upper = S.Broadcast(UpperBound);
        float* extras = tiles + Layout.PositionStep * lanes;
        for (nint i = 0; i < PanelLength; extras += (i & S.Count) == 0 ? S.Count : nextTile, i += S.Count)
        {
            V q = S.Load(parts + i), root = S.InverseSqrtEstimate(q), scoreStep = S.Load(extras + lanes);
            if (S.EstimatesInverseSqrt)
            {
                V residual = S.NegatedMultiplyAdd(S.Multiply(q, root), root, S.Broadcast(1));
                root = S.MultiplyAdd(S.Multiply(root, S.Broadcast(0.5f)), residual, root);
            }

            V inverse = S.Multiply(root, root);
            V bracket = S.MultiplyAdd(S.Multiply(S.Load(parts + PanelLength + i), inverse), inverse, S.Load(parts + 2 * PanelLength + i));
            if (TScaled.IsSet)
            {
                V scale = S.Load(extras + 3 * lanes);
                (root, scoreStep) = (S.Multiply(root, S.Multiply(scale, probeScale)), S.Multiply(scoreStep, scale));
            }

            V value = S.MultiplyAdd(root, bracket, S.Load(values + i));
            V error = S.MultiplyAdd(S.Load(extras + 2 * lanes), S.MultiplyAdd(S.Load(extras), quantization, rounding), S.Multiply(scoreStep, quantization));
            S.Store(value, values + i);
            (lower, upper) = (S.Min(lower, S.Subtract(value, error)), S.Min(upper, S.Add(value, error)));
        }

        UpperBound = Least<S, V>(upper, parts);
        return Least<S, V>(lower, parts);
    }

    /// <summary>KGM's (ρ_x·ρ_y)^(−½)·[ tr A + a_x·t_x + a_y·t_y + (1 + u_x·u_y)·t_x·t_y ], with t_x = s_x − decay·a_x.</summary>
    [MethodImpl(Hot)]
    private readonly void AddLinearPart<S, V>(float* tile, float* values)
        where S : struct, ISimd<V, float>
        where V : struct
    {
        nint lanes = 2 * S.Count, tileLength = Layout.TileLength, words = Layout.Dimension * lanes;
        for (float* end = values + PanelLength; values < end; values += lanes, tile += tileLength)
        {
            LinearSums<S, V> first = default, second = default;
            float* steps = tile + words;
            Coordinate* y = Probe.Coordinates.Pointer;
            for (float* x = tile; x < steps; x += lanes, y++)
            {
                V position = S.Broadcast(y->Position), score = S.Broadcast(y->LinearScore), raised = S.Broadcast(y->RaisedLinearScore);
                first.Add(S.Load(x), position, score, raised);
                second.Add(S.Load(x + S.Count), position, score, raised);
            }

            first.AddTo(values, steps, Probe);
            second.AddTo(values + S.Count, steps + S.Count, Probe);
        }
    }

    private readonly struct Yes : IChoice
    {
        public static bool IsSet => true;
    }

    private readonly struct No : IChoice
    {
        public static bool IsSet => false;
    }

    private struct Sums<S, V, TIsotropic>
        where S : struct, ISimd<V, float>
        where V : struct
        where TIsotropic : struct, IChoice
    {
        private V _distance;
        private V _curvature;
        private V _cross;
        private V _scores;

        [MethodImpl(Inline)]
        public void Add(V word, float* steps, V position, V score, V root)
        {
            V delta = S.NegatedMultiplyAdd(Position(word), S.Load(steps), position), s = Score(word);
            _distance = S.MultiplyAdd(delta, delta, _distance);
            _scores = S.MultiplyAdd(s, score, _scores);
            if (!TIsotropic.IsSet)
            {
                delta = S.Multiply(delta, root);
                _curvature = S.MultiplyAdd(delta, delta, _curvature);
            }

            _cross = S.MultiplyAdd(delta, S.NegatedMultiplyAdd(s, S.Load(steps + 2 * S.Count), score), _cross);
        }

        /// <summary>q, then q·(1 + cross) − 3·curvature, then the product of the scores.</summary>
        [MethodImpl(Inline)]
        public readonly void Save(float* steps, float root, float* parts)
        {
            V one = S.Broadcast(1), q = S.Add(_distance, one);
            V cross = TIsotropic.IsSet ? S.MultiplyAdd(_cross, S.Broadcast(root), one) : S.Add(_cross, one);
            V curvature = TIsotropic.IsSet ? S.Multiply(_distance, S.Broadcast(-3 * root * root)) : S.Multiply(_curvature, S.Broadcast(-3));
            S.Store(q, parts);
            S.Store(S.MultiplyAdd(q, cross, curvature), parts + PanelLength);
            S.Store(S.Multiply(_scores, S.Load(steps + 2 * S.Count)), parts + 2 * PanelLength);
        }
    }

    private struct LinearSums<S, V>
        where S : struct, ISimd<V, float>
        where V : struct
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
        public readonly void AddTo(float* values, float* extras, in ScreenProbe probe)
        {
            nint lanes = 2 * S.Count;
            V positionStep = S.Load(extras), pull = S.Multiply(S.Multiply(_pull, positionStep), S.Load(extras + 5 * lanes));
            V product = S.Subtract(S.Multiply(_scores, S.Load(extras + lanes)), pull);
            V offsets = S.Add(S.Load(extras + 6 * lanes), S.Broadcast(probe.LinearOffset));
            V bracket = S.MultiplyAdd(S.MultiplyAdd(_positions, positionStep, S.Broadcast(1)), product, offsets);
            V scale = S.Multiply(S.Load(extras + 4 * lanes), S.Broadcast(probe.LinearScale));
            S.Store(S.MultiplyAdd(scale, bracket, S.Load(values)), values);
        }
    }
}
