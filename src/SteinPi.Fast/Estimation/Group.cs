using SteinPi.Numerics;

namespace SteinPi.Estimation;

/// <summary>A quantity to estimate, and where its figures go.</summary>
internal readonly record struct Subject(Column Values, Guide Guide, Block<Figure> Figures);

/// <summary>The features of some coordinates, and the regressions of quantities on them.</summary>
internal readonly struct Group
{
    // The numbers in the products of one fold. Many quantities are taken in turns to keep within this.
    private const int MostProducts = 1 << 20;
    private const int FewestInTurn = 256;
    private const int RowsForOwnFeature = 8;

    private readonly Rows _rows;
    private readonly Request _request;
    private readonly SharedFeatures _features;
    private readonly Directions _directions;
    private readonly Phase _marginalOfPilot;
    private readonly Block<int> _partners, _ownSets;

    public Group(Context context, in Coordinates coordinates, in Rows rows, in Request request, int mostShared, int mostOwn)
    {
        (_rows, _request) = (rows, request);
        _features = new(context.Arena, coordinates, rows.Fit, mostShared);
        if (!request.UsesOwnFeatures || coordinates.Count == 0)
        {
            return;
        }

        _ownSets = OwnFeatures.Sets(context.Arena, Math.Min(mostOwn, Math.Max(2, rows.Fit.Rows.Length / RowsForOwnFeature)));
        _directions = new(context, coordinates, rows.Fit);
        var pilot = new Chunk(context.Arena, rows.Pilot.Rows, rows.Pilot.Weights);
        _marginalOfPilot = new(pilot.Take(context.Arena, coordinates.Count), pilot.Take(context.Arena, coordinates.Count));
        for (int j = 0; j < coordinates.Count; j++)
        {
            _marginalOfPilot.Positions.Column(j).Clear();
            _marginalOfPilot.Scores.Column(j).Clear();
        }

        Pass.Run(context, rows.Pilot, new KeepMarginal(this), 3 * coordinates.Count, byFold: true);
        _partners = context.Arena.TakeZeroed<int>(coordinates.Count);
        if (!context.ShouldStop)
        {
            Directions.FindPartners(context, _marginalOfPilot, pilot.Weights, _partners);
        }
    }

    private Coordinates Coordinates => _features.Coordinates;

    /// <summary>Without coordinates the estimates are plain, and are finished whatever the time.</summary>
    private bool IsStoppable => Coordinates.Count > 0;

    /// <summary>Fills in the subjects' figures, unless it is stopped. Returns the size of the shared set that did best.</summary>
    public int Estimate(Context context, ReadOnlySpan<Subject> subjects)
    {
        using Arena.Scope scope = context.Arena.Open();
        Span<double> losses = context.Arena.TakeZeroed<double>(_features.Sets.Length);
        int inTurn = Math.Max(FewestInTurn, MostProducts / (_request.Figures * Math.Max(_features.Sets.Span[^1], 256)));
        for (int first = 0; first < subjects.Length && !IsStopped(context); first += inTurn)
        {
            EstimateInTurn(context, subjects.Slice(first, Math.Min(inTurn, subjects.Length - first)), losses);
        }

        int best = 0;
        for (int set = 1; set < losses.Length; set++)
        {
            best = losses[set] < losses[best] ? set : best;
        }

        return _features.Sets[best];
    }

    private bool IsStopped(Context context) => IsStoppable && context.ShouldStop;

    private void EstimateInTurn(Context context, ReadOnlySpan<Subject> subjects, Span<double> losses)
    {
        using Arena.Scope scope = context.Arena.Open();
        Block<Quantity> quantities = context.Arena.Take<Quantity>(subjects.Length);
        for (int i = 0; i < subjects.Length; i++)
        {
            context.ThrowIfCancelled();
            quantities[i] = new(context.Arena, subjects[i].Values, _request.Probabilities, subjects[i].Figures);
            if (!_partners.IsEmpty && Coordinates.Columns.Span.BinarySearch(subjects[i].Guide.Coordinate) is >= 0 and var place)
            {
                Guide guide = subjects[i].Guide with { Coordinate = place };
                quantities[i] = new(context.Arena, quantities[i], guide, _partners[place], _rows.All, _ownSets);
            }
        }

        var shared = new CrossFit(context.Arena, _rows.All, _features.Sets, subjects.Length * _request.Figures);
        context.ForEach(quantities.Length, new Prepare(this, quantities));
        bool fitsOnAll = _rows.Fit.Rows.Length == _rows.All.Rows.Length;
        int columns = shared.Columns + 5 * Coordinates.Count;
        if (!fitsOnAll && Coordinates.Count > 0)
        {
            Pass.Run(context, _rows.Fit, new Regress(this, quantities, shared, fits: true, sums: false), columns, byFold: true);
        }

        Pass.Run(context, _rows.All, new Regress(this, quantities, shared, fitsOnAll, sums: true), columns, byFold: fitsOnAll, IsStoppable);
        if (!IsStopped(context))
        {
            shared.Solve(context);
            context.ForEach(quantities.Length, new Finish(this, quantities, shared));
            AddLosses(shared, losses);
        }
    }

    /// <summary>Adds up the logarithms of each set's errors in the means and squares.</summary>
    private void AddLosses(in CrossFit shared, Span<double> losses)
    {
        // Differences among errors far below this should not outvote a gain where the error is large.
        const double Exact = 1e-4;
        for (int target = 0; target < shared.Targets && losses.Length > 1; target++)
        {
            if (target % _request.Figures < Estimates.FirstQuantile && shared[0, target].Judge().StandardError > 0)
            {
                for (int set = 0; set < losses.Length; set++)
                {
                    Candidate candidate = shared[set, target];
                    losses[set] += double.IsFinite(candidate.Value) ? Math.Log(Exact + candidate.Judge().StandardError) : double.NaN;
                }
            }
        }
    }

    private Phase Marginal(Context context, in Phase standard, int fold)
    {
        Phase marginal = standard with { Scores = Matrix<double>.Take(context.Arena, standard.Scores.Rows, standard.Scores.Columns) };
        _directions.Project(context, fold, standard.Scores, marginal.Scores);
        return marginal;
    }

    private readonly struct KeepMarginal(Group group) : IChunkVisitor
    {
        public void Visit(Context context, in Chunk chunk, Place place)
        {
            Phase marginal = group.Marginal(context, group.Coordinates.Load(context.Arena, chunk), place.Fold);
            for (int j = 0; j < group.Coordinates.Count; j++)
            {
                marginal.Positions.Column(j)[..chunk.Count].CopyTo(group._marginalOfPilot.Positions.Column(j)[place.Start..]);
                marginal.Scores.Column(j)[..chunk.Count].CopyTo(group._marginalOfPilot.Scores.Column(j)[place.Start..]);
            }
        }
    }

    private readonly struct Prepare(Group group, Block<Quantity> quantities) : ITask
    {
        public void Run(Context context, int index)
        {
            if (!group.IsStopped(context))
            {
                quantities[index].Prepare(context, group._rows.Pilot, group._marginalOfPilot);
            }
        }
    }

    private readonly struct Regress(Group group, Block<Quantity> quantities, CrossFit shared, bool fits, bool sums) : IChunkVisitor
    {
        public void Visit(Context context, in Chunk chunk, Place place)
        {
            var contribution = new Contribution(chunk, place, fits, sums);
            Phase standard = group.Coordinates.Load(context.Arena, chunk);
            Phase marginal = group._partners.IsEmpty ? default : group.Marginal(context, standard, place.Fold);
            Matrix<double> columns = chunk.Take(context.Arena, shared.Columns);
            group._features.Write(context, standard, columns.Slice(0, 0, columns.Rows, shared.Features));
            for (int i = 0, figures = group._request.Figures; i < quantities.Length; i++)
            {
                Matrix<double> targets = columns.Slice(0, shared.Features + i * figures, columns.Rows, figures);
                quantities[i].Visit(context, contribution, marginal, group._directions, targets);
            }

            contribution.AddTo(context, shared, columns);
        }
    }

    private readonly struct Finish(Group group, Block<Quantity> quantities, CrossFit shared) : ITask
    {
        public void Run(Context context, int index)
        {
            if (!group.IsStopped(context))
            {
                quantities[index].Finish(
                    context, group._rows.All, shared, index * group._request.Figures, group.Coordinates, group._request.IsUnbiased);
            }
        }
    }
}
