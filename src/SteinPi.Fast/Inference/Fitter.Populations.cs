using SteinPi.Numerics;
using SteinPi.Sampling;
using SteinPi.Targets;
using static SteinPi.Inference.Thresholds;

namespace SteinPi.Inference;

// Draws of something else, reweighed: of a t around the mode, or of a reference that is tempered.
internal readonly ref partial struct Fitter
{
    // Independent rows are shown as so many chains, which is what R-hat and the tool's plots expect.
    private const int NominalChains = 4;

    /// <summary>For a nearly normal posterior this is the whole job. Otherwise it returns null, with the chains better placed.</summary>
    private Fit? TryApproximate(ref Sampler sampler)
    {
        var random = new RandomStream(_plan.Options.Seed, long.MinValue + 3);
        var reference = new Mixture(_context.Arena, _plan.Dimension, 1, ApproximationDegrees + (DegreesForCoordinate * _plan.Dimension));
        Gaussian around = sampler.Dynamics.Metric.Base;
        Fit? best = null;
        for (int count = ApproximationDraws, refits = 0; count <= Math.Min(MostApproximationDraws, _plan.MostRows / RemedyMemory);)
        {
            reference.Clear();
            reference.Add(around);
            reference.Normalize();
            Population population = Population.Draw(_context, Target, reference, 1, count, ref random);
            Weighing weights = population.Judge(_context.Arena);
            if (Plan.Trusts(weights) && (best is not null || !MalaTrial.HasFarTail(_context, sampler.Dynamics, sampler.WarmupLimit)))
            {
                Fit fit = Estimate(Weighted(population, NominalChains, DrawSource.Approximation, SamplerKind.Auto));
                best = fit = best is { } earlier ? Better(earlier, fit) : fit;
                if (fit.Shortfall <= 1 && !IsInDoubt(fit))
                {
                    return fit;
                }

                if (sampler.WarmupLimit.IsReached())
                {
                    return fit.With(Reasons.SamplingCutShort | (fit.Shortfall > 1 ? Reasons.PrecisionNotReached : Reasons.None));
                }

                count = fit.Has(Reasons.IdentitiesFailed)
                    ? int.MaxValue
                    : NominalChains * (int)(Plan.Growth(fit.Shortfall) * count / NominalChains);
            }
            else if (!TryStartAmong(population, weights, sampler, ref random) || Plan.Trusts(weights) || refits++ > 0)
            {
                break;
            }
        }

        sampler.Findings |= Reasons.PoorWeights;
        return null;
    }

    /// <summary>
    /// Moves the chains to picks from weighted draws, if those allow. Returns whether it could fit the metric to them too.
    /// </summary>
    private bool TryStartAmong(in Population population, in Weighing weights, in Sampler sampler, ref RandomStream random)
    {
        double effective = weights.Efficiency * population.Count;
        if (effective < FewestToStart)
        {
            return false;
        }

        using Arena.Scope scope = _context.Arena.Open();
        var picks = new Population(_context.Arena, _plan.Dimension, population.Count);
        population.Resample(_context.Arena, picks, ref random);
        sampler.Ensemble.MoveTo(picks.Points);
        var draws = new DrawsView(picks.Points, picks.Scores, _plan.Dimension, picks.LogDensities);
        bool hasFunnels = !sampler.Dynamics.Metric.Decentering.IsIdentity;
        return effective >= Math.Max(FewestToStart * 2, Math.Min(FewestToFit, 8 * _plan.Dimension))
            && Refit.Try(_context, draws, sampler.Dynamics, hasFunnels, sampler.WarmupLimit);
    }

    private Fit Weighted(in Population population, int chains, DrawSource source, SamplerKind sampler)
    {
        Trace trace = population.ToTrace(_context.Arena, chains);
        return new()
        {
            Trace = trace,
            Source = source,
            Sampler = sampler,
            Invariant = Invariant.P,
            Steps = trace.Steps,
            Groups = sampler == SamplerKind.Tempered ? chains : 0,
        };
    }

    private Fit Temper(ref Sampler sampler)
    {
        Mixture reference = FindReference(sampler);
        Reasons found = reference.Count > 2 ? Reasons.SeparatedModes : sampler.Findings;
        found |= sampler.WarmupLimit.IsReached() ? Reasons.WarmupCutShort : Reasons.None;
        Fit? best = null;
        Annealing.Shape shape = _plan.Population;
        for (int round = 0; ; round++)
        {
            Annealed annealed = Anneal(sampler, reference, shape, round);
            Fit fit = Estimate(Weighted(annealed.Population, Groups, DrawSource.Tempering, SamplerKind.Tempered) with
            {
                Tally = annealed.Tally,
                LogEvidence = annealed.IsWhole ? annealed.LogEvidence : null,
                Findings = found | (annealed.IsWhole ? Reasons.None : Reasons.SamplingCutShort),
            });
            best = fit = best is not { } earlier ? fit : annealed.IsWhole ? Better(earlier, fit) : earlier.With(Reasons.SamplingCutShort);
            shape = shape with { Chains = (int)Math.Ceiling(Plan.Growth(fit.Shortfall) * shape.Chains) };
            long most = Math.Min(
                _plan.MostRows / RemedyMemory, _plan.Options.StopAt is null ? QuickChains * MostQuickDraws : long.MaxValue);
            if (fit.Shortfall <= 1 || sampler.WarmupLimit.IsReached() || (long)Groups * shape.InGroup > most)
            {
                sampler.Ensemble.MoveTo(Equalize(annealed.Population).States.Points);
                return fit.With(fit.Shortfall > 1 ? Reasons.PrecisionNotReached : Reasons.None);
            }
        }
    }

    /// <summary>
    /// A t at each mode that matters, and a wide one over them all. Where the modes are too many to list, the wide one alone.
    /// </summary>
    private Mixture FindReference(in Sampler sampler)
    {
        (Arena arena, int d, Gaussian best) = (_context.Arena, _plan.Dimension, sampler.Dynamics.Metric.Base);
        int count = 1 + Math.Min(sampler.Ensemble.Chains.Length, StartSearch.RandomClimbs);
        Span<double> starts = arena.Take<double>((long)count * d);
        (_plan.Options is { ReferenceWidth: not null, Start.IsEmpty: false } ? _plan.Options.Start.Span[..d] : best.Mean).CopyTo(starts);
        for (int row = 1; row < count; row++)
        {
            sampler.Ensemble.Chains[row - 1].Current.Point.Span.CopyTo(starts[(row * d)..]);
        }

        Gaussian wide = Gaussian.Standard(arena, d, isDense: false);
        Block<double> covariance = best.IsDense ? best.Covariance(arena) : default;
        for (int k = 0; k < d; k++)
        {
            (wide.Mean[k], wide.Axes[k]) = (best.Mean[k], best.IsDense ? Math.Sqrt(covariance[(k * d) + k]) : best.Axes[k]);
        }

        Mixture modes =
            ModeSearch.Run(_context, Target, starts, wide.Axes, _plan.Options.ReferenceWidth, _plan.Options.Seed, sampler.WarmupLimit);
        return modes.Cover(wide, EvenShare, WideShare, ModeSearch.Negligible, ModeDegrees + d);
    }

    private Annealed Anneal(in Sampler sampler, in Mixture reference, Annealing.Shape shape, int round)
    {
        var random = new RandomStream(_plan.Options.Seed, long.MinValue + 4 + round);
        Annealed annealed = Annealing.Run(_context, Target, reference, shape, ref random, new(_context, sampler.Settings.AfterDraws));
        if (!double.IsFinite(annealed.LogEvidence.Value))
        {
            throw new ArgumentException("The density is not finite at any draw from tempering's reference. Transform away its boundaries.");
        }

        annealed.Population.Shuffle(Groups, ref random);
        return annealed;
    }

    /// <summary>Equally weighted picks, in random order, as the chains that were asked for.</summary>
    private Trace Equalize(in Population population)
    {
        var random = new RandomStream(_plan.Options.Seed, long.MinValue + 3);
        var picks = new Population(_context.Arena, _plan.Dimension, _plan.ChainCount * _plan.Draws);
        population.Resample(_context.Arena, picks, ref random);
        return picks.ToTrace(_context.Arena, _plan.ChainCount);
    }
}
