using System.Numerics.Tensors;
using System.Runtime.CompilerServices;
using SteinPi.Numerics;

namespace SteinPi.Weighting;

/// <summary>
/// Our problem with M = U·Uᵀ + σ·D in place of K, which can be solved exactly, bounds included, for much less than one K·v.
/// </summary>
/// <remarks>
/// The step from y along the gradient g minimises gᵀ(x − y) + ½·(x − y)ᵀM(x − y) over x ≥ 0. Given t = Uᵀ(x − y), that separates into
/// x = max(0, y − (g + U·t) / σD). Newton's method finds t; its matrix I + Uᵀ(σD)⁻¹U sums over the free points alone.
/// Here U's rows are stored divided by √D.
/// </remarks>
internal struct Surrogate
{
    private const int MostNewtonSteps = 20;
    private const int Bisections = 24;
    private const double LeastStiffness = 0.05;

    // A product with a vector is bound by memory, so each entry takes as long as this many flops.
    private const int FlopsToReadEntry = 24;

    private readonly Context _context;
    private readonly Matrix<double> _columns;
    private readonly Matrix<double> _freeGram;
    private readonly Matrix<double> _factor;
    private readonly Block<double> _roots;
    private readonly Block<bool> _isFree;
    private double _stiffness;
    private bool _isFactored;

    /// <summary>Takes over the approximation's memory. Check the context's stop afterwards.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public Surrogate(Context context, in Gram gram, in Nystrom nystrom)
    {
        (_context, _columns, _roots) = (context, nystrom.Columns, nystrom.Remainder);
        int rank = _columns.Columns;
        _freeGram = Matrix<double>.Take(context.Arena, rank, rank);
        _factor = Matrix<double>.Take(context.Arena, rank, rank);
        _isFree = context.Arena.Take<bool>(gram.Count);
        _isFree.Span.Fill(true);

        // Nothing is left of a pivot, so the mean stands in for it.
        double mean = nystrom.MeanRemainder;
        for (int i = 0; i < gram.Count; i++)
        {
            _roots[i] = Math.Sqrt(_roots[i] + mean * gram.Diagonal[i]);
        }

        for (int first = 0; first < gram.Count && !context.ShouldStop; first += Nystrom.Slab)
        {
            Matrix<double> slab = _columns.Slice(first, 0, Math.Min(Nystrom.Slab, gram.Count - first), rank);
            for (int k = 0; k < rank; k++)
            {
                TensorPrimitives.Divide(slab.Column(k), _roots.Slice(first, slab.Rows).Span, slab.Column(k));
            }

            Dense.RankUpdate<double>(context, 1, slab.Transposed, first == 0 ? 0 : 1, _freeGram);
        }

        // U's last column is a sample of the remainder, whose largest eigenvalue σ should reach.
        _stiffness = Math.Max(1, _freeGram[rank - 1, rank - 1]);
    }

    /// <summary>The dense algebra of the latest step.</summary>
    public double FlopsInStep { get; private set; }

    /// <summary>Raises σ if a step has shown that M falls short of K, and lowers it if the step was needlessly timid.</summary>
    /// <param name="step">The step, which is destroyed.</param>
    /// <param name="curvature">stepᵀ·K·step</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Learn(Span<double> step, double curvature)
    {
        using Arena.Scope scope = _context.Arena.Open();
        Span<double> image = _context.Arena.Take<double>(_columns.Columns);
        for (int i = 0; i < step.Length; i++)
        {
            step[i] *= _roots[i];
        }

        Dense.Multiply<double>(_context, 1, _columns.Transposed, step, 0, image);
        double needed = (curvature - Vectors.Dot(image, image)) / Vectors.Dot(step, step);
        double stiffness = needed > _stiffness ? 1.2 * needed : needed < _stiffness / 2 ? 0.7 * _stiffness : _stiffness;
        stiffness = Math.Clamp(stiffness, LeastStiffness, step.Length);
        (_isFactored, _stiffness) = (_isFactored && stiffness == _stiffness, stiffness);
    }

    /// <summary>Makes the next step shorter.</summary>
    public void Stiffen() => (_isFactored, _stiffness) = (false, 3 * _stiffness);

