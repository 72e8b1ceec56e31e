using System.Runtime.CompilerServices;
using SteinPi.Numerics;

namespace SteinPi.Weighting;

/// <summary>Why <see cref="ExactSolver"/> ended.</summary>
internal enum ExactOutcome
{
    /// <summary>The gap is met, or rounding prevents it.</summary>
    Finished,

    /// <summary>The optimum needs more points than the budget allows.</summary>
    Full,

    /// <summary>The context's stop, or the end of the work allowed.</summary>
    Stopped,
}

/// <summary>Runs the active-set method for the weights with the least KSD on a support within a budget, and certifies them.</summary>
internal struct ExactSolver
{
    private const int MostRefinements = 3;
    private const int MostRoundsOnShortlist = 8;
    private const int MostSlowPasses = 4;
    private const double SlowGain = 2e-3;

    private readonly Context _context;
    private readonly Gram _gram;
    private readonly int _budget;
    private readonly bool _exchanges;
    private ActiveSet _solver;
    private Snapshot _snapshot;
    private int _refinements;
    private int _slowPasses;

    /// <param name="context">Supplies the stop.</param>
    /// <param name="gram">K.</param>
    /// <param name="budget">The most points in the support.</param>
    /// <param name="exchanges">Whether to go on improving a support that has filled the budget, by exchanging its points.</param>
    /// <param name="tolerance">The gap to reach.</param>
    public ExactSolver(Context context, in Gram gram, int budget, bool exchanges, double tolerance)
    {
        (_context, _gram, _budget, _exchanges) = (context, gram, budget, exchanges);
        Block<double> targets = context.Arena.Take<double>(gram.Count);
        targets.Span.Fill(1);
        int capacity = Math.Min(gram.Count, exchanges ? budget + Pruning.Surplus(budget) : budget);
        _snapshot = new(context.Arena, gram.Count, capacity);
        _solver = new(context, targets, capacity, tolerance);
    }

    /// <summary>Offers its best weights to the incumbent, however it ends.</summary>
    /// <param name="start">Points that are likely to be in the support, the likeliest first.</param>
    /// <param name="incumbent">Receives the weights.</param>
    public ExactOutcome Run(Block<int> start, ref Incumbent incumbent)
    {
        bool isRunning = _solver.TryStartFrom(_gram, start) && Pruning.TryPrune(_context, ref _solver.Face, _budget);
        ExactOutcome? outcome = null;
        while (isRunning && TryPriceAll() && (outcome = Review(ref incumbent)) is null)
        {
            isRunning = _solver.IsFinished ? TryRefine() : TryImprove();
        }

        _snapshot.OfferTo(ref incumbent, _context, _gram);
        return outcome ?? ExactOutcome.Stopped;
    }

    private readonly int Shortlist => 1024 + 4 * _solver.Face.Count;

    private bool TryPriceAll()
    {
        _solver.Pricing.Widen(_gram);
        return _solver.Pricing.TryPrice(_gram, _solver.Face, Shortlist);
    }

    /// <summary>Records a face that has been priced everywhere, and decides whether to end there.</summary>
    private ExactOutcome? Review(ref Incumbent incumbent)
    {
        double merit = _solver.Face.Merit;
        bool isFull = _solver.Face.Count >= _budget - _budget / 64 && _budget < _gram.Count;
        _slowPasses = isFull && merit < _snapshot.Merit * (1 + SlowGain) ? _slowPasses + 1 : 0;
        if (merit >= _snapshot.Merit || _solver.IsFinished)
        {
            _snapshot.Take(_solver);
        }

        if (_solver.IsFinished)
        {
            _snapshot.OfferTo(ref incumbent, _context, _gram);
            bool isOver = incumbent.HasConverged || ++_refinements > MostRefinements;
            return isFull && _solver.Pricing.Violators > 0 ? ExactOutcome.Full : isOver ? ExactOutcome.Finished : null;
        }

        return isFull && (!_exchanges || _slowPasses >= MostSlowPasses) ? ExactOutcome.Full : null;
    }

    /// <summary>One round, or where pricing every point costs much more than a round, several on a shortlist.</summary>
    private bool TryImprove()
    {
        int rounds = Math.Clamp(_gram.Count / Shortlist, 1, MostRoundsOnShortlist);
        _solver.Pricing.Narrow(_solver.Face);
        while (_solver.TryImprove(_gram) && Pruning.TryPrune(_context, ref _solver.Face, _budget))
        {
            if (--rounds == 0)
            {
                return true;
            }

            if (!_solver.Pricing.TryPrice(_gram, _solver.Face, Shortlist))
            {
                return false;
            }

            if (_solver.IsFinished)
            {
                return true;
            }
        }

        return false;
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
            double margin = 8 * Pricing.Roundoff * mass * Math.Max(0, Math.Sqrt(_gram.Diagonal[member]) - 4 * usualRoot);
            face.Targets[member] += 1 + margin - _snapshot.Products[member];
        }

        face.Factor.Retarget(face.Targets);
        _solver.ForgetRecords();
        return face.TrySettle();
    }
}
