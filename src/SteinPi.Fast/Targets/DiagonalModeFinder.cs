using SteinPi.Numerics;

namespace SteinPi.Targets;

/// <summary>Climbs by limited-memory BFGS, in O(d) time and memory. Its approximation has only a scale for each coordinate.</summary>
/// <remarks>
/// What it climbs is log p blurred: the mean of two values, one scale either way in every coordinate. A centred hierarchy's own
/// density grows without bound as its members close in on each other, but blurred members cannot, so the top is a typical point.
/// </remarks>
internal struct DiagonalModeFinder : IAscent
{
    private const int Memory = 8;
    private const int MostSteps = 511;
    private const int Probes = 4;
    private const int Rounds = 2;
    private const int MostCorrections = 6;
    private const int MostShrinkings = 6;

    // How near the top to come, in squared standard deviations.
    private const double Tolerance = 1e-4;

    // In nats for each coordinate, from the middle to the ends of an offset. A normal target at its own scales drops ½.
    private const double LargestDrop = 4;

    // Where log p is nearly flat, the curvature says little of the scale.
    private const double LargestGrowth = 3;
    private const double LargestFall = 100;

    private readonly Target _target;
    private readonly PhaseLimit _limit;
    private readonly Block<double> _score, _direction, _squares, _offset, _moves, _bends;
    private LineSearch _search;
    private RandomStream _random = new(seed: 0, stream: 0);
    private int _pairs, _corrections;

    /// <summary>Updates the start in place, and works in <see cref="ScratchLength"/> values.</summary>
    public DiagonalModeFinder(Target target, PhaseLimit limit, Gaussian start, Block<double> scratch)
    {
        int d = start.Dimension;
        (_target, _limit, Current) = (target, limit, start);
        (_score, _direction, _squares) = (scratch.Slice(0, d), scratch.Slice(d, d), scratch.Slice(2 * d, d));
        (_moves, _bends) = (scratch.Slice(8 * d, Memory * d), scratch.Slice((8 + Memory) * d, Memory * d));
        _search = new(target, limit, scratch.Slice(3 * d, d), scratch.Slice(4 * d, d), blur: scratch.Slice(5 * d, 3 * d));
        _offset = scratch.Slice(5 * d, d);
        _offset.Span.Clear();
        _search.Evaluate(start.Mean);
        TakeTrial();
        if (double.IsFinite(LogDensity))
        {
            CorrectAxes();
        }
    }

    public Gaussian Current { get; }

    public double LogDensity { get; private set; }

    public double LogVolume { get; private set; }

    public bool IsAtMode { get; private set; }

    public int Steps { get; private set; }

    public readonly int Evaluations => _search.Evaluations;

    public static int ScratchLength(int d) => (8 + 2 * Memory) * d;

    public bool Step()
    {
        if (!double.IsFinite(LogDensity) || _limit.IsReached())
        {
            return false;
        }

        double rise = FindDirection();
        if (rise > Tolerance && Steps++ < MostSteps && _search.Ascend(Current.Mean, LogDensity, _direction, rise, ModestLength()) > 0)
        {
            int d = Current.Dimension, slot = _pairs++ % Memory;
            Vectors.Subtract(_search.Point, Current.Mean, _moves.Row(slot, d));
            Vectors.Subtract(_score, _search.Score, _bends.Row(slot, d));
            TakeTrial();
            return true;
        }

        // New scales move the top. It has settled once that is by less than about one standard deviation.
        CorrectAxes();
        LinearMap.ApplyDiagonal(Current.Axes, _score, _direction);
        bool isSteep = !(Vectors.LongDot(_direction, _direction) <= Current.Dimension);
        (IsAtMode, _pairs) = (!isSteep && FindDirection() <= 1, isSteep ? 0 : _pairs);
        return !IsAtMode && Steps <= MostSteps && ++_corrections < MostCorrections;
    }

