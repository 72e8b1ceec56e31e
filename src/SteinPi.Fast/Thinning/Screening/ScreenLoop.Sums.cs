using System.Runtime.CompilerServices;

namespace SteinPi.Thinning;

// What one vector of lanes keeps in registers at each stage of the loop.
internal static unsafe partial class ScreenLoop<S, V>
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
            V delta = S.NegatedMultiplyAdd(Position(word), Load(fields, ScreenField.Steps), position), s = Score(word);
            _distance = S.MultiplyAdd(delta, delta, _distance);
            _scores = S.MultiplyAdd(s, score, _scores);
            if (!TIsotropic.IsSet)
            {
                delta = S.Multiply(delta, root);
                _curvature = S.MultiplyAdd(delta, delta, _curvature);
            }

            _cross = S.MultiplyAdd(delta, S.NegatedMultiplyAdd(s, _scoreStep, score), _cross);
        }

        /// <summary>q, then q·(1 + cross) − 3·curvature, then the product of the scores.</summary>
        [MethodImpl(Inline)]
        public readonly void Save(float root, float* parts)
        {
            V one = S.Broadcast(1), q = S.Add(_distance, one);
            V cross = TIsotropic.IsSet ? S.MultiplyAdd(_cross, S.Broadcast(root), one) : S.Add(_cross, one);
            V curvature = TIsotropic.IsSet ? S.Multiply(_distance, S.Broadcast(-3 * root * root)) : S.Multiply(_curvature, S.Broadcast(-3));
            S.Store(q, parts);
            S.Store(S.MultiplyAdd(q, cross, curvature), parts + PanelLength);
            S.Store(S.Multiply(_scores, _scoreStep), parts + 2 * PanelLength);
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
            V positionStep = Load(fields, ScreenField.Steps);
            V pull = S.Multiply(S.Multiply(_pull, positionStep), Load(fields, ScreenField.Decay));
            V product = S.Subtract(S.Multiply(_scores, ScoreStep(fields)), pull);
            V offsets = S.Add(Load(fields, ScreenField.LinearOffset), S.Broadcast(probe.LinearOffset));
            V bracket = S.MultiplyAdd(S.MultiplyAdd(_positions, positionStep, S.Broadcast(1)), product, offsets);
            V scale = S.Multiply(Load(fields, ScreenField.LinearScale), S.Broadcast(probe.LinearScale));
            S.Store(S.MultiplyAdd(scale, bracket, S.Load(values)), values);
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
            _rounding = S.Broadcast(pass.Error.Rounding);
            _quantization = S.Broadcast(pass.Error.Quantization);
            _bend = S.Broadcast((float)pass.Error.Bend);
            _probeScale = S.Broadcast(pass.Probe.Scale);
            _lower = _upper = S.Broadcast(float.PositiveInfinity);
        }

        [MethodImpl(Inline)]
        public void Add(float* fields, float* parts, float* values)
        {
            V root = InverseRoot(S.Load(parts)), inverse = S.Multiply(root, root), scoreStep = ScoreStep(fields);
            V bracket = S.MultiplyAdd(S.Multiply(S.Load(parts + PanelLength), inverse), inverse, S.Load(parts + 2 * PanelLength));
            V magnitude = TKgm.IsSet
                ? Load(fields, ScreenField.Magnitude)
                : S.MultiplyAdd(scoreStep, S.Broadcast((float)ScreenError.Range), _bend);
            if (TKgm.IsSet)
            {
                V scale = Load(fields, ScreenField.Scale);
                root = S.Multiply(root, S.Multiply(scale, _probeScale));
                scoreStep = S.MultiplyAdd(scoreStep, scale, scoreStep);
            }

            V value = S.MultiplyAdd(root, bracket, S.Load(values));
            V perMagnitude = S.MultiplyAdd(Load(fields, ScreenField.Steps), _quantization, _rounding);
            V error = S.MultiplyAdd(magnitude, perMagnitude, S.Multiply(scoreStep, _quantization));
            S.Store(value, values);
            _lower = S.Min(_lower, S.Subtract(value, error));
            _upper = S.Min(_upper, S.Add(value, error));
            _error = S.Max(_error, error);
        }

        [MethodImpl(Inline)]
        public readonly PanelBounds Reduce(float* room) =>
            new(Least(_lower, room), Least(_upper, room), -Least(S.Subtract(default, _error), room));
    }
}
