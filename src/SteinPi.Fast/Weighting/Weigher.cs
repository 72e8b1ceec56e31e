using SteinPi.Kernels;
using SteinPi.Numerics;
using SteinPi.Warnings;

namespace SteinPi.Weighting;

/// <summary>
/// Minimises wᵀKw on the simplex, which is to minimise ½·vᵀKv − Σv over v ≥ 0 and divide by Σv. It chooses the solver that suits the
/// size and the limits, and makes sure of an answer.
/// </summary>
internal partial struct Weigher
{
    public const double DenseTolerance = 1e-6;

    private readonly Context _context;
    private readonly PointSet _points;
    private readonly WeighOptions _options;
    private readonly Block<double> _uniform;
    private readonly Block<double> _start;
    private readonly MemoryPlan _memory;
    private readonly int _mostPoints;
    private Incumbent _incumbent;
    private Allowance _allowance;
    private WeighingMode _mode;

    private Weigher(Context context, in PointSet points, WeighOptions options, Block<double> uniform, Block<double> start)
    {
        (_context, _points, _options, _uniform, _start) = (context, points, options, uniform, start);
        Vectors.Scale(1 / Certificate.Total(start), start);
        _memory = new(points, options.MemoryLimit);
        _mostPoints = Math.Min(points.Count, options.MaxPoints ?? int.MaxValue);
        _mode = _mostPoints < points.Count ? WeighingMode.FewPoints : WeighingMode.Dense;
        _incumbent = new(context.Arena, points.Diagonal, options.Tolerance ?? DenseTolerance);
        _allowance = new(context, points, isLimited: !Fits && options.Tolerance is null && options.TimeLimit is null);
    }

    private readonly bool Fits => _memory.Fits(SupportNeeded(_points.Count, _options));

    private readonly bool HasMetUniform => double.IsFinite(_incumbent.Ceiling);

    /// <summary>Whether the exact solver can hold every support that these options allow, on so many distinct draws.</summary>
    public static bool FitsInMemory(int distinct, int dimension, WeighOptions options)
    {
        var layout = new TileLayout(options.Kernel, dimension, scaled: options.GradientFree is not null);
        return new MemoryPlan(distinct, layout, options.MemoryLimit).Fits(SupportNeeded(distinct, options));
    }

    /// <summary>The caller sets the context's stop, and records the gap.</summary>
    /// <param name="context">Supplies the stop.</param>
    /// <param name="points">Distinct points.</param>
    /// <param name="options">The tolerance and the limits. Its warm start is not read.</param>
    /// <param name="weights">Receives one weight for each point.</param>
    /// <param name="uniform">How many draws each point stands for. By default one.</param>
    /// <param name="start">A warm start, with one weight for each point, which is rescaled. By default none.</param>
    public static WeighingReport Weigh(
        Context context,
        in PointSet points,
        WeighOptions options,
        Span<double> weights,
        Block<double> uniform = default,
        Block<double> start = default)
    {
        using Arena.Scope scope = context.Arena.Open();
        var weigher = new Weigher(context, points, options, uniform, start);
        SteinStatus status = weigher.Conclude(weigher.Fits ? weigher.SolveInMemory() : weigher.SolveLarge());
        weigher._incumbent.Iterate.Values.Span.CopyTo(weights);
        return new()
        {
            Ksd = weigher._incumbent.Certificate.Ksd,
            Gap = weigher._incumbent.Certificate.Gap,
            Status = status,
            Mode = weigher._mode,
            Distinct = points.Count,
            Support = points.Count - weights[..points.Count].Count(0),
        };
    }

    private static int SupportNeeded(int distinct, WeighOptions options) =>
        options.MaxPoints is { } most && most < distinct ? most + Pruning.Surplus(most) : distinct;

    private Ending SolveInMemory()
    {
        // Uniform weights are the fallback. They are measured first only if that could not be done after a stop.
        if (_allowance.HasDeadline || (_options.StopEarly.CanBeCanceled && Allowance.Pairs(_points.Count) > _allowance.Brief))
        {
            OfferUniform();
        }

        return _incumbent.HasConverged ? Ending.Finished : SolveExactly(_mostPoints, exchanges: _mode == WeighingMode.FewPoints);
    }

    private Ending SolveExactly(int budget, bool exchanges)
    {
        if (_context.ShouldStop)
        {
            return Ending.Stopped;
        }

        using Arena.Scope scope = _context.Arena.Open();
        Block<int> start = budget == 1 ? LeastDiagonal() : Indices.ByWeight(_context.Arena, _start);
        return new ExactSolver(_context, _points, budget, exchanges, _incumbent.Tolerance).Run(start, ref _incumbent, ref _allowance);
    }

    /// <summary>The best support of one point.</summary>
    private readonly Block<int> LeastDiagonal()
    {
        int best = 0;
        for (int i = 1; i < _points.Count; i++)
        {
            best = _points.Diagonal[i] < _points.Diagonal[best] ? i : best;
        }

        return Indices.Range(_context.Arena, best, 1);
    }

    private SteinStatus Conclude(Ending ending)
    {
        if (!_incumbent.HasConverged)
        {
            OfferFallbacks();
        }

        SteinStatus status = ending switch
        {
            _ when _incumbent.HasConverged => SteinStatus.Converged,
            Ending.Finished => SteinStatus.Stalled,
            Ending.Full => SteinStatus.Completed,
            _ => _context.StoppedStatus(),
        };
        if (status == SteinStatus.Completed)
        {
            _context.Warnings.Add(Concern.SupportLimited);
        }
        else if (status == SteinStatus.OutOfTime && !_allowance.HasDeadline)
        {
            _context.Warnings.Add(Concern.WorkLimit);
        }

        if (ending == Ending.Stopped && !_incumbent.HasConverged && !HasMetUniform && _mostPoints == _points.Count)
        {
            _context.Warnings.Add(Concern.UniformNotMeasured);
        }

        return status;
    }

    private void OfferFallbacks()
    {
        if (!_start.IsEmpty && _start.Length - _start.Span.Count(0) <= _mostPoints)
        {
            OfferIfAffordable(_start);
        }

        OfferUniform();
        if (_incumbent.IsEmpty)
        {
            using Arena.Scope scope = _context.Arena.Open();
            var few = new Subset(_context, _points, (int)Math.Clamp(_allowance.Brief / 8 / _points.Count, 1, _mostPoints));
            var equal = new Iterate(_context.Arena, few.Points.Count);
            equal.Values.Span.Fill(1);
            SymmetricProduct.TryMultiply(_context, few.Points, equal, stoppable: false);
            few.TryOffer(equal, ref _incumbent, ref _allowance, stoppable: false);
        }
    }

    private void OfferUniform()
    {
        if (!HasMetUniform && _mostPoints == _points.Count)
        {
            _incumbent.Ceiling = OfferIfAffordable(_uniform).Ksd;
        }
    }

    /// <summary>Offers weights at the cost of a pass over all pairs. Empty ones are equal.</summary>
    private Certificate OfferIfAffordable(Block<double> weights)
    {
        double pairs = Allowance.Pairs(_points.Count);
        if (pairs > Math.Max(_allowance.Brief, _allowance.Left))
        {
            return Certificate.None;
        }

        using Arena.Scope scope = _context.Arena.Open();
        var iterate = new Iterate(_context.Arena, _points.Count);
        iterate.Values.Span.Fill(1);
        weights.Span.CopyTo(iterate.Values);
        bool finished = SymmetricProduct.TryMultiply(_context, _points, iterate, stoppable: pairs > _allowance.Brief);
        return finished ? _incumbent.Offer(iterate) : Certificate.None;
    }
}