    /// <summary>Scales each row of the Hessian towards unit length, as judged by differences of the score across random offsets.</summary>
    public void CorrectAxes()
    {
        Span<double> scales = Current.Axes;
        for (int round = 0; round < Rounds; round++)
        {
            _squares.Span.Clear();
            for (int probe = 0; probe < Probes && !_limit.IsReached(); probe++)
            {
                Probe();
            }

            for (int k = 0; k < scales.Length; k++)
            {
                double factor = Math.Clamp(Math.Pow(_squares[k] / Probes, -0.25), 1 / LargestFall, LargestGrowth);
                (scales[k], LogVolume) = (scales[k] * factor, LogVolume + Math.Log(factor));
            }
        }

        // The same signs every time, so that the top can settle.
        Blur(new RandomStream(seed: 0, stream: 1));
        TakeTrial();
    }

    private void Probe()
    {
        _random = Blur(_random);
        Span<double> scales = Current.Axes, bend = _search.Bend;
        for (int k = 0; k < scales.Length && _offset[k] != 0; k++)
        {
            double curvature = scales[k] * bend[k] * (scales[k] / _offset[k]);
            _squares[k] += curvature * curvature;
        }
    }

    /// <summary>Tries the scales with random signs as the offset, and a part of that for as long as the ends are far too low.</summary>
    private RandomStream Blur(RandomStream random)
    {
        for (int k = 0; k < _offset.Length; k++)
        {
            _offset[k] = random.NextUniform() < 0.5 ? Current.Axes[k] : -Current.Axes[k];
        }

        for (int shrinking = 0; shrinking <= MostShrinkings && !_limit.IsReached(); shrinking++)
        {
            Vectors.Scale(shrinking == 0 ? 1 : shrinking < MostShrinkings ? 0.25 : 0, _offset);
            _search.Evaluate(Current.Mean);
            if (_search.LogDensity >= LogDensity - LargestDrop * _offset.Length)
            {
                break;
            }
        }

        return random;
    }

    /// <summary>A coordinate thrown far along a transform's flat tail is slow to return, so at first each at most doubles.</summary>
    private readonly double ModestLength()
    {
        double largest = 1;
        for (int k = 0; k < _direction.Length; k++)
        {
            largest = Math.Max(largest, Math.Abs(_direction[k]) / (1 + Math.Abs(Current.Mean[k])));
        }

        return 1 / largest;
    }

    private void TakeTrial()
    {
        LogDensity = _search.LogDensity;
        _search.Point.Span.CopyTo(Current.Mean);
        _search.Score.Span.CopyTo(_score);
    }

    /// <summary>Nocedal's two loops around the squared scales. Returns the score times the direction.</summary>
    private readonly double FindDirection()
    {
        int d = Current.Dimension, oldest = Math.Max(0, _pairs - Memory);
        Span<double> parts = stackalloc double[Memory], inverses = stackalloc double[Memory], direction = _direction;
        _score.Span.CopyTo(direction);
        for (int pair = _pairs - 1; pair >= oldest; pair--)
        {
            int slot = pair % Memory;
            inverses[slot] = 1 / Vectors.LongDot(_moves.Row(slot, d), _bends.Row(slot, d));
            parts[slot] = inverses[slot] * Vectors.LongDot(_moves.Row(slot, d), direction);
            Vectors.AddScaled(-parts[slot], _bends.Row(slot, d), direction);
        }

        LinearMap.ApplyDiagonal(Current.Axes, direction, direction);
        LinearMap.ApplyDiagonal(Current.Axes, direction, direction);
        if (_pairs > 0)
        {
            int newest = (_pairs - 1) % Memory;
            LinearMap.ApplyDiagonal(Current.Axes, _bends.Row(newest, d), _squares);
            Vectors.Scale(1 / (inverses[newest] * Vectors.LongDot(_squares, _squares)), direction);
        }

        for (int pair = oldest; pair < _pairs; pair++)
        {
            int slot = pair % Memory;
            double part = parts[slot] - inverses[slot] * Vectors.LongDot(_bends.Row(slot, d), direction);
            Vectors.AddScaled(part, _moves.Row(slot, d), direction);
        }

        return Vectors.LongDot(_score, direction);
    }
}
