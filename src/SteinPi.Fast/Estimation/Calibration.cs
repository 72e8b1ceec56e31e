using System.Runtime.CompilerServices;
using SteinPi.Numerics;

namespace SteinPi.Estimation;

/// <summary>
/// Moves the base weights w⁰ as little as makes the shared features average to zero: w = w⁰·(F·λ)₊. The multipliers minimise the
/// dual ½·Σ w⁰·(F·λ)₊² − λ₀, with a small ridge, by Newton's method. Its Hessian is the Gram matrix of the rows that have weight,
/// so a step costs one pass, and an update for the few rows that gained or lost theirs.
/// </summary>
internal readonly struct Calibration
{
    private const int MostSteps = 20;

    // Relative to each feature's square. With less, weights that are not negative often cannot meet the identities.
    private const double Ridge = 1e-8;

    // The weight of the rows that change sides in a step, below which the identities hold to well within any estimate's error.
    private const double Tolerance = 1e-7;

    // Weights whose effective size falls below this part of the base weights' have been asked for more than the draws can give.
    private const double LeastEfficiency = 0.2;

    // The Gram matrix is over all the rows, so long runs get fewer features.
    private const double MostOperations = 1e11;
    private const int FeaturesAtAnySize = 400;
    private const int MostFeatures = 800;
    private const int RowsInChoice = 1 << 15;

    private readonly Batches _batches;
    private readonly SharedFeatures _features;
    private readonly Block<double> _multipliers;

    // F·λ for each row: as it is, and as the next step proposes.
    private readonly Block<double> _levels, _proposed;

    // The rows that the Gram matrices hold, and one matrix for each fold, so that folds can be updated in parallel.
    private readonly Block<bool> _isCounted;
    private readonly Block<Matrix<double>> _grams;

    private Calibration(Arena arena, in Batches batches, in SharedFeatures features, int count)
    {
        int n = batches.Rows.Length;
        (_batches, _features, _multipliers) = (batches, features, arena.TakeZeroed<double>(count));
        (_levels, _proposed, _isCounted) = (arena.Take<double>(n), arena.Take<double>(n), arena.TakeZeroed<bool>(n));
        _grams = arena.Take<Matrix<double>>(batches.Folds);
        foreach (ref Matrix<double> gram in _grams.Span)
        {
            gram = NormalEquations.TakeZeroed(arena, count, 0);
        }

        _levels.Span.Fill(1);
    }

    /// <summary>Finds calibrated weights, in time linear in the draws. If the context should stop, they are the base weights.</summary>
    /// <param name="context">Runs the work.</param>
    /// <param name="draws">Finite points and scores.</param>
    /// <param name="batches">The rows and their base weights.</param>
    /// <param name="weights">Receives one for each draw. A run of equal rows has its weight on the first.</param>
    /// <param name="choice">The features that an estimator has found best for these draws. By default they are chosen here.</param>
    /// <returns>How many identities the weights satisfy.</returns>
    public static unsafe int Weigh(Context context, DrawsView draws, in Batches batches, Span<double> weights, FeatureChoice? choice = null)
    {
        using Arena.Scope scope = context.Arena.Open();
        int d = draws.Dimension;
        int most = Math.Max(d, (int)Math.Clamp(Math.Sqrt(MostOperations / batches.Rows.Length), FeaturesAtAnySize, MostFeatures));
        (int planned, int count) = choice ?? Choose(context, draws, batches, most);
        weights.Clear();
        if (count > 1)
        {
            fixed (double* points = draws.Points, scores = draws.Scores)
            {
                planned = count > most + 1 ? most : planned;
                Batches pilot = Rows.For(context.Arena, batches, d, planned).Pilot;
                int length = draws.Points.Length;
                var coordinates = new Coordinates(context, new(points, length, d), new(scores, length, d), 0, d, pilot);
                var features = new SharedFeatures(context.Arena, coordinates, pilot, planned);
                for (int set = features.Sets.Span.LastIndexOfAnyInRange(1, count); set > 0 && !context.ShouldStop; set--)
                {
                    using Arena.Scope attempt = context.Arena.Open();
                    var calibration = new Calibration(context.Arena, batches, features, features.Sets[set]);
                    if (calibration.TrySolve(context))
                    {
                        Scatter(batches, calibration._levels, weights);
                        return features.Sets[set] - 1;
                    }
                }
            }
        }

        Scatter(batches, default, weights);
        return 0;
    }

    private static FeatureChoice Choose(Context context, DrawsView draws, in Batches batches, int most)
    {
        var request = new Request { MostFeatures = most, UsesOwnFeatures = false };
        return Estimator.Run(context, draws, default, batches.Thin(context.Arena, RowsInChoice), request).Choice;
    }

    private static void Scatter(in Batches batches, ReadOnlySpan<double> levels, Span<double> weights)
    {
        double total = 0;
        for (int i = 0; i < batches.Rows.Length; i++)
        {
            total += weights[batches.Rows[i]] = batches.Weights[i] * (levels.IsEmpty ? 1 : Math.Max(levels[i], 0));
        }

        Vectors.Scale(1 / total, weights);
    }

    private bool TrySolve(Context context)
    {
        int count = _multipliers.Length;
        Block<double> target = context.Arena.Take<double>(count), penalties = context.Arena.Take<double>(count);
        _multipliers[0] = 1;
        for (int step = 0; step < MostSteps; step++)
        {
            context.ForEach(_batches.Folds, new UpdateGram(this), "calibrating");
            if (context.ShouldStop || !TryFindTarget(context, target, penalties, isFirst: step == 0))
            {
                return false;
            }

            Pass.Run(context, _batches, new Propose(this, target), count, byFold: false);
            if (context.ShouldStop)
            {
                return false;
            }

            (double length, double crossed, double efficiency) = Advance(target, penalties);
            if (!(efficiency > LeastEfficiency))
            {
                return false;
            }

            if (length == 1 && crossed < Tolerance)
            {
                return true;
            }
        }

        return false;
    }

    /// <summary>The multipliers that would be right if no row changed sides: (Gram + ridge)·λ = e₀.</summary>
    private bool TryFindTarget(Context context, Span<double> target, Span<double> penalties, bool isFirst)
    {
        using Arena.Scope scope = context.Arena.Open();
        Matrix<double> hessian = NormalEquations.TakeZeroed(context.Arena, target.Length, 1);
        foreach (Matrix<double> gram in _grams.Span)
        {
            NormalEquations.Add(1, gram, hessian);
        }

        for (int j = 0; j < target.Length; j++)
        {
            penalties[j] = !isFirst ? penalties[j] : j == 0 ? 0 : Ridge * hessian[j, j];
            hessian[j, j] += penalties[j];
        }

        hessian[target.Length, 0] = 1;
        if (NormalEquations.Factor(context, hessian, ridge: 0) < target.Length)
        {
            return false;
        }

        for (int j = target.Length - 1; j >= 0; j--)
        {
            target[j] = (hessian[target.Length, j] - Vectors.Dot(target[(j + 1)..], hessian.Column(j)[(j + 1)..])) / hessian[j, j];
        }

        return true;
    }

    /// <summary>Moves towards the target as far as lowers the dual.</summary>
    /// <returns>The part of the way gone, the weight that changed sides, and the effective size over that of the base weights.</returns>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private (double Length, double Crossed, double Efficiency) Advance(ReadOnlySpan<double> target, ReadOnlySpan<double> penalties)
    {
        double before = Dual(0, target, penalties), length = 1, crossed = 0, sum = 0, squares = 0;
        while (length > 1e-3 && !(Dual(length, target, penalties) <= before + 1e-12))
        {
            length /= 2;
        }

        for (int j = 0; j < target.Length; j++)
        {
            _multipliers[j] = double.Lerp(_multipliers[j], target[j], length);
        }

        Span<double> levels = _levels, proposed = _proposed, weights = _batches.Weights;
        for (int i = 0; i < levels.Length; i++)
        {
            double level = levels[i] = double.Lerp(levels[i], proposed[i], length), positive = Math.Max(level, 0);
            crossed += level > 0 != _isCounted[i] ? weights[i] * Math.Abs(level) : 0;
            (sum, squares) = (sum + weights[i] * positive, squares + weights[i] * positive * positive);
        }

        return (length, crossed, sum * sum / squares);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double Dual(double length, ReadOnlySpan<double> target, ReadOnlySpan<double> penalties)
    {
        double squares = 0;
        Span<double> levels = _levels, proposed = _proposed, weights = _batches.Weights;
        for (int i = 0; i < levels.Length; i++)
        {
            double level = double.MaxNative(double.Lerp(levels[i], proposed[i], length), 0);
            squares += weights[i] * level * level;
        }

        for (int j = 1; j < target.Length; j++)
        {
            double multiplier = double.Lerp(_multipliers[j], target[j], length);
            squares += penalties[j] * multiplier * multiplier;
        }

        return squares / 2 - double.Lerp(_multipliers[0], target[0], length);
    }

    private Matrix<double> Features(Context context, in Chunk chunk)
    {
        Matrix<double> columns = chunk.Take(context.Arena, _multipliers.Length);
        _features.Write(context, _features.Coordinates.Load(context.Arena, chunk), columns);
        return columns;
    }

    /// <summary>Adds to one fold's Gram matrix the rows that have gained weight, and takes out those that have lost it.</summary>
    private readonly struct UpdateGram(Calibration owner) : ITask
    {
        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        public void Run(Context context, int index)
        {
            Batches batches = owner._batches;
            int length = Chunk.LengthFor(owner._multipliers.Length), start = batches.Start(index * batches.InFold);
            int end = batches.Start((index + 1) * batches.InFold);
            Span<int> rows = context.Arena.Take<int>(length);
            Span<double> weights = context.Arena.Take<double>(length);
            foreach (bool gains in (ReadOnlySpan<bool>)[true, false])
            {
                for (int i = start, count = 0; i < end; i++)
                {
                    if (owner._levels[i] > 0 == gains && owner._isCounted[i] != gains)
                    {
                        (rows[count], weights[count], owner._isCounted[i]) = (batches.Rows[i], batches.Weights[i], gains);
                        count++;
                    }

                    if (count == length || (count > 0 && i == end - 1))
                    {
                        context.ThrowIfCancelled();
                        if (context.ShouldStop)
                        {
                            return;
                        }

                        using Arena.Scope scope = context.Arena.Open();
                        var chunk = new Chunk(context.Arena, rows[..count], weights[..count]);
                        Matrix<double> columns = owner.Features(context, chunk);
                        chunk.Weigh(context.Arena, columns);
                        NormalEquations.Accumulate(context, columns, owner._grams[index], gains ? 1 : -1);
                        count = 0;
                    }
                }
            }
        }
    }

    private readonly struct Propose(Calibration owner, Block<double> target) : IChunkVisitor
    {
        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        public void Visit(Context context, in Chunk chunk, Place place)
        {
            Matrix<double> columns = owner.Features(context, chunk);
            Span<double> levels = context.Arena.TakeZeroed<double>(columns.Rows);
            for (int j = 0; j < target.Length; j++)
            {
                Vectors.AddScaled(target[j], columns.Column(j), levels);
            }

            levels[..chunk.Count].CopyTo(owner._proposed.Span[place.Start..]);
        }
    }
}
