using SteinPi.Numerics;
using SteinPi.Targets;

namespace SteinPi.Sampling;

/// <summary>Fits the whole of a metric to some draws.</summary>
internal static class Refit
{
    /// <summary>Leaves the metric's axes alone and returns false if the draws have not moved, or time is up.</summary>
    public static bool Try(Context context, DrawsView window, in Dynamics dynamics, bool findsFunnels, PhaseLimit limit)
    {
        using Arena.Scope scope = context.Arena.Open();
        Metric metric = dynamics.Metric;
        if (findsFunnels && window.Count >= FunnelSearch.FewestDraws && !limit.IsReached())
        {
            using Arena.Scope search = context.Arena.Open();
            new FunnelSearch(context, dynamics.Target, window, limit).Fill(metric.Decentering);
        }

        if (!metric.Decentering.IsIdentity)
        {
            int d = window.Dimension;
            Block<double> positions = context.Arena.Take<double>(window.Points.Length), scores = context.Arena.Copy(window.Scores);
            for (int row = 0; row < window.Count; row++)
            {
                metric.Decentering.ToPosition(window.Point(row), positions.Row(row, d));
                metric.Decentering.PullBack(window.Point(row), scores.Row(row, d));
            }

            window = new(positions, scores, d);
        }

        return metric.IsDense
            ? FisherPreconditioner.TryUpdate(context, window, metric.Base, limit)
            : LowRankPreconditioner.TryUpdate(context, window, metric, limit);
    }
}
