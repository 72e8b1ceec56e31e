using System.Runtime.CompilerServices;

namespace SteinPi.Thinning;

// What one vector of lanes keeps in registers at each stage of the loop.
internal static unsafe partial class ScreenLoop<V>
{
    private struct Sums<TIsotropic>
        where TIsotropic : struct, IChoice
    {
        private readonly V _scoreStep;
        private V _distance;
        private V _curvature;
        private V _cross;
        private V _scores;

        [MethodImpl(Inline)]
        public Sums(float* fields) => _scoreStep = ScoreStep(fields);

        [MethodImpl(Inline)]
        public void Add(V word, float* fields, V position, V score, V root)
        {
            V delta = V.NegatedMultiplyAdd(Position(word), Load(fields, ScreenField.Steps), position), s = Score(word);
            _distance = V.MultiplyAdd(delta, delta, _distance);
            _scores = V.MultiplyAdd(s, score, _scores);
            if (!TIsotropic.IsSet)
            {
                delta = delta * root;
                _curvature = V.MultiplyAdd(delta, delta, _curvature);
            }

            _cross = V.MultiplyAdd(delta, V.NegatedMultiplyAdd(s, _scoreStep, score), _cross);
        }

        /// <summary>q, then q·(1 + cross) − 3·curvature, then the product of the scores.</summary>
        [MethodImpl(Inline)]
        public readonly void Save(float root, float* parts)
        {
            V one = V.Broadcast(1), q = _distance + one;
            V cross = TIsotropic.IsSet ? V.MultiplyAdd(_cross, V.Broadcast(root), one) : _cross + one;
            V curvature = TIsotropic.IsSet ? _distance * V.Broadcast(-3 * root * root) : _curvature * V.Broadcast(-3);
            V.Store(q, parts);
            V.Store(V.MultiplyAdd(q, cross, curvature), parts + PanelLength);
            V.Store(_scores * _scoreStep, parts + 2 * PanelLength);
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
            _positions = V.MultiplyAdd(u, position, _positions);
            _pull = V.MultiplyAdd(u, raised, _pull);
            _scores = V.MultiplyAdd(Score(word), score, _scores);
        }

        [MethodImpl(Inline)]
        public readonly void AddTo(float* values, float* fields, in ScreenProbe probe)
        {
            V positionStep = Load(fields, ScreenField.Steps);
            V pull = _pull * positionStep * Load(fields, ScreenField.Decay);
            V product = _scores * ScoreStep(fields) - pull;
            V offsets = Load(fields, ScreenField.LinearOffset) + V.Broadcast(probe.LinearOffset);
            V bracket = V.MultiplyAdd(V.MultiplyAdd(_positions, positionStep, V.Broadcast(1)), product, offsets);
            V scale = Load(fields, ScreenField.LinearScale) * V.Broadcast(probe.LinearScale);
            V.Store(V.MultiplyAdd(scale, bracket, V.Load(values)), values);
        }
    }

    private struct Totals<TKgm>
        where TKgm : struct, IChoice
    {
        private readonly V _rounding;
        private readonly V _quantization;
        private readonly V _bend;
        private readonly V _probeScale;
        private V _lower;
        private V _upper;
        private V _error;

        [MethodImpl(Inline)]
        public Totals(in ScreenPass pass)
        {
            _rounding = V.Broadcast(pass.Error.Rounding);
            _quantization = V.Broadcast(pass.Error.Quantization);
            _bend = V.Broadcast((float)pass.Error.Bend);
            _probeScale = V.Broadcast(pass.Probe.Scale);
            _lower = _upper = V.Broadcast(float.PositiveInfinity);
        }

        [MethodImpl(Inline)]
        public void Add(float* fields, float* parts, float* values)
        {
            V root = InverseRoot(V.Load(parts)), inverse = root * root, scoreStep = ScoreStep(fields);
            V bracket = V.MultiplyAdd(V.Load(parts + PanelLength) * inverse, inverse, V.Load(parts + 2 * PanelLength));
            V magnitude = TKgm.IsSet
                ? Load(fields, ScreenField.Magnitude)
                : V.MultiplyAdd(scoreStep, V.Broadcast((float)ScreenError.Range), _bend);
            if (TKgm.IsSet)
            {
                V scale = Load(fields, ScreenField.Scale);
                root = root * (scale * _probeScale);
                scoreStep = V.MultiplyAdd(scoreStep, scale, scoreStep);
            }

            V value = V.MultiplyAdd(root, bracket, V.Load(values));
            V perMagnitude = V.MultiplyAdd(Load(fields, ScreenField.Steps), _quantization, _rounding);
            V error = V.MultiplyAdd(magnitude, perMagnitude, scoreStep * _quantization);
            V.Store(value, values);
            _lower = V.Min(_lower, value - error);
            _upper = V.Min(_upper, value + error);
            _error = V.Max(_error, error);
        }

        [MethodImpl(Inline)]
        public readonly PanelBounds Reduce(float* room) =>
            new(Least(_lower, room), Least(_upper, room), -Least(-_error, room));
    }
}
