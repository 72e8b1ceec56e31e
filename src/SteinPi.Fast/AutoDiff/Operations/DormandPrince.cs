using System.Runtime.CompilerServices;
using SteinPi.Numerics;

namespace SteinPi.AutoDiff;

/// <summary>The Dormand–Prince 5(4) pair. Step sizes count as constants, so the derivatives are those of the steps taken.</summary>
internal ref struct DormandPrince
{
    /// <summary>The scratch needed for each element of the state: seven stages and a trial state.</summary>
    public const int Scratch = Stages + 1;

    private const int Stages = 7;

    private readonly OdeSystem _system;
    private readonly ReadOnlySpan<Real> _parameters;
    private readonly Span<Real> _state, _trial, _rates;
    private readonly double _tolerance;
    private double _time, _step = double.PositiveInfinity;

    public DormandPrince(
        OdeSystem system, ReadOnlySpan<Real> parameters, double tolerance, double time, Span<Real> state, Span<Real> scratch)
    {
        (_system, _tolerance, _time) = (system, tolerance, time);
        _parameters = parameters;
        _state = state;
        _trial = scratch[..state.Length];
        _rates = scratch[state.Length..];
        system(time, state, parameters, Rates(0));
    }

    private static ReadOnlySpan<double> Nodes => [0, 1.0 / 5, 3.0 / 10, 4.0 / 5, 8.0 / 9, 1, 1];

    // The rows of the Butcher tableau. The last gives the new state, whose rates are the next step's first stage.
    private static ReadOnlySpan<double> Tableau =>
    [
        1.0 / 5,
        3.0 / 40, 9.0 / 40,
        44.0 / 45, -56.0 / 15, 32.0 / 9,
        19372.0 / 6561, -25360.0 / 2187, 64448.0 / 6561, -212.0 / 729,
        9017.0 / 3168, -355.0 / 33, 46732.0 / 5247, 49.0 / 176, -5103.0 / 18656,
        35.0 / 384, 0, 500.0 / 1113, 125.0 / 192, -2187.0 / 6784, 11.0 / 84,
    ];

    private static ReadOnlySpan<double> ErrorWeights =>
        [71.0 / 57600, 0, -71.0 / 16695, 71.0 / 1920, -17253.0 / 339200, 22.0 / 525, -1.0 / 40];

    /// <summary>Moves the state on to a time, unless that takes too many steps.</summary>
    public bool TryAdvance(double end, int maxSteps)
    {
        for (int attempt = 0; _time < end && attempt < maxSteps; attempt++)
        {
            // Equal steps to the end waste less than full steps and a short one.
            double count = Math.Max(1, Math.Ceiling((end - _time) / _step)), step = (end - _time) / count;
            if (_time + step == _time || !(step > 0))
            {
                return false;
            }

            double error = Attempt(step);
            if (error <= 1)
            {
                _time = count == 1 ? end : _time + step;
                _trial.CopyTo(_state);
                Rates(Stages - 1).CopyTo(Rates(0));
            }

            _step = step * (double.IsNaN(error) ? 0.2 : Math.Clamp(0.9 * Math.Pow(error, -0.2), 0.2, 5));
        }

        return _time >= end;
    }

    private readonly Span<Real> Rates(int stage) => _rates.Slice(stage * _state.Length, _state.Length);

    /// <summary>Computes the trial state, and returns its error as a multiple of the tolerance.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private readonly double Attempt(double step)
    {
        Tape tape = Tape.Current;
        int size = _state.Length;
        for (int stage = 1; stage < Stages; stage++)
        {
            ReadOnlySpan<double> weights = Tableau.Slice(stage * (stage - 1) / 2, stage);
            for (int k = 0; k < size; k++)
            {
                Real sum = _state[k];
                for (int j = 0; j < weights.Length; j++)
                {
                    sum = AddMultiple(tape, sum, step * weights[j], _rates[(j * size) + k]);
                }

                _trial[k] = sum;
            }

            _system(_time + (step * Nodes[stage]), _trial, _parameters, Rates(stage));
        }

        double worst = 0;
        for (int k = 0; k < size; k++)
        {
            double error = 0;
            for (int j = 0; j < Stages; j++)
            {
                error += ErrorWeights[j] * _rates[(j * size) + k].Value;
            }

            worst = Math.Max(worst, Math.Abs(step * error) / (_tolerance * (1 + Math.Abs(_state[k].Value))));
        }

        return worst;
    }

    /// <summary>a + weight·b, in one node.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Real AddMultiple(Tape tape, Real a, double weight, Real b) => a.IsVariable && b.IsVariable
        ? tape.Record(a.Value + (weight * b.Value), a.Id, b.Id, new Partials<Simd64>(a: 1, b: weight))
        : a + (weight * b);
}
