using SteinPi.Numerics;
using SteinPi.Targets;

namespace SteinPi.Sampling;

/// <summary>
/// Takes a population from a reference r to the target p through r^(1−t)·p^t: reweigh, resample, and move, keeping every state
/// (waste-free SMC: Dau and Chopin 2022). The groups share only their temperatures and their tuning, so their spread gives the errors.
/// </summary>
internal sealed class Annealing : Target
{
    // Each step is as long as leaves the weights this part of their number.
    private const double Efficiency = 0.5;
    private const int MostStages = 400;
    private const int Depth = 7, RowsInFit = 1024;
    private const double Acceptance = 0.8;

    private readonly Context _context;
    private readonly Target _target;
    private readonly Mixture _reference;
    private readonly Shape _shape;
    private readonly double[] _logEvidences;
    private double _temperature;

    private Annealing(Context context, Target target, in Mixture reference, Shape shape) =>
        (_context, _target, _reference, _shape, _logEvidences) = (context, target, reference, shape, new double[shape.Groups]);

    /// <summary>As a target, it is the density at the present temperature.</summary>
    public override int Dimension => _target.Dimension;

    public override IReadOnlyList<string> UnconstrainedNames => _target.UnconstrainedNames;

    /// <summary>Runs it. The population stays in the arena, weighted for the target even if the time ran out on the way.</summary>
    public static Annealed Run(
        Context context, Target target, in Mixture reference, Shape shape, ref RandomStream random, PhaseLimit limit) =>
        new Annealing(context, target, reference, shape).Run(ref random, limit);

    public override double LogDensity(ReadOnlySpan<double> point, Span<double> score) =>
        Blend(point, _target.LogDensity(point, score), score);

    internal override void Review(Context context, ReadOnlySpan<double> near) => _target.Review(context, near);

    internal override int BatchSize(int points, int threads) => _target.BatchSize(points, threads);

    internal override unsafe void LogDensities(int count, Batch points, double* logDensities, Batch scores)
    {
        _target.LogDensities(count, points, logDensities, scores);
        Span<double> point = stackalloc double[Dimension], score = stackalloc double[Dimension];
        for (int i = 0; i < count; i++)
        {
            points.Read(i, point);
            scores.Read(i, score);
            logDensities[i] = Blend(point, logDensities[i], score);
            scores.Write(i, score);
        }
    }

    private double Blend(ReadOnlySpan<double> point, double logDensity, Span<double> score)
    {
        Span<double> pull = stackalloc double[score.Length];
        double logReference = _reference.LogDensity(point, pull);
        Vectors.Scale(_temperature, score);
        Vectors.AddScaled(1 - _temperature, pull, score);
        return (_temperature * logDensity) + ((1 - _temperature) * logReference);
    }

    private Annealed Run(ref RandomStream random, PhaseLimit limit)
    {
        Arena arena = _context.Arena;
        Population population = Population.Draw(_context, _target, _reference, _shape.Groups, _shape.InGroup, ref random);
        using Arena.Scope scope = arena.Open();
        var ensemble = new Ensemble(_context, Dimension, _shape.Groups * _shape.Chains, seed: (long)(random.NextUniform() * long.MaxValue));
        var dynamics =
            new Dynamics(this, new(arena, Dimension, Dimension <= Metric.LargestDense)) { Sampler = SamplerKind.Nuts, Depth = Depth };
        (Tally tally, double stepSize) = (default, dynamics.BestStepSize);
        Block<double> ratios = arena.Take<double>(population.Count);
        for (int stage = 0; population.LogRatios.Span.ContainsAnyExcept(double.NegativeInfinity); stage++)
        {
            population.LogRatios.Span.CopyTo(ratios);
            double step = NextStep(ratios);
            bool isLast = step == 1 - _temperature;
            if (!isLast && stage < MostStages && !limit.IsReached())
            {
                Vectors.Scale(step, population.LogRatios);
                _temperature += step;
                Fit(population, dynamics, ref random, limit);
                ensemble.SetStepSize(stepSize);
                if (TryMove(population, ensemble, dynamics, ref random, limit) is { } moved)
                {
                    (tally, stepSize) = (moved, stepSize * Math.Exp(1.5 * (moved.AcceptanceRate - Acceptance)));
                    continue;
                }

                _temperature -= step;
                ratios.Span.CopyTo(population.LogRatios);
            }

            Vectors.Scale(1 - _temperature, population.LogRatios);
            return new(population, Conclude(population), isLast, tally);
        }

        return new(population, Estimate.Unknown, IsWhole: false, tally);
    }

    /// <summary>The longest step that the weights can bear, by bisection on its logarithm.</summary>
    private double NextStep(ReadOnlySpan<double> logRatios)
    {
        using Arena.Scope scope = _context.Arena.Open();
        Span<double> weights = _context.Arena.Take<double>(logRatios.Length);
        double wanted = Efficiency * (logRatios.Length - logRatios.Count(double.NegativeInfinity)), low = 1e-300, high = 1 - _temperature;
        for (double step = high; high > 1.02 * low; step = Math.Sqrt(low) * Math.Sqrt(high))
        {
            logRatios.CopyTo(weights);
            Vectors.Scale(step, weights);
            LogWeights.Normalize(weights, weights);
            (low, high) = LogWeights.EffectiveCount(weights) >= wanted ? (step, high) : (low, step);
        }

        return low;
    }