    /// <summary>x ← the step from y, whose gradient is K·y − 1. False if the context's stop, or rounding, prevents it.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public bool TryStep(Iterate from, Span<double> x)
    {
        using Arena.Scope scope = _context.Arena.Open();
        int n = x.Length, rank = _columns.Columns;
        Span<double> t = _context.Arena.TakeZeroed<double>(rank), direction = _context.Arena.Take<double>(rank);
        Span<double> start = _context.Arena.Take<double>(n), move = _context.Arena.Take<double>(n), change = _context.Arena.Take<double>(n);
        for (int i = 0; i < n; i++)
        {
            (start[i], move[i]) = (from.Values[i] * _roots[i], (1 - from.Products[i]) / (_stiffness * _roots[i]));
        }

        // In the scaled variables x − y is max(move, −start). The first step keeps the last call's free points, a better guess than t = 0.
        FlopsInStep = 0;
        for (int step = 0; step < MostNewtonSteps && (step == 0 || UpdateFree(start, move)); step++)
        {
            if (_context.ShouldStop || !TryFactor())
            {
                return false;
            }

            FlopsInStep += rank * (2.0 * FlopsToReadEntry * n + rank * rank / 3.0);
            for (int i = 0; i < n; i++)
            {
                change[i] = _isFree[i] ? move[i] : -start[i];
            }

            t.CopyTo(direction);
            Dense.Multiply<double>(_context, 1, _columns.Transposed, change, -1, direction);
            Dense.SolveLower(_context, _factor, direction);
            Dense.SolveLowerTransposed(_context, _factor, direction);
            Dense.Multiply<double>(_context, -1 / _stiffness, _columns, direction, 0, change);
            double length = step == 0 ? 1 : Search(start, move, change, Vectors.Dot(t, direction), Vectors.Dot(direction, direction));
            Vectors.AddScaled(length, direction, t);
            Vectors.AddScaled(length, change, move);
        }

        for (int i = 0; i < n; i++)
        {
            x[i] = Math.Max(start[i] + move[i], 0) / _roots[i];
        }

        return true;
    }

    /// <summary>The length, at most 1, at which the concave dual stops rising along a Newton direction.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private readonly double Search(
        ReadOnlySpan<double> start, ReadOnlySpan<double> move, ReadOnlySpan<double> change, double along, double squared)
    {
        double low = 0, high = 1, length = 1;
        for (int bisection = 0; bisection < Bisections && high - low > high / 64; bisection++, length = (low + high) / 2)
        {
            double slope = -along - length * squared;
            for (int i = 0; i < start.Length; i++)
            {
                slope -= _stiffness * change[i] * double.MaxNative(move[i] + length * change[i], -start[i]);
            }

            (low, high) = slope >= 0 ? (length, high) : (low, length);
        }

        return high;
    }

    /// <summary>Brings the free points, and their sum of squares, up to date. Returns whether any changed.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool UpdateFree(ReadOnlySpan<double> start, ReadOnlySpan<double> move)
    {
        using Arena.Scope scope = _context.Arena.Open();
        Block<int> changed = _context.Arena.Take<int>(Nystrom.PivotsInBlock);
        Matrix<double> room = Matrix<double>.Take(_context.Arena, changed.Length, _columns.Columns);
        foreach (bool becomesFree in (ReadOnlySpan<bool>)[true, false])
        {
            for (int i = 0, count = 0; i < start.Length; i++)
            {
                if (_isFree[i] != becomesFree && start[i] + move[i] > 0 == becomesFree)
                {
                    (changed[count++], _isFree[i], _isFactored) = (i, becomesFree, false);
                }

                if (count == changed.Length || (count > 0 && i == start.Length - 1))
                {
                    Matrix<double> rows = room.Slice(0, 0, count, room.Columns);
                    RowCopy.Run(_context, _columns, changed.Slice(0, count), rows);
                    Dense.RankUpdate<double>(_context, becomesFree ? 1 : -1, rows.Transposed, 1, _freeGram);
                    count = 0;
                    if (_context.ShouldStop)
                    {
                        return true;
                    }
                }
            }
        }

        return !_isFactored;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool TryFactor()
    {
        for (int k = 0; k < _factor.Columns && !_isFactored; k++)
        {
            Span<double> column = _factor.Column(k)[k..];
            column.Clear();
            column[0] = 1;
            Vectors.AddScaled(1 / _stiffness, _freeGram.Column(k)[k..], column);
        }

        return _isFactored = _isFactored || Dense.Cholesky(_context, _factor, stoppable: true).Succeeded;
    }
}
