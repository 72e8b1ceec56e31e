using SteinPi.Numerics;
using SteinPi.Warnings;

namespace SteinPi.Weighting;

// What to do when a factor of all the points would not fit in memory.
internal partial struct Weigher
{
    private const double MatrixFreeTolerance = 1e-2;
    private const int PilotPoints = 2000;

    // If the pilot keeps less than this, K is too ill-conditioned for an iteration, and the whole optimum is probably sparse.
    private const double SparseFraction = 0.75;

    // If it keeps this much, even the first iterate on many points beats the optimum on few, so size comes before passes.
    private const double WellConditionedFraction = 0.98;
    private const double LeastPassesOnAll = 1.6;
    private const double LeastPassesOnSubset = 4;

    // Between the two, the KSD takes this many passes to settle, and fewer points that get them do better.
    private const double PassesToSettle = 12;

    private readonly int ExactBudget => Math.Min(_memory.LargestSupport, _mostPoints);

    private readonly int PilotCount => Math.Min(PilotPoints, ExactBudget);

    private Ending SolveLarge()
    {
        double kept = _context.ShouldStop ? 1 : RunPilot(PilotCount);
        if (kept < SparseFraction && SolveExactly(ExactBudget, exchanges: false) is var exactEnding and not Ending.Full)
        {
            return exactEnding;
        }

        if (_context.ShouldStop)
        {
            return Ending.Stopped;
        }

        _context.Arena.ReleaseIdle();
        (_mode, _incumbent.Tolerance) = (WeighingMode.MatrixFree, _options.Tolerance ?? MatrixFreeTolerance);
        _context.Warnings.Add(Concern.MatrixFree);
        Certificate exact = _incumbent.Certificate;
        Ending ending = _incumbent.HasConverged ? Ending.Finished : SolveMatrixFree(settlesSlowly: kept < WellConditionedFraction);
        if (!_incumbent.HasConverged && !_incumbent.IsEmpty && _incumbent.Certificate == exact)
        {
            _context.Warnings.Add(Concern.IterationDidNotWin);
        }

        return ending;
    }

    /// <summary>
    /// Weighs a small subset exactly, which gives a first answer and the machine's speed. Returns the part that it keeps.
    /// </summary>
    private double RunPilot(int count)
    {
        using Arena.Scope scope = _context.Arena.Open();
        var pilot = new Subset(_context, _points, count);
        var best = new Incumbent(_context.Arena, pilot.Points.Diagonal, MatrixFreeTolerance);
        new ExactSolver(_context, pilot.Points, count, exchanges: false, best.Tolerance).Run(default, ref best, ref _allowance);
        if (!best.IsEmpty)
        {
            Offer(pilot, best.Iterate);
        }

        return 1 - (double)best.Iterate.Values.Span.Count(0) / count;
    }

    private Ending SolveMatrixFree(bool settlesSlowly)
    {
        double passes = _allowance.Left / Allowance.Pairs(_points.Count);
        if (passes >= LeastPassesOnSubset)
        {
            OfferUniform();
        }

        if (_mostPoints < _points.Count || passes < (settlesSlowly && _start.IsEmpty ? PassesToSettle : LeastPassesOnAll))
        {
            return SolveOnSubset(settlesSlowly ? PassesToSettle : LeastPassesOnSubset);
        }

        using Arena.Scope scope = _context.Arena.Open();
        return new MatrixFreeSolver(_context, _points, _memory).Run(_start, ref _incumbent, ref _allowance, reserve: 0);
    }

    /// <summary>Iterates on as many points as leaves time for so many passes, and for their certificate over all.</summary>
    private Ending SolveOnSubset(double passes)
    {
        // The speed that a deadline is planned with is only an estimate.
        double margin = _allowance.HasDeadline ? 1.3 : 1;
        int n = _points.Count, count = _mostPoints;
        while (count > PilotCount && passes * Allowance.Pairs(count) + margin * count * (n - count) > _allowance.Left)
        {
            count -= 1 + count / 32;
        }

        using Arena.Scope scope = _context.Arena.Open();
        var subset = new Subset(_context, _points, count);
        _context.Warnings.Add(Concern.WeighedSubset, count, n);
        var best = new Incumbent(_context.Arena, subset.Points.Diagonal, _incumbent.Tolerance);
        var solver = new MatrixFreeSolver(_context, subset.Points, _memory);
        Ending ending = solver.Run(default, ref best, ref _allowance, margin * subset.CrossPairs);
        if (best.Certificate.Ksd < _incumbent.Certificate.Ksd)
        {
            Offer(subset, best.Iterate);
        }

        return count == _mostPoints && ending == Ending.Finished ? Ending.Full : Ending.Stopped;
    }

    private void Offer(in Subset subset, Iterate within)
    {
        if (!subset.TryOffer(within, ref _incumbent, ref _allowance, stoppable: subset.CrossPairs > _allowance.Brief))
        {
            subset.OfferWithBound(within, ref _incumbent);
            _context.Warnings.Add(Concern.GapIsBound);
        }
    }
}
