using System.Runtime.CompilerServices;
using SteinPi.Numerics;

namespace SteinPi.Diagnostics;

/// <summary>
/// Rank-normalised split R-hat, the larger of the bulk's and the folded draws', and the bulk effective sample size of each
/// column. Both are NaN for a column that is constant or not finite, for chains too short to split, and once time has run out.
/// </summary>
internal readonly record struct Mixing(Block<double> RHat, Block<double> Ess)
{
    public const int FewestSteps = 4;

    /// <summary>The largest R-hat that is a number, or NaN.</summary>
    public double WorstRHat => Reduce(RHat, largest: true);

    /// <summary>The smallest effective size that is a number, or NaN.</summary>
    public double WorstEss => Reduce(Ess, largest: false);

    /// <summary>Diagnoses a row-major matrix that holds the draws of one chain after another.</summary>
    public static Mixing Measure(Context context, ReadOnlySpan<double> values, int width, int chains)
    {
        var mixing = new Mixing(context.Arena.Take<double>(width), context.Arena.Take<double>(width));
        mixing.RHat.Span.Fill(double.NaN);
        mixing.Ess.Span.Fill(double.NaN);
        int steps = width == 0 ? 0 : values.Length / width / chains, count = steps / 2 * 2 * chains;
        if (steps >= FewestSteps)
        {
            using Arena.Scope scope = context.Arena.Open();
            Block<Seat> seats = context.Arena.Take<Seat>(Math.Min(width, context.Team.Threads));
            foreach (ref Seat seat in seats.Span)
            {
                seat = new(context.Arena.Take<double>(count), context.Arena.Take<double>(count), new(context.Arena, count));
            }

            context.Team.For(width, new Diagnose { Context = context, Values = values, Steps = steps, Seats = seats, Result = mixing });
        }

        return mixing;
    }

    private static double Reduce(ReadOnlySpan<double> values, bool largest)
    {
        double worst = double.NaN;
        foreach (double value in values)
        {
            worst = largest ? double.MaxNumber(worst, value) : double.MinNumber(worst, value);
        }

        return worst;
    }

    private readonly record struct Seat(Block<double> Column, Block<double> Scores, RankNormalizer Ranks);

    private ref struct Diagnose : IJob
    {
        public Context Context;
        public ReadOnlySpan<double> Values;
        public int Steps;
        public Block<Seat> Seats;
        public Mixing Result;

        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        public readonly void Run(int task, int seat)
        {
            (Block<double> column, Block<double> scores, RankNormalizer ranks) = Seats[seat];
            if (Context.ShouldStop || !TryGather(task, column)
                || ranks.Normalize(Context, column, scores) is var median && double.IsNaN(median))
            {
                return;
            }

            var bulk = new SplitChains(scores, Steps / 2);
            Result.Ess[task] = bulk.EffectiveSize(Context);
            foreach (ref double value in column.Span)
            {
                value = Math.Abs(value - median);
            }

            if (!double.IsNaN(ranks.Normalize(Context, column, scores)))
            {
                Result.RHat[task] = double.MaxNumber(bulk.RHat, new SplitChains(scores, Steps / 2).RHat);
            }
        }

        /// <summary>
        /// Copies the halves of each chain, without an odd chain's middle draw. Returns whether they are finite and vary.
        /// </summary>
        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        private readonly bool TryGather(int index, Span<double> column)
        {
            int length = Steps / 2, width = Result.RHat.Length;
            for (int half = 0; half < column.Length / length; half++)
            {
                int first = half / 2 * Steps + half % 2 * (Steps - length);
                for (int step = 0; step < length; step++)
                {
                    column[half * length + step] = Values[(first + step) * width + index];
                }
            }

            return Vectors.IndexOfNonFinite(column) < 0 && column.ContainsAnyExcept(column[0]);
        }
    }
}
