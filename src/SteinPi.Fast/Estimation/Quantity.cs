using System.Numerics;
using System.Runtime.CompilerServices;
using SteinPi.Numerics;

namespace SteinPi.Estimation;

/// <summary>
/// One quantity on its way through the regressions. Its targets are its standardised value, the square of that, and an indicator at
/// a first guess of each quantile. With a guide it also has a regression of its own, and its thresholds lie along that coordinate.
/// </summary>
internal partial struct Quantity
{
    private readonly Column _values;
    private readonly Block<Figure> _figures;
    private readonly Block<double> _probabilities;
    private readonly Block<Threshold> _thresholds;
    private readonly Block<Scaling> _bumps;
    private readonly CrossFit _ownFit;
    private readonly int _sign, _partner;

    // The guide's place among the coordinates, or −1.
    private int _guide;
    private Scaling _scaling;

    // From the standardised guide to the u that rises with the quantity and has t ≈ −u.
    private Scaling _axis;

    // How far the normal solution can be trusted with no fitting: near 1 for a nearly normal posterior.
    private double _trust;
    private OwnFeatures _own;

    /// <summary>Makes room for a quantity with no guide.</summary>
    public Quantity(Arena arena, Column values, Block<double> probabilities, Block<Figure> figures)
    {
        (_values, _probabilities, _figures, _guide) = (values, probabilities, figures, -1);
        _thresholds = arena.Take<Threshold>(probabilities.Length);
    }

    /// <summary>Gives a quantity a guide and a partner, by their places among the coordinates, and room for its own regression.</summary>
    public Quantity(Arena arena, in Quantity unguided, Guide guide, int partner, in Batches batches, Block<int> ownSets)
    {
        this = unguided;
        (_guide, _sign, _partner) = (guide.Coordinate, guide.Sign, partner);
        _bumps = arena.Take<Scaling>(OwnFeatures.Bumps);
        _ownFit = new(arena, batches, ownSets, 2 + 2 * _thresholds.Length);
    }

    private readonly bool IsGuided => _guide >= 0;

    /// <summary>Adds a chunk to the quantity's own regression, and writes its targets for the shared one.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public readonly void Visit(
        Context context, in Contribution contribution, in Phase marginal, in Directions directions, Matrix<double> targets)
    {
        _values.Gather(contribution.Chunk.Rows, targets.Column(0), _scaling);
        Span<Vector<double>> y = Chunk.Lanes(targets, 0), square = Chunk.Lanes(targets, 1);
        for (int i = 0; i < y.Length; i++)
        {
            square[i] = y[i] * y[i];
        }

        if (IsGuided)
        {
            VisitGuided(context, contribution, marginal, directions, targets);
            return;
        }

        for (int k = 0; k < _thresholds.Length; k++)
        {
            Span<double> indicator = targets.Column(2 + k);
            for (int i = 0; i < indicator.Length; i++)
            {
                indicator[i] = _values[contribution.Chunk.Rows[i]] <= _thresholds[k].At ? 1 : 0;
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private readonly void VisitGuided(
        Context context, in Contribution contribution, in Phase marginal, in Directions directions, Matrix<double> targets)
    {
        using Arena.Scope scope = context.Arena.Open();
        Matrix<double> columns = contribution.Chunk.Take(context.Arena, _ownFit.Columns), axes = contribution.Chunk.Take(context.Arena, 4);
        Axis own = new(axes.Column(0), axes.Column(1)), partner = new(axes.Column(2), axes.Column(3));
        WriteAxis(marginal, own);
        bool hasPartner = TryWritePartner(marginal, directions, contribution.Place.Fold, partner);
        _own.Write(own, partner, hasPartner, columns.Slice(0, 0, columns.Rows, _ownFit.Features));

        int first = _ownFit.Features, count = _thresholds.Length;
        targets.Column(0).CopyTo(columns.Column(first));
        targets.Column(1).CopyTo(columns.Column(first + 1));
        NormalSolution solution = count > 0 ? new(context.Arena, own) : default;
        for (int k = 0; k < count; k++)
        {
            Span<Vector<double>> indicator = Chunk.Lanes(columns, first + 2 + k), continuous = Chunk.Lanes(columns, first + 2 + count + k);
            Span<Vector<double>> shared = Chunk.Lanes(targets, 2 + k);
            solution.Write(own, _thresholds[k], indicator, continuous);
            for (int i = 0; i < shared.Length; i++)
            {
                shared[i] = indicator[i] + _trust * (continuous[i] - indicator[i]);
            }
        }

        contribution.AddTo(context, _ownFit, columns);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private readonly void WriteAxis(in Phase marginal, Axis axis)
    {
        Span<Vector<double>> u = Chunk.Lanes(marginal.Positions, _guide), t = Chunk.Lanes(marginal.Scores, _guide);
        (Vector<double> center, double scale, double inverse) = (new(_axis.Center), _axis.Scale, 1 / _axis.Scale);
        for (int i = 0; i < u.Length; i++)
        {
            (axis.Positions[i], axis.Scores[i]) = ((u[i] - center) * inverse, t[i] * scale);
        }
    }

    /// <summary>Separates the partner from the guide, so that each one's direction leaves the other where it is.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private readonly bool TryWritePartner(in Phase marginal, in Directions directions, int fold, Axis axis)
    {
        double follows = directions.Drag(fold, _guide, _partner), leads = directions.Drag(fold, _partner, _guide);
        double factor = Math.Abs(1 - follows * leads) > 1e-12 ? 1 / (1 - follows * leads) : 0;
        Span<Vector<double>> u = Chunk.Lanes(marginal.Positions, _guide), t = Chunk.Lanes(marginal.Scores, _guide);
        Span<Vector<double>> a = Chunk.Lanes(marginal.Positions, _partner), r = Chunk.Lanes(marginal.Scores, _partner);
        for (int i = 0; i < u.Length; i++)
        {
            (axis.Positions[i], axis.Scores[i]) = (a[i] - follows * u[i], factor * (r[i] - leads * t[i]));
        }

        return factor != 0;
    }
}

/// <summary>A chunk, and what it counts towards: the coefficients, the batches' sums, or both.</summary>
internal readonly record struct Contribution(Chunk Chunk, Place Place, bool Fits, bool Sums)
{
    /// <summary>The columns may be overwritten.</summary>
    public void AddTo(Context context, in CrossFit fit, Matrix<double> columns)
    {
        if (Sums)
        {
            fit.AddToSums(Place.Batch, Place.Start, Chunk, columns);
        }

        if (Fits)
        {
            fit.AddToFit(context, Place.Fold, Chunk, columns);
        }
    }
}
