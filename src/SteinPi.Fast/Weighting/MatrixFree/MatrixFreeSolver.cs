using System.Diagnostics;
using SteinPi.Kernels;
using SteinPi.Numerics;

namespace SteinPi.Weighting;

/// <summary>
/// Minimises ½·vᵀKv − Σv over v ≥ 0 without storing K. Each iteration solves the <see cref="Surrogate"/> from an extrapolated point, and
/// makes one pass over the pairs for K·v, which also gives the certificate.
/// </summary>
internal struct MatrixFreeSolver(Context context, PointSet points, MemoryPlan memory)
{
    // Extrapolation can overshoot, but a short step from the best cannot. If those too set no record, rounding has won.
    private const int IdleStepsBeforeRestart = 3;
    private const int Patience = 12;

    // Where K is nearly singular the gap falls too slowly to wait for, unless the caller has set a time.
    private const int MostSteps = 2000;

    private readonly Iterate _latest = new(context.Arena, points.Count);
    private readonly Iterate _from = new(context.Arena, points.Count);
    private readonly Iterate _best = new(context.Arena, points.Count);
    private Extrapolation _extrapolation = new(context, points.Count);
    private Surrogate _surrogate;
    private Certificate _records = Certificate.None;
    private int _idleSteps;

    private readonly double Pairs => Allowance.Pairs(points.Count);

    /// <summary>Iterates until the incumbent has converged, or something ends it.</summary>
    /// <param name="start">Weights to start from, or none.</param>
    /// <param name="incumbent">Is offered every iterate.</param>
    /// <param name="allowance">The work that is left.</param>
    /// <param name="reserve">How much of it the caller needs afterwards.</param>
    public Ending Run(Block<double> start, ref Incumbent incumbent, ref Allowance allowance, double reserve)
    {
        if (!TryPrecondition(ref allowance, reserve) || (!start.IsEmpty && !TryStartFrom(start, ref incumbent)))
        {
            return Ending.Stopped;
        }

        double atFirst = allowance.Left - reserve;
        for (int step = 0; !incumbent.HasConverged && _idleSteps < Patience; step++)
        {
            if (step > 0 && (allowance.Left - reserve < Pairs || (step >= MostSteps && !allowance.HasDeadline)))
            {
                return Ending.Stopped;
            }

            if (!_surrogate.TryStep(_from, _latest.Values) || !TryMultiply(ref allowance))
            {
                return context.ShouldStop ? Ending.Stopped : Ending.Finished;
            }

            Advance(incumbent.Offer(_latest));
            double spent = double.IsFinite(atFirst) ? 1 - (allowance.Left - reserve) / atFirst : 0;
            context.Report("weights", Math.Max(spent, Math.Log(_records.Gap / 100) / Math.Log(Math.Min(incumbent.Tolerance, 1) / 100)));
        }

        return Ending.Finished;
    }

    /// <summary>
    /// Rank r takes about 2·n·r² flops to build. It gets as much as a few passes take, and at most a quarter of what is left.
    /// </summary>
    private bool TryPrecondition(ref Allowance allowance, double reserve)
    {
        double flops = Math.Clamp((allowance.Left - reserve) / 4, 0, 6 * Pairs) * allowance.FlopsInEvaluation;
        int rank = memory.RankFor(points.Count, (int)Math.Sqrt(flops / 2 / points.Count));
        var nystrom = new Nystrom(context, new Gram(points), rank);
        if (nystrom.TryBuild())
        {
            _surrogate = new(context, new Gram(points), nystrom);
        }

        allowance.ChargeFlops(2.0 * points.Count * rank * rank);
        return !context.ShouldStop;
    }

    private readonly bool TryStartFrom(Block<double> start, ref Incumbent incumbent)
    {
        start.Span.CopyTo(_latest.Values);
        if (!SymmetricProduct.TryMultiply(context, points, _latest, stoppable: true))
        {
            return false;
        }

        incumbent.Offer(_latest);
        _extrapolation.Extrapolate(_latest, _from);
        return true;
    }

    private readonly bool TryMultiply(ref Allowance allowance)
    {
        long started = Stopwatch.GetTimestamp();
        bool finished = SymmetricProduct.TryMultiply(context, points, _latest, stoppable: true);
        allowance.Measure(Pairs, started);
        allowance.ChargeFlops(_surrogate.FlopsInStep);
        return finished;
    }

    /// <summary>Learns from the step just made, and chooses where the next one starts.</summary>
    private void Advance(Certificate certificate)
    {
        using Arena.Scope scope = context.Arena.Open();
        var step = new Iterate(context.Arena, points.Count);
        _latest.CopyTo(step);
        step.AddScaled(-1, _from);
        _surrogate.Learn(step.Values, Vectors.Dot(step.Values, step.Products));

        _idleSteps = certificate.Ksd < _records.Ksd || certificate.Gap < _records.Gap ? 0 : _idleSteps + 1;
        if (certificate.Ksd < _records.Ksd)
        {
            _latest.CopyTo(_best);
        }

        if (_idleSteps >= IdleStepsBeforeRestart)
        {
            _best.CopyTo(_latest);
            _extrapolation.Forget();
            _surrogate.Stiffen();
        }
        else if (_records != Certificate.None)
        {
            _extrapolation.Remember(_from);
        }

        _records = new(Math.Min(_records.Ksd, certificate.Ksd), Math.Min(_records.Gap, certificate.Gap));
        _extrapolation.Extrapolate(_latest, _from);
        _extrapolation.Remember(_latest);
    }
}
