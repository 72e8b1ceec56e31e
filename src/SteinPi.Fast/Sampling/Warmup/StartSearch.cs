using SteinPi.Numerics;
using SteinPi.Targets;

namespace SteinPi.Sampling;

/// <summary>
/// Finds where the chains should start, and their first preconditioner, by climbing from several points. Modes of negligible mass
/// get no chain, for it would never leave. The others share the chains, so that R-hat can tell whether they communicate.
/// </summary>
internal readonly struct StartSearch
{
    // On some hidden Markov and predator–prey models, over half of all climbs end at a spurious mode.
    public const int RandomClimbs = 16;

    // A dense climb takes d Hessian-vector products at each look, so beyond this there are fewer climbs, and only one is dense.
    public const int LargestDenseClimbs = 32;
    private const int DiagonalClimbs = 8;
    private const int MostGivenStarts = 256;

    // Both in nats: a basin with a 400th of the mass of the best, and a valley that a chain crosses only now and then.
    private const double NegligibleMass = 6;
    private const double DeepValley = 3;

    private readonly Context _context;
    private readonly Target _target;
    private readonly ChainSettings _settings;
    private readonly PhaseLimit _limit;
    private readonly Block<Climb> _climbs;
    private readonly Block<int> _basins;
    private readonly Block<double> _point, _score;

    private StartSearch(Context context, Target target, ChainSettings settings, PhaseLimit limit)
    {
        (_context, _target, _settings, _limit) = (context, target, settings, limit);
        int random = IsDense ? RandomClimbs : Math.Clamp(settings.Chains, DiagonalClimbs, RandomClimbs);
        _climbs = context.Arena.Take<Climb>(
            settings.Start.IsEmpty ? random : Math.Min(settings.Start.Length / target.Dimension, MostGivenStarts));
        _basins = context.Arena.Take<int>(_climbs.Length);
        (_point, _score) = (context.Arena.Take<double>(target.Dimension), context.Arena.Take<double>(target.Dimension));
    }

    private bool IsDense => _target.Dimension <= LargestDenseClimbs;

    /// <summary>Places the chains, writes the approximation in the best basin, and returns how many separate modes matter.</summary>
    public static int Run(Context context, Target target, ChainSettings settings, PhaseLimit limit, Ensemble ensemble, Gaussian best)
    {
        using Arena.Scope scope = context.Arena.Open();
        var search = new StartSearch(context, target, settings, limit);
        search.Ascend();
        int basins = search.FindBasins();
        if (!search.IsDense && best.IsDense)
        {
            search.Refine(ref search.Basin(0));
        }

        search.Basin(0).Best.CopyTo(best);
        for (int index = 0; index < ensemble.Chains.Length; index++)
        {
            if (index % settings.InSuperchain == 0)
            {
                search.Place(ref ensemble.Chains[index], search.Basin(index / settings.InSuperchain % basins));
            }
            else
            {
                ensemble.Chains[index - 1].Current.Point.Span.CopyTo(ensemble.Chains[index].Current.Point);
            }
        }

        int modes = 0;
        for (int basin = 0; basin < basins; basin++)
        {
            modes += search.Basin(basin).IsMode ? 1 : 0;
        }

        return modes;
    }

    private ref Climb Basin(int rank) => ref _climbs[_basins[rank]];

    private void Ascend()
    {
        int d = _target.Dimension;
        for (int index = 0; index < _climbs.Length; index++)
        {
            // Among many coordinates, some are nearly sure to be absurd at the full radius.
            double radius = IsDense || index % 2 == 0 ? Climb.StartRadius : Climb.StartRadius / 20;
            _climbs[index] = new(Gaussian.Standard(_context.Arena, d, IsDense), new(_settings.Seed, stream: -1 - index), radius);
        }

        using Arena.Scope scope = _context.Arena.Open();
        Block<Block<double>> scratch = _context.Arena.Take<Block<double>>(Math.Min(_climbs.Length, _context.Team.Threads));
        foreach (ref Block<double> seat in scratch.Span)
        {
            seat = _context.Arena.Take<double>(_climbs[0].ScratchLength);
        }

        _context.Report("warm-up", 0);
        Block<double> starts = _context.Arena.Copy<double>(_settings.Start.Span[..Math.Min(_settings.Start.Length, _climbs.Length * d)]);
        new Ascent(this, scratch, starts, 0).Run(task: 0, seat: 0);
        int others = _climbs[0].IsMode && IsDense ? Scout(ref starts) : Math.Min(_climbs.Length, _settings.Climbs) - 1;
        _context.Team.For(others, new Ascent(this, scratch, starts, 1));
        for (int index = 0; index < _climbs.Length; index++)
        {
            _context.Counters.GradientEvaluations += _climbs[index].Evaluations;
            if (index <= others && !_settings.Start.IsEmpty && !double.IsFinite(_climbs[index].LogDensity) && !_limit.IsReached())
            {
                throw StartErrors.NotFinite(index, _target, _settings.Start.Span.Slice(index * d, d));
            }
        }
    }

    /// <summary>Leaves after the first row only the starts that do not lead to the first climb's mode, and returns their number.</summary>
    private int Scout(ref Block<double> starts)
    {
        int d = _target.Dimension;
        if (starts.IsEmpty)
        {
            var random = new RandomStream(_settings.Seed, stream: -1 - RandomClimbs);
            starts = _context.Arena.Take<double>(_climbs.Length * d);
            foreach (ref double coordinate in starts.Span)
            {
                coordinate = Climb.StartRadius * ((2 * random.NextUniform()) - 1);
            }
        }
        else
        {
            for (int row = 1; row < _climbs.Length; row++)
            {
                if (!IsAbove(starts.Slice(row * d, d), double.MinValue))
                {
                    throw StartErrors.NotFinite(row, _target, starts.Row(row, d));
                }
            }
        }

        var known = new Mixture(_context.Arena, d, 1, degrees: 1);
        known.Add(_climbs[0].Best, height: _climbs[0].LogDensity);
        return Math.Min(Scouts.Run(_context, _target, known, starts.Slice(d, starts.Length - d), _limit), _settings.Climbs);
    }

    /// <summary>Goes on from a diagonal approximation to Laplace's, if there is one and it is better.</summary>
    private void Refine(ref Climb rough)
    {
        var dense = new Climb(Gaussian.Standard(_context.Arena, _target.Dimension), new(_settings.Seed, stream: -1 - _climbs.Length));
        dense.Run(_target, rough.Best.Mean, _limit, _context.Arena.Take<double>(dense.ScratchLength));
        _context.Counters.GradientEvaluations += dense.Evaluations;
        rough = dense.IsMode && dense.LogMass > rough.LogMass ? dense : rough;
    }

    /// <summary>Lists the best climb of each basin that matters, the heaviest first, and returns how many there are.</summary>
    private int FindBasins()
    {
        int climbs = _climbs.Length;
        using Arena.Scope scope = _context.Arena.Open();
        Block<double> deficits = _context.Arena.Take<double>(climbs);
        for (int index = 0; index < climbs; index++)
        {
            (deficits[index], _basins[index]) = (-_climbs[index].LogMass, index);
        }

        deficits.Span.Sort(_basins.Span);
        if (!double.IsFinite(Basin(0).LogDensity))
        {
            throw _limit.IsReached()
                ? StartErrors.NoDraws(_context.IsInterrupted)
                : StartErrors.NoneFound(climbs * Climb.MostAttempts, _target);
        }

        // A diagonal approximation's bound is the noisier the more coordinates it has.
        double negligible = NegligibleMass + (IsDense ? 0 : Math.Sqrt(_target.Dimension));
        int basins = 1;
        for (int rank = 1; rank < climbs && deficits[rank] <= deficits[0] + negligible && !_limit.IsReached(); rank++)
        {
            bool isNew = true;
            for (int basin = 0; isNew && basin < basins; basin++)
            {
                // With no mode to vouch for either, neither approximation deserves all the chains.
                isNew = !(Basin(basin).IsMode || Basin(rank).IsMode) || AreSeparated(Basin(basin), Basin(rank));
            }

            if (isNew)
            {
                _basins[basins++] = _basins[rank];
            }
        }

        return basins;
    }

    private bool AreSeparated(in Climb a, in Climb b)
    {
        // Not the midpoint alone, where a third mode lies if the target is symmetric.
        foreach (double part in (ReadOnlySpan<double>)[0.5, 0.3])
        {
            Vectors.Subtract(b.Best.Mean, a.Best.Mean, _point);
            Vectors.Scale(part, _point);
            Vectors.AddScaled(1, a.Best.Mean, _point);
            if (!IsAbove(_point, Math.Min(a.LogDensity, b.LogDensity) - DeepValley))
            {
                return true;
            }
        }

        return false;
    }

    /// <summary>Draws the chain's start from the basin's approximation, and pulls it in for as long as it is improbable.</summary>
    private void Place(ref Chain chain, in Climb basin)
    {
        const int MostHalvings = 10;
        chain.Random.FillNormal(_point);
        double floor = basin.LogDensity - Vectors.Dot(_point, _point) - DeepValley;
        for (int halving = 0; halving < MostHalvings && !_limit.IsReached(); halving++, Vectors.Scale(0.5, _point))
        {
            basin.Best.Locate(_point, chain.Current.Point);
            if (IsAbove(chain.Current.Point, floor))
            {
                return;
            }
        }

        basin.Best.Mean.Span.CopyTo(chain.Current.Point);
    }

    private bool IsAbove(Block<double> point, double floor)
    {
        _context.Counters.GradientEvaluations++;
        double logDensity = _target.LogDensity(point, _score);
        return logDensity >= floor && double.IsFinite(logDensity) && Vectors.IndexOfNonFinite(_score) < 0;
    }

    private readonly struct Ascent(StartSearch search, Block<Block<double>> scratch, Block<double> starts, int first) : IJob
    {
        public void Run(int task, int seat)
        {
            Climb climb = search._climbs[first + task];
            climb.Run(search._target, starts.IsEmpty
                ? []
                : starts.Row(first + task, search._target.Dimension), search._limit, scratch[seat]);
            search._climbs[first + task] = climb;
        }
    }
}
