using SteinPi.Kernels;
using SteinPi.Numerics;
using SteinPi.Targets;
using SteinPi.Warnings;

namespace SteinPi.Thinning;

/// <summary>What regularised thinning adds to each state's objective at pick t: offset + t·slope. Empty for plain thinning.</summary>
internal readonly record struct Penalty(Block<double> Offsets, Block<double> Slopes)
{
    private const int StatesInTask = 16;

    public bool IsEmpty => Offsets.IsEmpty;

    public static Penalty Evaluate(Context context, DrawsView draws, in PackedDraws packed, Regularization settings, int picks)
    {
        Check(draws, settings);
        int n = packed.Rows.Count;
        Block<double> laplacians = context.Arena.TakeZeroed<double>(n), logDensities = context.Arena.Take<double>(n);
        if (settings.Target is { } target && (settings.Laplacians.IsEmpty || draws.LogDensities.IsEmpty))
        {
            Differentiate(context, draws, packed, target, settings.Laplacians.IsEmpty ? laplacians : default, logDensities);
        }
        else if (settings.Laplacians.IsEmpty)
        {
            context.Warnings.Add(Concern.NoCurvature);
        }

        double highest = double.NegativeInfinity;
        for (int state = 0; state < n; state++)
        {
            int row = packed.Rows.FirstRows[state];
            laplacians[state] = settings.Laplacians.IsEmpty ? laplacians[state] : settings.Laplacians.Span[row];
            logDensities[state] = draws.LogDensities.IsEmpty ? logDensities[state] : draws.LogDensities[row];
            highest = Math.Max(highest, logDensities[state]);
        }

        // The constant in log p does not change the picks, but a large one would swamp the kernel's digits.
        foreach (ref double value in logDensities.Span)
        {
            value = (settings.Strength ?? 1.0 / picks) * (highest - value);
        }

        return new(laplacians, logDensities);
    }

    private static void Check(DrawsView draws, Regularization settings)
    {
        if (draws.LogDensities.IsEmpty && settings.Target is null)
        {
            throw new ArgumentException("Regularised thinning needs the log density of each draw, or the target.", nameof(draws));
        }

        if (settings.Target is { } target && target.Dimension != draws.Dimension)
        {
            throw new ArgumentException($"The target has dimension {target.Dimension} but the draws have {draws.Dimension}.");
        }

        if (!settings.Laplacians.IsEmpty)
        {
            Require.Length(settings.Laplacians.Span, draws.Count, nameof(settings.Laplacians));
            Require.Finite(settings.Laplacians.Span, 1, nameof(settings.Laplacians));
        }
    }

    private static void Differentiate(
        Context context, DrawsView draws, in PackedDraws packed, Target target, Block<double> laplacians, Block<double> logDensities)
    {
        using Arena.Scope scope = context.Arena.Open();
        int d = draws.Dimension;
        var job = new EvaluateTarget
        {
            Context = context,
            Draws = draws,
            Rows = packed.Rows.FirstRows,
            Target = target,
            Axes = context.Arena.Copy<double>(packed.Placement.Scale),
            Whitening = packed.Points.Frame.PositionMap,
            Scratch = context.Arena.Take<double>(EvaluateTarget.ScratchLength(d) * context.Team.Threads),
            Laplacians = laplacians,
            LogDensities = logDensities,
        };
        SmallMatrix.Transpose(job.Axes, d);
        context.Team.For((job.Rows.Length + StatesInTask - 1) / StatesInTask, job);
        if (Math.Max(Vectors.IndexOfNonFinite(logDensities), Vectors.IndexOfNonFinite(laplacians)) is var state and >= 0)
        {
            throw new ArgumentException($"The target or its curvature is not finite at row {job.Rows[state]} (counting from 0).");
        }
    }

    private ref struct EvaluateTarget : IJob
    {
        public Context Context;
        public DrawsView Draws;
        public Block<int> Rows;
        public Target Target;

        /// <summary>Row a is the step in x for a unit step in the geometry's coordinate a.</summary>
        public Block<double> Axes;
        public Block<double> Whitening;
        public Block<double> Scratch;
        public Block<double> Laplacians;
        public Block<double> LogDensities;

        // Three vectors, then padding that keeps threads off each other's cache lines.
        public static int ScratchLength(int d) => 3 * d + 16;

        public readonly void Run(int task, int seat)
        {
            int d = Draws.Dimension;
            Block<double> scratch = Scratch.Slice(seat * ScratchLength(d), 3 * d);
            Span<double> score = scratch.Row(1, d), product = scratch.Row(2, d);
            var hessian = new HessianProduct(scratch.Slice(0, d), Target, Whitening);
            for (int state = task * StatesInTask; state < Math.Min((task + 1) * StatesInTask, Rows.Length); state++)
            {
                Context.ThrowIfCancelled();
                ReadOnlySpan<double> point = Draws.Point(Rows[state]);
                LogDensities[state] = Target.LogDensity(point, score);
                for (int axis = 0; axis < d && !Laplacians.IsEmpty; axis++)
                {
                    hessian.Multiply(point, score, Axes.Row(axis, d), product);
                    Laplacians[state] += Math.Max(0, Vectors.Dot(Axes.Row(axis, d), product));
                }
            }
        }
    }
}
