using System.Runtime.CompilerServices;
using SteinPi.Numerics;

namespace SteinPi.Weighting;

/// <summary>Which candidate a pivoted factorisation takes next, given each one's residual r and pivot p.</summary>
internal enum PivotRule
{
    /// <summary>The largest r²/p with r &gt; 0, which lowers the objective most. Near copies of points already taken stay out.</summary>
    MostGain,

    /// <summary>The largest pivot, whatever the residual.</summary>
    MostIndependent,

    /// <summary>The least r²/p.</summary>
    LeastLoss,
}

/// <summary>Pivoted Cholesky on the Schur complement of a few candidates, with a right-hand side carried along.</summary>
internal readonly struct Pivoting
{
    /// <summary>
    /// The factor is that of K + Ridge·diag K, which rounding cannot make indefinite. Refinement takes it out of the answer.
    /// </summary>
    public const double Ridge = 4e-15;

    private const double LeastIndependentPivot = 1e-11;

    private readonly Context _context;
    private readonly Block<double> _pivots;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public Pivoting(Context context, int count)
    {
        _context = context;
        Diagonal = context.Arena.Take<double>(count);
        _pivots = context.Arena.Take<double>(count);
        Residuals = context.Arena.Take<double>(count);
        Order = context.Arena.Take<int>(count);
        Lower = Matrix<double>.Take(context.Arena, count, count);
        for (int i = 0; i < count; i++)
        {
            Order[i] = i;
        }
    }

    /// <summary>The candidates' Kᵢᵢ, which the caller fills.</summary>
    public Block<double> Diagonal { get; }

    /// <summary>The candidates' r, which the caller fills. Those of the picks become their entries of L⁻¹·r.</summary>
    public Block<double> Residuals { get; }

    /// <summary>The candidates' places in their list, with the picks first.</summary>
    public Block<int> Order { get; }

    /// <summary>The factor of the picks.</summary>
    public Matrix<double> Lower { get; }

    /// <summary>Picks until none would help, and returns how many.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public int Pick(Matrix<double> schur, int most, PivotRule rule)
    {
        for (int i = 0; i < Order.Length; i++)
        {
            _pivots[i] = schur[i, i] + Ridge * Diagonal[i];
        }

        int taken = 0;
        while (taken < most && Best(taken, rule) is var best and >= 0)
        {
            Swap(taken, best);
            Eliminate(schur, taken++);
        }

        return taken;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int Best(int first, PivotRule rule)
    {
        Span<double> residuals = Residuals, pivots = _pivots, diagonal = Diagonal;
        double least = rule == PivotRule.MostIndependent ? LeastIndependentPivot : Ridge / 2, most = 0;
        int best = -1;
        for (int i = first; i < pivots.Length; i++)
        {
            double merit = rule switch
            {
                PivotRule.MostGain => residuals[i] * Math.Abs(residuals[i]) / pivots[i],
                PivotRule.MostIndependent => pivots[i] / diagonal[i],
                _ => residuals[i] > 0 ? pivots[i] / residuals[i] / residuals[i] : double.MaxValue,
            };
            if (merit > most && pivots[i] > least * diagonal[i])
            {
                (best, most) = (i, merit);
            }
        }

        return best;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Swap(int a, int b)
    {
        (Order[a], Order[b]) = (Order[b], Order[a]);
        (Residuals[a], Residuals[b]) = (Residuals[b], Residuals[a]);
        (_pivots[a], _pivots[b]) = (_pivots[b], _pivots[a]);
        (Diagonal[a], Diagonal[b]) = (Diagonal[b], Diagonal[a]);
        Matrix<double> lower = Lower;
        for (int k = 0; k < a; k++)
        {
            (lower[a, k], lower[b, k]) = (lower[b, k], lower[a, k]);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Eliminate(Matrix<double> schur, int k)
    {
        Matrix<double> lower = Lower;
        Span<int> rest = Order.Span[(k + 1)..];
        Span<double> column = lower.Column(k)[(k + 1)..], row = stackalloc double[k];
        for (int i = 0, pick = Order[k]; i < rest.Length; i++)
        {
            column[i] = schur[Math.Max(rest[i], pick), Math.Min(rest[i], pick)];
        }

        for (int j = 0; j < k; j++)
        {
            row[j] = lower[k, j];
        }

        Dense.Multiply<double>(_context, -1, lower.Slice(k + 1, 0, rest.Length, k), row, 1, column);
        double root = lower[k, k] = Math.Sqrt(_pivots[k]), forward = Residuals[k] /= root, inverse = 1 / root;
        Span<double> residuals = Residuals.Span[(k + 1)..], pivots = _pivots.Span[(k + 1)..];
        for (int i = 0; i < column.Length; i++)
        {
            double entry = column[i] *= inverse;
            residuals[i] -= entry * forward;
            pivots[i] -= entry * entry;
        }
    }
}
