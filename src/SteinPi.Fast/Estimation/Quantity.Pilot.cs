using System.Runtime.CompilerServices;
using SteinPi.Numerics;

namespace SteinPi.Estimation;

// Before the regressions: scales, bumps and first guesses at the quantiles, from a subsample.
internal partial struct Quantity
{
    // The width, in Φ⁻¹ of the probability, over which a quantile's slope is measured on each side.
    private const double SlopeWindow = 0.25;

    /// <param name="context">Lends scratch memory.</param>
    /// <param name="pilot">The subsample.</param>
    /// <param name="marginal">Its standardised coordinates, and their marginal scores.</param>
    public void Prepare(Context context, in Batches pilot, in Phase marginal)
    {
        Block<double> values = context.Arena.Take<double>(pilot.Rows.Length);
        _values.Gather(pilot.Rows, values, Scaling.None);
        Scaling scaling = Scaling.Fit(context.Arena.Copy<double>(values), pilot.Weights);
        _scaling = scaling.Scale > 0 ? scaling : new(double.IsFinite(scaling.Center) ? scaling.Center : 0, 1);
        if (IsGuided && scaling.Scale > 0 && TryPrepareGuided(context, pilot, marginal, values))
        {
            return;
        }

        _guide = -1;
        _thresholds.Span.Clear();
        if (!_thresholds.IsEmpty && !HasNaN(values))
        {
            var ranking = new Ranking(context, values, pilot);
            for (int k = 0; k < _thresholds.Length; k++)
            {
                _thresholds[k] = new(ranking.Quantile(_probabilities[k]));
            }
        }
    }

    private static bool HasNaN(ReadOnlySpan<double> values) => Vectors.IndexOfNonFinite(values) >= 0 && values.Contains(double.NaN);

    /// <summary>Where a distribution function, given at each rank, first reaches a probability.</summary>
    private static double Invert(in Ranking ranking, ReadOnlySpan<double> distribution, double probability)
    {
        int found = distribution.BinarySearch(probability), rank = found < 0 ? ~found : found;
        return rank == 0 ? ranking[0]
            : rank == ranking.Count ? ranking[rank - 1]
            : found >= 0 ? ranking[rank]
            : double.Lerp(
                ranking[rank - 1], ranking[rank], (probability - distribution[rank - 1]) / (distribution[rank] - distribution[rank - 1]));
    }

    private bool TryPrepareGuided(Context context, in Batches pilot, in Phase marginal, ReadOnlySpan<double> values)
    {
        int count = values.Length;
        Block<double> u = context.Arena.Take<double>(marginal.Positions.Rows), t = context.Arena.Take<double>(u.Length);
        FitAxis(marginal.Positions.Column(_guide)[..count], marginal.Scores.Column(_guide)[..count], pilot.Weights);
        WriteAxis(marginal, new(u, t));
        var ranking = new Ranking(context, u.Slice(0, count), pilot);
        for (int rank = 1; rank < count; rank++)
        {
            if (values[ranking.Order[rank]] < values[ranking.Order[rank - 1]] && ranking[rank] > ranking[rank - 1])
            {
                return false;
            }
        }

        _own = new(_bumps, ranking);
        if (_thresholds.IsEmpty)
        {
            return true;
        }

        Span<double> distribution = Distribution(context.Arena, ranking, new(context.Arena, new(u, t)), pilot.Weights);
        for (int k = 0; k < _thresholds.Length; k++)
        {
            double z = Probit.Quantile(Math.Clamp(_probabilities[k], 1e-12, 1 - 1e-12));
            double at = Invert(ranking, distribution, _probabilities[k]);
            _thresholds[k] = new(Math.Clamp(at, -NormalSolution.Reach, NormalSolution.Reach))
            {
                SlopeBelow = (at - Invert(ranking, distribution, Probit.Cdf(z - SlopeWindow))) / SlopeWindow,
                SlopeAbove = (Invert(ranking, distribution, Probit.Cdf(z + SlopeWindow)) - at) / SlopeWindow,
            };
        }

        return true;
    }

    /// <summary>Regresses t on u. For a normal target that gives the exact mean and sd, where the sample's own would leave noise.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void FitAxis(ReadOnlySpan<double> u, ReadOnlySpan<double> t, ReadOnlySpan<double> weights)
    {
        double mean = Vectors.Dot(t, weights), slope = 0, square = 0;
        for (int i = 0; i < u.Length; i++)
        {
            (slope, square) = (slope - weights[i] * u[i] * t[i], square + weights[i] * (t[i] - mean) * (t[i] - mean));
        }

        bool isPlausible = slope is > 0.1 and < 10 && Math.Abs(mean) < 3 * slope;
        _axis = isPlausible ? new(mean / slope, _sign / Math.Sqrt(slope)) : new(0, _sign);

        // The variance of u + t, in the new units.
        double misfit = Math.Max(0, square / slope - slope);
        _trust = isPlausible && double.IsFinite(misfit) ? 1 / (1 + 2 * misfit) : 0;
    }

    /// <summary>A first estimate of the distribution function at every rank: the raw one, moved towards the normal solution's.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private readonly Span<double> Distribution(Arena arena, in Ranking ranking, in NormalSolution solution, ReadOnlySpan<double> weights)
    {
        int count = ranking.Count;
        Span<double> distribution = arena.Take<double>(count), normal = arena.Take<double>((count + Chunk.Grain - 1) & -Chunk.Grain);
        normal[count..].Clear();
        double above = 0, below = 0, highest = 0;
        for (int rank = count - 1; rank >= 0; rank--)
        {
            (distribution[rank], normal[rank]) = (above, ranking[rank]);
            above += weights[ranking.Order[rank]] * solution.Above[ranking.Order[rank]];
        }

        // Tail masses, which keep their digits on either side.
        Probit.WriteTails(normal);
        for (int rank = 0; rank < count; rank++)
        {
            int row = ranking.Order[rank];
            below += weights[row] * solution.Below[row];
            (double mass, double rest) = ranking[rank] < 0 ? (normal[rank], 1 - normal[rank]) : (1 - normal[rank], normal[rank]);
            double raw = ranking.MassThrough(rank) - weights[row] / 2, smooth = mass - rest * below - mass * distribution[rank];
            bool isNear = _trust > 0 && Math.Abs(ranking[rank]) < NormalSolution.Reach;
            distribution[rank] = highest = Math.Max(highest, isNear ? double.Lerp(raw, smooth, _trust) : raw);
        }

        return distribution;
    }
}
