using SteinPi.Numerics;
using SteinPi.Targets;

namespace SteinPi.Sampling;

/// <summary>
/// One ascent of log p, and the best normal approximation met on the way. As in Pathfinder (Zhang et al. 2022), that is judged by
/// the evidence lower bound, so an ascent into a funnel or up an unbounded ridge still leaves a sound place to start.
/// The approximation is dense or diagonal, as the one given is.
/// </summary>
internal struct Climb(Gaussian best, RandomStream random, double radius = Climb.StartRadius)
{
    public const int MostAttempts = 100;
    public const double StartRadius = 2;

    /// <summary>The widest of the attempts that follow the first half, for priors that lie far from zero.</summary>
    public const double FarthestStart = 1e9;

    private const double Tolerance = 1e-4;
    private const int PairsInBound = 4;

    // The bound is noisy, and Laplace's approximation should not lose to a lucky estimate from further down.
    private const double BonusAtMode = 2;

    // Up a hierarchy's funnel, log p gains a nat for each member while the bound hardly falls, by less than its noise. A chain that
    // starts there never returns, so a higher point must bring the bound at least this part of its gain in log p.
    private const double LeastReturn = 0.25;

    private RandomStream _random = random;

    public readonly Gaussian Best => best;

    /// <summary>log p at the mean of <see cref="Best"/>; −∞ if the climb found no footing.</summary>
    public double LogDensity { get; private set; } = double.NegativeInfinity;

    /// <summary>The lower bound on the log of the mass around <see cref="Best"/>, up to a constant.</summary>
    public double LogMass { get; private set; } = double.NegativeInfinity;

    /// <summary>Whether <see cref="Best"/> is Laplace's approximation at a mode.</summary>
    public bool IsMode { get; private set; }

    public int Evaluations { get; private set; }

    public readonly long ScratchLength => 4L * best.Dimension + best.Axes.Length
        + (best.IsDense ? ModeFinder.ScratchLength(best.Dimension) : DiagonalModeFinder.ScratchLength(best.Dimension));

    /// <summary>Climbs from the given point, or from a random one if that is empty.</summary>
    public void Run(Target target, ReadOnlySpan<double> start, PhaseLimit limit, Block<double> scratch)
    {
        int d = best.Dimension, used = 4 * d + best.Axes.Length;
        var current = new Gaussian(scratch.Slice(3 * d, d), scratch.Slice(4 * d, best.Axes.Length));
        Block<double> rest = scratch.Slice(used, scratch.Length - used);
        best.CopyTo(current);
        for (int attempt = 0; attempt <= (start.IsEmpty ? MostAttempts : 0) && !limit.IsReached(); attempt++)
        {
            double reach = attempt == 0 ? radius : attempt < MostAttempts ? StartRadius : 0;
            for (int k = 0; k < d; k++)
            {
                // Each coordinate has a reach of its own, since a location may be 10⁵ where the log of its scale is 10.
                double widening = attempt > MostAttempts / 2 ? Math.Pow(FarthestStart, Math.Pow(_random.NextUniform(), 3)) : 1;
                current.Mean[k] = !start.IsEmpty ? start[k] : reach * widening * ((2 * _random.NextUniform()) - 1);
            }

            if (best.IsDense
                ? TryFollow(target, new ModeFinder(target, limit, Tolerance, current, rest), limit, scratch)
                : TryFollow(target, new DiagonalModeFinder(target, limit, current, rest), limit, scratch))
            {
                return;
            }
        }
    }

    private bool TryFollow<TAscent>(Target target, TAscent finder, PhaseLimit limit, Block<double> scratch)
        where TAscent : struct, IAscent
    {
        bool hasFooting = double.IsFinite(finder.LogDensity);
        if (hasFooting)
        {
            Keep(ref finder, double.MinValue);
            for (int nextLook = 2; finder.Step();)
            {
                if (finder.Steps == nextLook)
                {
                    finder.CorrectAxes();
                    Keep(ref finder, LowerBound(target, ref finder, limit, scratch));
                    nextLook *= 2;
                }
            }

            Keep(ref finder, LowerBound(target, ref finder, limit, scratch) + (finder.IsAtMode ? BonusAtMode : 0));
        }

        Evaluations += finder.Evaluations;
        return hasFooting;
    }

    private void Keep<TAscent>(ref TAscent finder, double logMass)
        where TAscent : struct, IAscent
    {
        double price = double.IsFinite(LogDensity) ? LeastReturn * (finder.LogDensity - LogDensity) : 0;
        if (logMass > LogMass + price && Vectors.IndexOfNonFinite(finder.Current.Axes) < 0)
        {
            finder.Current.CopyTo(best);
            (LogMass, LogDensity, IsMode) = (logMass, finder.LogDensity, finder.IsAtMode);
        }
    }

    /// <summary>The mean of log p − log q over antithetic draws from q, with q cut down to the target's support.</summary>
    private double LowerBound<TAscent>(Target target, ref TAscent finder, PhaseLimit limit, Block<double> scratch)
        where TAscent : struct, IAscent
    {
        int d = best.Dimension, inside = 0;
        Span<double> standard = scratch.Row(0, d), point = scratch.Row(1, d), score = scratch.Row(2, d);
        double sum = 0;
        for (int draw = 0; draw < 2 * PairsInBound; draw++, Evaluations++)
        {
            if (limit.IsReached())
            {
                return double.NaN;
            }

            if (draw % 2 == 0)
            {
                _random.FillNormal(standard);
            }

            Vectors.Scale(-1, standard);
            finder.Current.Locate(standard, point);
            if (Vectors.IndexOfNonFinite(point) < 0 && target.LogDensity(point, score) is var logDensity && double.IsFinite(logDensity))
            {
                (sum, inside) = (sum + logDensity + 0.5 * Vectors.Dot(standard, standard), inside + 1);
            }
        }

        return sum / inside + finder.LogVolume + Math.Log(inside / (2.0 * PairsInBound));
    }
}
