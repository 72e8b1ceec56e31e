using System.Numerics;
using System.Runtime.CompilerServices;
using SteinPi.Numerics;

namespace SteinPi.Estimation;

/// <summary>
/// For each coordinate, the direction that moves it by one while the others follow as the posterior would have them. The score t
/// along it is nearly the marginal's own: −u exactly for a normal target. The directions come from regressing the positions on
/// the scores, once for each fold without that fold's rows.
/// </summary>
internal readonly struct Directions
{
    // A score that is constant gets a slope of about the rounding error over the ridge, which must not pass for a real one.
    private const double Ridge = 1e-10;
    private const double LeastSlope = 1e-4;

    // One for each fold; row j is the direction of coordinate j.
    private readonly Block<Matrix<double>> _folds;

    public Directions(Context context, in Coordinates coordinates, in Batches fit)
    {
        int d = coordinates.Count;
        _folds = context.Arena.Take<Matrix<double>>(fit.Folds);
        foreach (ref Matrix<double> directions in _folds.Span)
        {
            directions = Matrix<double>.Take(context.Arena, d, d);
        }

        using Arena.Scope scope = context.Arena.Open();
        var products = new FoldProducts(context.Arena, fit.Folds, 1 + d, d);
        Pass.Run(context, fit, new Accumulate(coordinates, products), 1 + 2 * d, byFold: true);
        products.AddUp();
        context.ForEach(fit.Folds, new Solve(products, _folds));
    }

    /// <summary>How far one coordinate moves along another's direction.</summary>
    public double Drag(int fold, int leader, int follower) => _folds[fold][leader, follower];

    /// <summary>marginal ← the score along each direction.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Project(Context context, int fold, Matrix<double> scores, Matrix<double> marginal)
    {
        for (int j = 0; j < marginal.Columns; j++)
        {
            marginal.Column(j).Clear();
        }

        NormalEquations.AddInnerProducts(context, scores, _folds[fold], marginal);
    }

    /// <summary>For each coordinate, the one that best tells how large its score is: in a hierarchy, its group's scale.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void FindPartners(Context context, in Phase marginal, Block<double> weights, Span<int> partners)
    {
        using Arena.Scope scope = context.Arena.Open();
        int d = partners.Length;
        Matrix<double> sizes = Matrix<double>.Take(context.Arena, weights.Length, d), links = Matrix<double>.Take(context.Arena, d, d);
        for (int j = 0; j < d; j++)
        {
            Span<Vector<double>> t = Chunk.Lanes(marginal.Scores, j), size = Chunk.Lanes(sizes, j), w = Chunk.Lanes(weights);
            for (int i = 0; i < t.Length; i++)
            {
                size[i] = t[i] * t[i];
            }

            // Bounded, so that a few huge scores do not decide.
            var typical = new Vector<double>(Vectors.Dot(sizes.Column(j), weights) + 1e-300);
            for (int i = 0; i < t.Length; i++)
            {
                size[i] = w[i] * size[i] / (size[i] + typical);
            }
        }

        Dense.Multiply(context, 1, marginal.Positions.Transposed, sizes, 0, links);
        for (int j = 0; j < d; j++)
        {
            partners[j] = (j + 1) % d;
            for (int k = 0; k < d; k++)
            {
                partners[j] = k != j && Math.Abs(links[k, j]) > Math.Abs(links[partners[j], j]) ? k : partners[j];
            }
        }
    }

    private readonly struct Accumulate(Coordinates coordinates, FoldProducts products) : IChunkVisitor
    {
        public void Visit(Context context, in Chunk chunk, Place place)
        {
            int d = coordinates.Count;
            Phase standard = coordinates.Load(context.Arena, chunk);
            Matrix<double> columns = chunk.Take(context.Arena, 1 + 2 * d);
            columns.Column(0).Fill(1);
            for (int k = 0; k < d; k++)
            {
                standard.Scores.Column(k).CopyTo(columns.Column(1 + k));
                standard.Positions.Column(k).CopyTo(columns.Column(1 + d + k));
            }

            products.Add(context, place.Fold, chunk, columns);
        }
    }

    private readonly struct Solve(FoldProducts products, Block<Matrix<double>> folds) : ITask
    {
        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        public void Run(Context context, int index)
        {
            Matrix<double> directions = folds[index], factor = products.Without(context.Arena, index);
            int d = directions.Rows;
            bool isFitted = NormalEquations.Factor(context, factor, Ridge) == 1 + d;
            Matrix<double> slopes = factor.Slice(1 + d, 1, d, d);
            for (int k = d - 1; k >= 0 && isFitted && !context.ShouldStop; k--)
            {
                context.ThrowIfCancelled();
                for (int later = k + 1; later < d; later++)
                {
                    Vectors.AddScaled(-factor[1 + later, 1 + k], slopes.Column(later), slopes.Column(k));
                }

                Vectors.Scale(1 / factor[1 + k, 1 + k], slopes.Column(k));
            }

            // A position that does not fall as its score rises gives no direction, and keeps its own axis.
            for (int k = 0; k < d; k++)
            {
                for (int j = 0; j < d; j++)
                {
                    directions[j, k] = j == k ? 1 : isFitted && slopes[j, j] < -LeastSlope ? slopes[j, k] / slopes[j, j] : 0;
                }
            }
        }
    }
}
