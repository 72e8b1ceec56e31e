using SteinPi.Numerics;
using SteinPi.Targets;

namespace SteinPi.Sampling;

/// <summary>
/// Finds distant modes. It tempers from ever wider references, and climbs from the points, at either end, that the modes so far explain
/// worst. Tempering alone would find the heavy modes but misjudge their masses wherever their widths differ.
/// </summary>
internal ref struct ModeSearch
{
    public const int MostModes = 128;

    // Each reference is this much wider than the last. So many in a row must find nothing new.
    private const double Widening = 3;
    private const int FruitlessRounds = 4, MostRounds = 24;

    private const int WideDraws = 8192, StartsFromEachEnd = 32, MostClimbs = 24;
    private const double Degrees = 30;

    /// <summary>In nats below the heaviest. A mode so light is remembered, but is no reason to search on.</summary>
    public const double Negligible = 10;

    private readonly Context _context;
    private readonly Target _target;
    private readonly PhaseLimit _limit;
    private readonly int _d;
    private Mixture _modes;
    private RandomStream _random;

    /// <summary>Laplace's approximations at the modes, each weighted by the logarithm of its mass.</summary>
    /// <param name="context">Holds the result.</param>
    /// <param name="target">The distribution.</param>
    /// <param name="starts">Rows of points, the first of which is in the best basin so far.</param>
    /// <param name="spread">The standard deviations there.</param>
    /// <param name="width">The caller's, for the one reference to use in place of a widening series.</param>
    /// <param name="seed">The run's.</param>
    /// <param name="limit">Ends the search early.</param>
    public static Mixture Run(
        Context context, Target target, ReadOnlySpan<double> starts, ReadOnlySpan<double> spread, double? width, long seed,
            PhaseLimit limit)
    {
        var search = new ModeSearch(context, target, seed, limit);
        using Arena.Scope scope = context.Arena.Open();
        search.Climb(context.Arena.Copy(starts));
        Gaussian wide = Gaussian.Standard(context.Arena, target.Dimension, isDense: false);
        starts[..target.Dimension].CopyTo(wide.Mean);
        for (int round = 0, fruitless = 0; fruitless < FruitlessRounds && round < MostRounds && !search.IsOver; round++)
        {
            for (int k = 0; k < spread.Length; k++)
            {
                // Unconstrained coordinates are mostly of unit scale, however well the data then pin them down.
                wide.Axes[k] = width ?? (round == 0 ? Math.Max(2 * spread[k], 0.5) : wide.Axes[k] * (fruitless > 0 ? Widening : 1));
            }

            fruitless = search.Explore(wide) ? 0 : fruitless + 1;
        }

        return search._modes;
    }

    private ModeSearch(Context context, Target target, long seed, PhaseLimit limit)
    {
        (_context, _target, _limit, _d, _random) = (context, target, limit, target.Dimension, new(seed, long.MinValue + 2));
        _modes = new(context.Arena, _d, Math.Clamp((1 << 22) / (_d * _d), 2, MostModes), Degrees);
    }

    private readonly bool IsOver => _modes.IsFull || _limit.IsReached();

    /// <summary>Returns whether it found a new mode that matters.</summary>
    private bool Explore(in Gaussian wide)
    {
        using Arena.Scope scope = _context.Arena.Open();
        var reference = new Mixture(_context.Arena, _d, 1, Degrees);
        reference.Add(wide);
        reference.Normalize();
        Block<double> starts = _context.Arena.Take<double>(2L * StartsFromEachEnd * _d);
        int count = Choose(Population.Draw(_context, _target, reference, 1, WideDraws, ref _random), starts);
        Population tempered =
            Annealing.Run(_context, _target, reference, new(Groups: 16, Chains: 4, Steps: 4), ref _random, _limit).Population;
        count += Choose(tempered, starts.Span[(count * _d)..]);
        return count > 0 && Climb(starts.Slice(0, count * _d));
    }

    /// <summary>Copies the points that stand highest above what the known modes predict, and returns how many.</summary>
    private readonly int Choose(in Population population, Span<double> starts)
    {
        using Arena.Scope scope = _context.Arena.Open();
        Span<double> deficits = _context.Arena.Take<double>(population.Count);
        Span<int> rows = _context.Arena.Take<int>(population.Count);
        for (int row = 0; row < rows.Length; row++)
        {
            double predicted = _modes.Count == 0 ? 0 : double.NegativeInfinity;
            for (int c = 0; c < _modes.Count; c++)
            {
                predicted = Math.Max(predicted, _modes[c].Height - (Math.Pow(_modes.Distance(population.Points.Row(row, _d), c), 2) / 2));
            }

            deficits[row] = double.IsFinite(population.LogRatios[row]) ? predicted - population.LogDensities[row] : double.PositiveInfinity;
            rows[row] = row;
        }

        deficits.Sort(rows);
        int count = 0;
        for (; count < StartsFromEachEnd && double.IsFinite(deficits[count]); count++)
        {
            // The worst of all may be alike, so later picks reach ever further down the list.
            int rank = count + (count * count * count / 256);
            population.Points.Row(rows[double.IsFinite(deficits[rank]) ? rank : count], _d).CopyTo(starts[(count * _d)..]);
        }

        return count;
    }

    /// <summary>Returns whether any start led to a new mode that matters.</summary>
    private bool Climb(Block<double> starts)
    {
        using Arena.Scope scope = _context.Arena.Open();
        int count = starts.Length / _d;
        count = _modes.Count == 0 ? count : Scouts.Run(_context, _target, _modes, starts, _limit);
        bool isFruitful = false;
        for (int row = 0, climbs = 0; row < count && climbs < MostClimbs && !IsOver; row++)
        {
            using Arena.Scope own = _context.Arena.Open();
            Span<double> start = starts.Row(row, _d);
            if (_modes.Explains(start, _target.LogDensity(start, _context.Arena.Take<double>(_d))))
            {
                continue;
            }

            var climb = new Climb(Gaussian.Standard(_context.Arena, _d), new(seed: row, stream: _modes.Count));
            climb.Run(_target, start, _limit, _context.Arena.Take<double>(climb.ScratchLength));
            (_context.Counters.GradientEvaluations, climbs) = (_context.Counters.GradientEvaluations + climb.Evaluations, climbs + 1);
            if (climb.IsMode && !_modes.Explains(climb.Best.Mean, climb.LogDensity))
            {
                _modes.Add(climb.Best, height: climb.LogDensity);
                ref Mixture.Component found = ref _modes[_modes.Count - 1];
                found.LogWeight = found.Height + found.LogVolume;
                isFruitful |= found.LogWeight > Heaviest(_modes) - Negligible;
            }
        }

        return isFruitful;
    }

    public static double Heaviest(in Mixture modes)
    {
        double heaviest = double.NegativeInfinity;
        for (int c = 0; c < modes.Count; c++)
        {
            heaviest = Math.Max(heaviest, modes[c].LogWeight);
        }

        return heaviest;
    }
}
