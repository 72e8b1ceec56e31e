using SteinPi.Kernels;
using SteinPi.Numerics;

namespace SteinPi.Weighting;

/// <summary>
/// Minimises ½·vᵀKv − tᵀv over v ≥ 0. Each round prices the points outside the support, borders the factor with a block of them, and
/// moves to the exact optimum on the points that it then holds. So every round lowers the objective, and no support can return.
/// </summary>
internal struct ActiveSet(Context context, Block<double> targets, int capacity, double tolerance)
{
    // Rounding alone can undo a round. After this many that set no record, it has won.
    private const int Patience = 6;
    private const int LeastQuota = 64;
    private const double HighAcceptance = 0.8;

    private double _bestMerit;
    private int _fewestViolators;
    private int _idleRounds;

    public Pricing Pricing = new(context, targets.Length, tolerance);
    public Face Face = new(context, capacity, targets);

    /// <summary>Whether the latest pricing leaves nothing to try.</summary>
    public readonly bool IsFinished => Pricing.Violators == 0 || _idleRounds >= Patience;

    /// <summary>Roughly what the next round will take.</summary>
    public readonly double FlopsInRound => 2.0 * Math.Min(Quota, Pricing.Violators) * Face.Count * Face.Count;

    /// <summary>How many candidates a round tries. More of them compete when there is room for few.</summary>
    private readonly int Quota => IsChoosy && capacity - Face.Count <= 16 + Face.Count / 2
        ? Math.Max(SupportFactor.MostCandidates, 3 * Face.Count / 2)
        : Math.Max(LeastQuota, 2 * Face.Count / 5);

    /// <summary>Whether the capacity is a budget to make the best of.</summary>
    public bool IsChoosy { get; init; }

    /// <summary>The most doubles in a solver's matrices, with the scratch of its rounds.</summary>
    public static long ValuesFor(int capacity)
    {
        long side = capacity + 32, doubtful = InverseColumns.CapacityFor(capacity) + 32;
        return side * (side + doubtful + 2 * SupportFactor.MostCandidates) + 2 * doubtful * doubtful;
    }

    /// <summary>Runs to the end, from the present support. K may have gained points since the last run.</summary>
    /// <returns>False if the context's stop came first.</returns>
    public bool TrySolve(in Gram gram)
    {
        Pricing.Widen(gram);
        ForgetRecords();
        while (Pricing.TryPrice(gram, Face, gram.Count))
        {
            if (IsFinished)
            {
                return true;
            }

            if (!TryImprove(gram))
            {
                break;
            }
        }

        return false;
    }

    /// <summary>Starts from these points, as far as they fit and are independent. False if the context's stop came first.</summary>
    public bool TryStartFrom(in Gram gram, Block<int> points)
    {
        for (int first = 0; first < points.Length && Face.Count < capacity && !context.ShouldStop; first += SupportFactor.MostCandidates)
        {
            int count = Math.Min(SupportFactor.MostCandidates, points.Length - first);
            Face.Factor.Append(gram, targets, points.Slice(first, count), count, PivotRule.MostIndependent);
        }

        return Face.TrySettle();
    }

    /// <summary>One round, on the candidates of the latest pricing. False if the context's stop came first.</summary>
    public bool TryImprove(in Gram gram)
    {
        double merit = Face.Merit, mass = Pricing.Mass(gram, Face);
        int admitted = Admit(gram);
        if (!Face.TrySettle())
        {
            return false;
        }

        Face.IsCautious |= Face.Merit < merit - 16 * Certificate.Roundoff * mass * mass;
        _idleRounds = admitted == 0 ? Patience : Face.Merit > _bestMerit || Pricing.Violators < _fewestViolators ? 0 : _idleRounds + 1;
        (_bestMerit, _fewestViolators) = (Math.Max(_bestMerit, Face.Merit), Math.Min(_fewestViolators, Pricing.Violators));
        return true;
    }

    /// <summary>Call it when the problem has changed, so that rounds are not judged by the old one.</summary>
    public void ForgetRecords() => (_bestMerit, _fewestViolators, _idleRounds) = (0, int.MaxValue, 0);

    /// <summary>Tries candidates in proportion to the support, and more for as long as nearly all of them are taken.</summary>
    private int Admit(in Gram gram)
    {
        Block<int> candidates = Pricing.Candidates;
        int quota = Quota, admitted = 0;
        int blocks = Dense.Pieces(quota, SupportFactor.MostCandidates);
        int block = Dense.Pieces(quota, blocks * PointSet.Lanes) * PointSet.Lanes;

        // Scarce room is spread over the whole quota.
        double share = Math.Min(1, (double)(capacity - Face.Count) / Math.Min(quota, candidates.Length));
        for (int first = 0; first < candidates.Length && Face.Count < capacity && !context.ShouldStop; first += block)
        {
            int count = Math.Min(block, candidates.Length - first), most = (int)Math.Ceiling(share * count);
            int taken = Face.Factor.Append(gram, targets, candidates.Slice(first, count), most, PivotRule.MostGain);
            admitted += taken;
            if (first + count >= quota && taken < HighAcceptance * count && admitted > 0)
            {
                break;
            }
        }

        return admitted;
    }
}
