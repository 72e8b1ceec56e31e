using SteinPi.Kernels;
using SteinPi.Numerics;

namespace SteinPi.Weighting;

/// <summary>Minimises wᵀKw on the simplex, by a primal-dual interior-point method on ½vᵀKv − Σv over v ≥ 0.</summary>
internal static class Weigher
{
    /// <summary>The caller sets the context's deadline, and records the gap.</summary>
    /// <param name="context">Supplies the deadline.</param>
    /// <param name="points">Distinct points.</param>
    /// <param name="options">The tolerance and the limits on size.</param>
    /// <param name="weights">Receives one weight for each point.</param>
    public static WeighingReport Weigh(Context context, in PointSet points, WeighOptions options, Span<double> weights)
    {
        using Arena.Scope scope = context.Arena.Open();
        Arena arena = context.Arena;
        int n = points.Count;
        Block<double> entries = arena.Take<double>((long)n * n), b = arena.Take<double>(n), v = arena.Take<double>(n), slack = arena.Take<double>(n);
        Block<double> product = arena.Take<double>(n), step = arena.Take<double>(n), slackStep = arena.Take<double>(n), aim = arena.Take<double>(n);
        GramMatrix.Fill(context, points, entries);
        Matrix<double> gram = Matrix<double>.Take(arena, n, n), factor = Matrix<double>.Take(arena, n, n);
        for (int j = 0; j < n; j++)
        {
            (b[j], v[j], slack[j]) = (1 / Math.Sqrt(points.Diagonal[j]), 1 / Math.Sqrt(points.Diagonal[0]), 1 / Math.Sqrt(points.Diagonal[0]));
            for (int i = 0; i <= j; i++)
            {
                gram[j, i] = entries[j * n + i] * b[i] * b[j];
            }
        }

        double tolerance = options.Tolerance ?? 1e-6;
        var best = new WeighingReport { Ksd = double.MaxValue, Distinct = n, Support = n, Status = SteinStatus.Stalled };
        for (int iteration = 0; iteration < 60; iteration++)
        {
            Dense.MultiplySymmetric<double>(context, gram, v, product);
            double total = Vectors.Dot(b, v), energy = Vectors.Dot(v, product), least = double.MaxValue, mean = Vectors.Dot(v, slack) / n;
            for (int i = 0; i < n; i++)
            {
                least = Math.Min(least, product[i] / b[i]);
            }

            double gap = Math.Clamp(1 - least * total / energy, 0, 1), ksd = Math.Sqrt(energy) / total;
            if (ksd < best.Ksd || gap <= tolerance)
            {
                best = best with { Ksd = ksd, Gap = gap };
                for (int i = 0; i < n; i++)
                {
                    weights[i] = v[i] * b[i] / total;
                }
            }

            if (gap <= tolerance || context.ShouldStop)
            {
                return best with { Status = gap <= tolerance ? SteinStatus.Converged : context.IsInterrupted ? SteinStatus.Interrupted : SteinStatus.OutOfTime };
            }

            for (int j = 0; j < n; j++)
            {
                gram.Column(j)[j..].CopyTo(factor.Column(j)[j..]);
                factor[j, j] += slack[j] / v[j] + 1e-13;
            }

            if (!Dense.Cholesky(context, factor).Succeeded)
            {
                break;
            }

            aim.Span.Clear();
            double length = 1;
            for (int pass = 0; pass < 2; pass++)
            {
                for (int i = 0; i < n; i++)
                {
                    step[i] = b[i] - product[i] + aim[i] / v[i];
                }

                Dense.SolveLower(context, factor, step.Span);
                Dense.SolveLowerTransposed(context, factor, step.Span);
                double ratio = 1;
                for (int i = 0; i < n; i++)
                {
                    slackStep[i] = (aim[i] - slack[i] * step[i]) / v[i] - slack[i];
                    ratio = Math.Max(ratio, Math.Max(-step[i] / v[i], -slackStep[i] / slack[i]));
                }

                length = 0.99 / ratio;
                for (int i = 0; i < n; i++)
                {
                    aim[i] = Math.Pow(1 - length, 3) * mean - step[i] * slackStep[i];
                }
            }

            Vectors.AddScaled(length, step, v);
            Vectors.AddScaled(length, slackStep, slack);
        }

        return best;
    }
}
