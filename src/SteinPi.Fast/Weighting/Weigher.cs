using SteinPi.Kernels;
using SteinPi.Numerics;

namespace SteinPi.Weighting;

/// <summary>Minimises wᵀKw on the simplex, which is to minimise ½·vᵀKv − Σv over v ≥ 0 and divide by Σv.</summary>
internal static class Weigher
{
    /// <summary>The caller sets the context's stop, and records the gap.</summary>
    /// <param name="context">Supplies the stop.</param>
    /// <param name="points">Distinct points.</param>
    /// <param name="options">The tolerance and the limits on size.</param>
    /// <param name="weights">Receives one weight for each point.</param>
    public static WeighingReport Weigh(Context context, in PointSet points, WeighOptions options, Span<double> weights)
    {
        using Arena.Scope scope = context.Arena.Open();
        int n = points.Count, budget = Math.Min(Math.Min(n, 12_000), options.MaxPoints ?? n);
        var incumbent = new Incumbent(context.Arena, n, options.Tolerance ?? 1e-6);
        ExactOutcome outcome = new ExactSolver(context, new Gram(points), budget, true, incumbent.Tolerance).Run(default, ref incumbent);
        if (!incumbent.HasConverged && budget == n)
        {
            Block<double> ones = context.Arena.Take<double>(n), products = context.Arena.Take<double>(n);
            ones.Span.Fill(1);
            SymmetricProduct.Multiply(context, points, ones, products);
            incumbent.Offer(ones, Certificate.Of(ones, products));
        }

        incumbent.Weights.Span.CopyTo(weights);
        return new()
        {
            Ksd = incumbent.Certificate.Ksd,
            Gap = incumbent.Certificate.Gap,
            Distinct = n,
            Support = n - weights.Count(0),
            Status = incumbent.HasConverged ? SteinStatus.Converged : outcome switch
            {
                ExactOutcome.Full => SteinStatus.Completed,
                ExactOutcome.Finished => SteinStatus.Stalled,
                _ => context.IsInterrupted ? SteinStatus.Interrupted : SteinStatus.OutOfTime,
            },
        };
    }
}
