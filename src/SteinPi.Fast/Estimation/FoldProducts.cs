using SteinPi.Numerics;

namespace SteinPi.Estimation;

/// <summary>The <see cref="NormalEquations"/> of each fold, from which those of all the folds but one follow by subtraction.</summary>
internal readonly struct FoldProducts
{
    private readonly Block<Matrix<double>> _folds;

    public FoldProducts(Arena arena, int folds, int features, int targets)
    {
        _folds = arena.Take<Matrix<double>>(folds + 1);
        foreach (ref Matrix<double> products in _folds.Span)
        {
            products = NormalEquations.TakeZeroed(arena, features, targets);
        }
    }

    /// <summary>The sum over the folds, after <see cref="AddUp"/>.</summary>
    public Matrix<double> Total => _folds[_folds.Length - 1];

    /// <summary>Adds a chunk's features and targets, which are overwritten.</summary>
    public void Add(Context context, int fold, in Chunk chunk, Matrix<double> columns)
    {
        chunk.Weigh(context.Arena, columns);
        NormalEquations.Accumulate(context, columns, _folds[fold]);
    }

    public void AddUp()
    {
        foreach (Matrix<double> products in _folds.Span[..^1])
        {
            NormalEquations.Add(1, products, Total);
        }
    }

    /// <summary>Takes a copy of the products without one fold, or of all if there is no such fold, with zero rows beneath.</summary>
    public Matrix<double> Without(Arena arena, int fold, int extraRows = 0)
    {
        Matrix<double> products = NormalEquations.TakeZeroed(arena, Total.Columns, Total.Rows - Total.Columns + extraRows);
        NormalEquations.Add(1, Total, products);
        if (fold < _folds.Length - 1)
        {
            NormalEquations.Add(-1, _folds[fold], products);
        }

        return products;
    }
}