    /// <summary>
    /// Fits the metric to picks from the population, each measured from its own component, so that it suits the modes' insides.
    /// </summary>
    private void Fit(in Population population, in Dynamics dynamics, ref RandomStream random, PhaseLimit limit)
    {
        using Arena.Scope scope = _context.Arena.Open();
        var picks = new Population(_context.Arena, Dimension, Math.Min(population.Count, Math.Max(RowsInFit, 8 * Dimension)));
        population.Resample(_context.Arena, picks, ref random);
        Scoring.Run(_context, this, picks.Points, picks.Scores, picks.LogDensities);
        _context.Counters.GradientEvaluations += picks.Count;
        for (int row = 0; row < picks.Count && _reference.Count > 1; row++)
        {
            Span<double> point = picks.Points.Row(row, Dimension);
            Vectors.AddScaled(-1, _reference[_reference.Nearest(point)].Mean, point);
        }

        Refit.Try(_context, new(picks.Points, picks.Scores, Dimension, picks.LogDensities), dynamics, _reference.Count == 1, limit);
    }

    /// <summary>Starts each group's chains among its own rows, and replaces the rows with their states. Null if the time ran out.</summary>
    private Tally? TryMove(in Population population, in Ensemble ensemble, in Dynamics dynamics, ref RandomStream random, PhaseLimit limit)
    {
        using Arena.Scope scope = _context.Arena.Open();
        Span<double> weights = _context.Arena.Take<double>(_shape.InGroup), gains = _context.Arena.Take<double>(_shape.Groups);
        Span<int> picks = _context.Arena.Take<int>(_shape.Chains);
        int anywhere = population.LogRatios.Span.IndexOfAnyExcept(double.NegativeInfinity);
        for (int group = 0; group < _shape.Groups; group++)
        {
            gains[group] = LogWeights.Normalize(population.LogRatios.Row(group, _shape.InGroup), weights) - Math.Log(_shape.InGroup);
            Resampling.Pick(weights, double.IsFinite(gains[group]) ? picks : [], ref random);
            for (int chain = 0; chain < _shape.Chains; chain++)
            {
                // A group that has died out counts for nothing from now on, and only needs somewhere to be.
                int row = double.IsFinite(gains[group]) ? (group * _shape.InGroup) + picks[chain] : anywhere;
                population.Points.Row(row, Dimension).CopyTo(ensemble.Chains[(group * _shape.Chains) + chain].Current.Point);
            }
        }

        var trace = new Trace(_context.Arena, Dimension, ensemble.Chains.Length, _shape.Steps);
        var stage = new Stage("tempering", (int)(100 * _temperature * _shape.Steps), 101 * _shape.Steps);
        (int taken, Tally tally) = ensemble.Advance(dynamics, new(_shape.Steps, limit, stage) { Trace = trace });
        if (taken < _shape.Steps)
        {
            return null;
        }

        Vectors.AddScaled(1, gains, _logEvidences);
        trace.States.Points.CopyTo(population.Points);
        population.Reweigh(_context, _target, _reference);
        return tally;
    }

    /// <summary>Weights each group by its own estimate of the evidence, and returns the logarithm of their mean.</summary>
    private Estimate Conclude(in Population population)
    {
        Span<double> shares = _context.Arena.Take<double>(_shape.Groups), weights = _context.Arena.Take<double>(_shape.InGroup);
        for (int group = 0; group < _shape.Groups; group++)
        {
            Span<double> ratios = population.LogRatios.Row(group, _shape.InGroup);
            System.Numerics.Tensors.TensorPrimitives.Add(ratios, _logEvidences[group], ratios);
            shares[group] = LogWeights.Normalize(ratios, weights);
        }

        double logMean = LogWeights.Normalize(shares, shares) - Math.Log(population.Count), groups = _shape.Groups;
        return new(logMean, Math.Sqrt(Math.Max((groups * Vectors.Dot(shares, shares)) - 1, 0) / (groups - 1)) * (1 + (2 / groups)));
    }

    /// <summary>Independent groups, each of so many chains of so many steps.</summary>
    internal readonly record struct Shape(int Groups, int Chains, int Steps)
    {
        public int InGroup => Chains * Steps;
    }
}

/// <summary>How an annealing ended.</summary>
/// <param name="Population">Weighted for the target, a group after another.</param>
/// <param name="LogEvidence">The logarithm of the integral of the target's density.</param>
/// <param name="IsWhole">False if the last step had to be longer than the weights could bear.</param>
/// <param name="Tally">Of the last moves.</param>
internal readonly record struct Annealed(Population Population, Estimate LogEvidence, bool IsWhole, Tally Tally);
