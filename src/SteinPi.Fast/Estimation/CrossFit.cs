using System.Runtime.CompilerServices;
using SteinPi.Numerics;

namespace SteinPi.Estimation;

/// <summary>
/// Cross-validated regressions of some targets on nested sets of features with mean zero. Each set gives a <see cref="Candidate"/>
/// estimate of each target's mean. It keeps sums alone: the products of each fold, from which the coefficients come and for which a
/// subsample will do, and the sum of each column over each batch.
/// </summary>
internal readonly struct CrossFit
{
    // Sections are nearly collinear by design. Less than this fits rounding errors; more forgoes accuracy.
    private const double Ridge = 1e-12;

    private readonly Batches _batches;
    private readonly FoldProducts _products;
    private readonly Matrix<double> _sums;
    private readonly Block<double> _candidates;

    /// <param name="arena">Holds the sums.</param>
    /// <param name="batches">All the rows.</param>
    /// <param name="sets">The rising sizes of the sets of features. The first is 1, the constant alone.</param>
    /// <param name="targets">How many columns follow the features.</param>
    public CrossFit(Arena arena, in Batches batches, Block<int> sets, int targets)
    {
        (_batches, Sets, Features, Targets) = (batches, sets, sets[sets.Length - 1], targets);
        _products = new(arena, batches.Folds, Features, targets);
        _sums = Matrix<double>.Take(arena, batches.Count + 1, Columns);
        for (int j = 0; j < Columns; j++)
        {
            _sums.Column(j).Clear();
        }

        _candidates = arena.Take<double>((long)sets.Length * targets * Candidate.Length(batches));
    }

    public Block<int> Sets { get; }

    public int Features { get; }

    public int Targets { get; }

    public int Columns => Features + Targets;

    public Candidate this[int set, int target] =>
        new(_batches, _candidates.Slice((set * Targets + target) * Candidate.Length(_batches), Candidate.Length(_batches)));

    /// <summary>Adds a chunk that starts at a given place among the rows, and in a given batch, to the sums of its batches.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void AddToSums(int batch, int start, in Chunk chunk, Matrix<double> columns)
    {
        for (int from = 0; from < chunk.Count; batch++)
        {
            int to = Math.Min(chunk.Count, _batches.Start(batch + 1) - start);
            ReadOnlySpan<double> weights = chunk.Weights.Span[from..to];
            for (int j = 0; j < Columns; j++)
            {
                _sums[batch, j] += Vectors.Dot(weights, columns.Column(j)[from..]);
            }

            from = to;
        }
    }

    /// <inheritdoc cref="FoldProducts.Add"/>
    public void AddToFit(Context context, int fold, in Chunk chunk, Matrix<double> columns)
    {
        if (Features > 1)
        {
            _products.Add(context, fold, chunk, columns);
        }
    }

    /// <summary>Fills in the candidates, once all the rows have been added.</summary>
    public void Solve(Context context)
    {
        _products.AddUp();
        for (int j = 0; j < Columns; j++)
        {
            Span<double> sums = _sums.Column(j);
            for (int batch = 0; batch < _batches.Count; batch++)
            {
                sums[^1] += sums[batch];
            }
        }

        context.ForEach(_batches.Folds + 1, new HoldOut(this));
    }

    /// <summary>Fits without one fold and predicts its batches. The last task holds nothing out.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void SolveWithout(Context context, int fold)
    {
        int first = fold * _batches.InFold, held = fold < _batches.Folds ? _batches.InFold : 0;

        // A row for each batch held out, and one for the rest together: the sums of their columns.
        var sums = Matrix<double>.Take(context.Arena, held + 1, Columns);
        for (int j = 0; j < Columns; j++)
        {
            ReadOnlySpan<double> all = _sums.Column(j);
            Span<double> column = sums.Column(j);
            column[held] = all[^1];
            for (int i = 0; i < held; i++)
            {
                column[held] -= column[i] = all[first + i];
            }
        }

        Matrix<double> products = _products.Without(context.Arena, fold, held + 1);
        Matrix<double> features = products.Slice(Columns, 0, held + 1, Features);
        for (int j = 1; j < Features; j++)
        {
            Vectors.AddScaled(-1, sums.Column(j), features.Column(j));
        }

        int usable = Features > 1 ? NormalEquations.Factor(context, products, Ridge) : 0;
        Matrix<double> adjusted = sums.Slice(0, Features, held + 1, Targets);
        for (int set = 0; set < Sets.Length; set++)
        {
            bool isFitted = set == 0 || Sets[set] <= usable;
            if (set > 0 && isFitted)
            {
                (int from, int count) = (Sets[set - 1], Sets[set] - Sets[set - 1]);
                NormalEquations.AddInnerProducts(
                    context, features.Slice(0, from, held + 1, count), products.Slice(Features, from, Targets, count), adjusted);
            }

            for (int target = 0; target < Targets; target++)
            {
                double estimate = isFitted ? adjusted[held, target] / sums[held, 0] : double.NaN;
                this[set, target].Record(fold, adjusted.Column(target)[..held], estimate);
            }
        }
    }

    private readonly struct HoldOut(CrossFit fit) : ITask
    {
        public void Run(Context context, int index) => fit.SolveWithout(context, index);
    }
}
