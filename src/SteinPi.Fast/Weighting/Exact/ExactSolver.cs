using System.Runtime.CompilerServices;
using SteinPi.Kernels;
using SteinPi.Numerics;

namespace SteinPi.Weighting;

/// <summary>Runs the active-set method for the weights with the least KSD on a support within a budget, and certifies them.</summary>
internal struct ExactSolver
{
    private const int MostRefinements = 3;
    private const int MostRoundsOnShortlist = 8;

    // Exchanges end once so many rounds in a row have each gained less than this, or they have taken about so many flops.
    private const int MostSlowRounds = 16;
    private const double SlowGain = 3e-4;
    private const double ExchangeFlops = 2e12;

    private readonly Context _context;
    private readonly PointSet _points;
    private readonly Gram _gram;
    private readonly int _budget;
    private ActiveSet _solver;
    private Snapshot _snapshot;
    private double _exchangeFlopsLeft;
    private int _refinements;
    private int _roundsSinceReview;
    private int _slowRounds;

    /// <param name="context">Supplies the stop.</param>
    /// <param name="points">Distinct points.</param>
    /// <param name="budget">The most points in the support.</param>
    /// <param name="exchanges">Whether to go on improving a support that has filled the budget, by exchanging its points.</param>
    /// <param name="tolerance">The gap to reach.</param>
    public ExactSolver(Context context, in PointSet points, int budget, bool exchanges, double tolerance)
    {
        (_context, _points, _gram, _budget, _exchangeFlopsLeft) = (context, points, new(points), budget, exchanges ? ExchangeFlops : 0);
        Block<double> targets = context.Arena.Take<double>(points.Count);
        targets.Span.Fill(1);
        _snapshot = new(context.Arena, points.Count);

        // The gap falls below 10⁻² only in the last few rounds, so a looser one would save nothing.
        int capacity = Math.Min(points.Count, exchanges ? budget + Pruning.Surplus(budget) : budget);
        _solver = new(context, targets, capacity, Math.Min(tolerance, 1e-2)) { IsChoosy = exchanges };
    }

    private readonly int Shortlist => 1024 + (IsFull ? 16 : 4) * _solver.Face.Count;

    private readonly bool IsFull => _solver.Face.Count >= _budget - _budget / 64 && _budget < _gram.Count;

    /// <summary>Offers its best weights to the incumbent, however it ends.</summary>
    /// <param name="start">Points that are likely to be in the support, the likeliest first.</param>
    /// <param name="incumbent">Receives the weights.</param>
    /// <param name="allowance">The work that is left.</param>
    public Ending Run(Block<int> start, ref Incumbent incumbent, ref Allowance allowance)
    {
        bool isRunning = _solver.TryStartFrom(_gram, start) && Pruning.TryPrune(_context, ref _solver.Face, _budget);
        Ending? ending = null;
        while (isRunning && TryPriceAll() && (ending = Review(ref incumbent, allowance.HasDeadline)) is null && allowance.Left > 0)
        {
            isRunning = _solver.IsFinished ? TryRefine() : TryImprove(ref allowance);
        }

        _snapshot.TryOffer(ref incumbent, _context, _points, stoppable: allowance.HasDeadline);
        return ending ?? Ending.Stopped;
    }

    private bool TryPriceAll()
    {
        _solver.Pricing.Widen(_gram);
        return _solver.Pricing.TryPrice(_gram, _solver.Face, Shortlist);
    }

    /// <summary>Records a face that has been priced everywhere, and decides whether to end there.</summary>
    private Ending? Review(ref Incumbent incumbent, bool hasDeadline)
    {
        double merit = _solver.Face.Merit, violators = _solver.Pricing.Violators;
        _context.Report("weights", Math.Max((double)_solver.Face.Count / _budget, 1 - Math.Log(1 + violators) / Math.Log(1 + _gram.Count)));
        _slowRounds = IsFull && merit < _snapshot.Merit * (1 + SlowGain * _roundsSinceReview) ? _slowRounds + _roundsSinceReview : 0;
        _roundsSinceReview = 0;
        if (merit >= _snapshot.Merit || (_solver.IsFinished && (violators == 0 || !IsFull)))
        {
            _snapshot.Take(_solver);
        }

        // With a deadline every face is certified at once, so that nothing is left to do when it comes.
        if ((hasDeadline || _solver.IsFinished) && !_snapshot.TryOffer(ref incumbent, _context, _points, stoppable: hasDeadline))
        {
            return Ending.Stopped;
        }

        if (IsFull && violators > 0 && (_solver.IsFinished || _exchangeFlopsLeft <= 0 || _slowRounds >= MostSlowRounds))
        {
            return Ending.Full;
        }

        return _solver.IsFinished && (incumbent.HasConverged || ++_refinements > MostRefinements) ? Ending.Finished : null;
    }

    /// <summary>One round, or where pricing every point costs much more than a round, several on a shortlist.</summary>
    private bool TryImprove(ref Allowance allowance)
    {
        int rounds = Math.Clamp(_gram.Count / Shortlist, 1, MostRoundsOnShortlist);
        _solver.Pricing.Narrow(_solver.Face);
        if (IsFull)
        {
            // An exchange may well fail, which is no sign of rounding.
            _solver.ForgetRecords();
        }

        while (true)
        {
            allowance.ChargeFlops(_solver.FlopsInRound);
            _exchangeFlopsLeft -= IsFull ? 2 * _solver.FlopsInRound : 0;
            if (!_solver.TryImprove(_gram) || !Pruning.TryPrune(_context, ref _solver.Face, _budget))
            {
                return false;
            }

            if (++_roundsSinceReview == rounds || allowance.Left <= 0 || (IsFull && _exchangeFlopsLeft <= 0))
            {
                return true;
            }

            if (!_solver.Pricing.TryPrice(_gram, _solver.Face, Shortlist) || _solver.IsFinished)
            {
                return !_context.ShouldStop;
            }
        }
    }

    /// <summary>Iterative refinement: each member's target moves by its true residual.</summary>
    /// <remarks>
    /// A member with a huge score has a product that is mostly rounding. The gap looks only for low products, so such a member aims
    /// safely high, which its tiny weight makes harmless.
    /// </remarks>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool TryRefine()
    {
        ref Face face = ref _solver.Face;
        double mass = Pricing.Mass(_gram, face), usualRoot = mass / face.Merit;
        foreach (int member in face.Members.Span)
        {
            double margin = 8 * Certificate.Roundoff * mass * Math.Max(0, Math.Sqrt(_gram.Diagonal[member]) - 4 * usualRoot);
            face.Targets[member] += 1 + margin - _snapshot.Iterate.Products[member];
        }

        face.Factor.Retarget(face.Targets);
        _solver.ForgetRecords();
        return face.TrySettle();
    }
}
