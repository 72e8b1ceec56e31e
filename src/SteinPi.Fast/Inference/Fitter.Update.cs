using SteinPi.Estimation;
using SteinPi.Numerics;
using SteinPi.Sampling;
using static SteinPi.Inference.Thresholds;

namespace SteinPi.Inference;

/// <summary>What an update starts from.</summary>
/// <param name="evidence">Draws of the earlier posterior, with its log densities if they are known.</param>
/// <param name="sampler">What took them, or <see cref="SamplerKind.Auto"/> if no sampler of ours did.</param>
/// <param name="adaptation">What it learnt.</param>
/// <param name="isSound">Whether they carried no alarm.</param>
internal readonly ref struct Earlier(Evidence evidence, SamplerKind sampler, Adaptation? adaptation, bool isSound)
{
    public Evidence Evidence { get; } = evidence;

    /// <summary>Whether there is nothing to update, and the fit is a fresh one.</summary>
    public bool IsEmpty => Evidence.Draws.Count == 0;

    public SamplerKind Sampler => sampler;

    public Adaptation? Adaptation => adaptation;

    public bool IsSound => isSound;
}

// An update: reweigh the earlier draws; or else start a fit among them; or else fit afresh.
internal readonly ref partial struct Fitter
{
    public Fit Update(in Earlier earlier)
    {
        DrawsView draws = earlier.Evidence.Draws;
        Batches all = earlier.Evidence.Batch(_context);
        bool isTempered = earlier.Sampler == SamplerKind.Tempered, isKnown = !draws.LogDensities.IsEmpty;
        (Population population, Weighing weights) = (default, default);

        // Thinning would blur the masses of modes, and the groups that give their errors.
        for (int rows = isTempered ? all.Rows.Length : Math.Min(UpdateRows, all.Rows.Length); ; rows = all.Rows.Length)
        {
            population = Gather(draws, all.Thin(_context.Arena, rows));
            weights = population.Judge(_context.Arena);
            if (!isKnown || !earlier.IsSound || !Plan.Trusts(weights) || population.Count < FewestToFit)
            {
                break;
            }

            Fit fit = Estimate(Weighted(population, isTempered ? Groups : NominalChains, DrawSource.Reweighed, earlier.Sampler));
            bool isOver = new Targets.PhaseLimit(_context, _plan.Chains.AfterWarmup).IsReached();
            if (isOver || (fit.Shortfall <= UpdateSlack && !IsInDoubt(fit)))
            {
                Remember(earlier.Adaptation, population);
                return fit.With(fit.Shortfall > UpdateSlack ? Reasons.PrecisionNotReached : Reasons.None);
            }

            if (LeastGrowth * rows > all.Rows.Length)
            {
                break;
            }
        }

        if (isTempered && _plan.Options.Sampler == SamplerKind.Auto)
        {
            return Retemper(population).With(Reasons.PoorWeights);
        }

        // Draws that were in doubt may have missed a mode, so only a fresh search will do for them.
        bool canStart = earlier.IsSound && weights.Efficiency * population.Count >= FewestToStart;
        Fit next = canStart ? Move(earlier, population, weights) : Run();
        DrawSource source = canStart && next.Source != DrawSource.Tempering ? DrawSource.Moved : next.Source;
        return next.With(Reasons.PoorWeights) with { Source = source };
    }

    /// <summary>Copies some rows, and weights them for the target. Without their old log densities they keep their old weights.</summary>
    private Population Gather(DrawsView draws, in Batches rows)
    {
        var population = new Population(_context.Arena, _plan.Dimension, rows.Rows.Length);
        for (int i = 0; i < population.Count; i++)
        {
            draws.Point(rows.Rows[i]).CopyTo(population.Points.Row(i, _plan.Dimension));
            population.LogRatios[i] = Math.Log(rows.Weights[i]) - (draws.LogDensities.IsEmpty ? 0 : draws.LogDensities[rows.Rows[i]]);
        }

        population.Reweigh(_context, Target);
        Vectors.AddScaled(-1, draws.LogDensities.IsEmpty ? population.LogDensities : default(ReadOnlySpan<double>), population.LogRatios);
        foreach (ref double ratio in population.LogRatios.Span)
        {
            ratio = double.IsFinite(ratio) ? ratio : double.NegativeInfinity;
        }

        return population;
    }

    /// <summary>Chains go on with what they had learnt. Anything else climbs to the mode from among the draws.</summary>
    private Fit Move(in Earlier earlier, in Population population, in Weighing weights)
    {
        var random = new RandomStream(_plan.Options.Seed, long.MinValue + 2);
        var starts = new Population(_context.Arena, _plan.Dimension, Math.Min(_plan.ChainCount, population.Count));
        population.Resample(_context.Arena, starts, ref random);
        ChainSettings settings = _plan.Chains;
        if (earlier.Sampler != SamplerKind.Nuts || settings.Sampler != SamplerKind.Nuts)
        {
            return Run(Place(settings with { Adaptation = null, StartsExactly = false }, starts.Points));
        }

        Sampler sampler = Place(settings with { Adaptation = earlier.Adaptation, StartsExactly = true }, starts.Points);
        if (TryStartAmong(population, weights, sampler, ref random))
        {
            sampler.Settings = sampler.Settings with { Nuts = settings.Nuts with { Warmup = _plan.Options.Warmup ?? SettlingSteps } };
        }

        return Run(sampler);
    }

    /// <summary>The search for modes starts from the earlier draws, so none that they had is lost.</summary>
    private Fit Retemper(in Population population)
    {
        Span<double> starts = _context.Arena.Take<double>((long)StartSearch.RandomClimbs * _plan.Dimension);
        int inside = population.LogRatios.Span.IndexOfAnyExcept(double.NegativeInfinity);
        for (int i = 0; i < StartSearch.RandomClimbs && inside >= 0; i++)
        {
            int row = i * (population.Count / StartSearch.RandomClimbs);
            population.Points.Row(double.IsFinite(population.LogRatios[row]) ? row : inside, _plan.Dimension)
                .CopyTo(starts[(i * _plan.Dimension)..]);
        }

        Sampler sampler = Place(_plan.Chains with { Adaptation = null, StartsExactly = false }, inside >= 0 ? starts : []);
        Fit fit = Temper(ref sampler);
        Adaptation.Pack(sampler, _adapted);
        return fit;
    }

    /// <summary>Draws from a file come with no adaptation, so one is fitted to them.</summary>
    private void Remember(Adaptation? adaptation, in Population population)
    {
        if (adaptation is not null)
        {
            adaptation.Pack(_adapted);
            return;
        }

        var random = new RandomStream(_plan.Options.Seed, long.MinValue + 2);
        Sampler sampler = Place(_plan.Chains with { Adaptation = null, StartsExactly = true }, population.Points);
        TryStartAmong(population, population.Judge(_context.Arena), sampler, ref random);
        Adaptation.Pack(sampler, _adapted);
    }
}
