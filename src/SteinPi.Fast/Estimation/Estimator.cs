using SteinPi.Numerics;

namespace SteinPi.Estimation;

/// <summary>
/// Means, standard deviations and quantiles with their errors, in time linear in the draws. Each is the intercept of a weighted
/// regression on features that have mean zero by Stein's identities, and cross-validation decides which features, if any.
/// </summary>
internal readonly struct Estimator
{
    // Past this many coordinates, all are taken together only if their own scores say too little about them.
    private const int WidestByDefault = 256;
    private const int NarrowGroup = 32;
    private const int OwnFeaturesInNarrowGroup = 12;

    // The fewest distinct draws for each feature on offer. Cross-validation seldom takes so many.
    private const int RowsForFeature = 2;

    // Once time has run out, plain estimates come from about this many numbers.
    private const int NumbersWhenStopped = 1 << 17;
    private const int FewestWhenStopped = 256;

    private readonly Context _context;
    private readonly Table _points, _scores;
    private readonly Request _request;

    private Estimator(Context context, Table points, Table scores, in Request request) =>
        (_context, _points, _scores, _request) = (context, points, scores, request);

    /// <param name="context">Holds the result. If it should stop, the estimates are plain ones from a subsample.</param>
    /// <param name="draws">Finite points, and their scores if there are any.</param>
    /// <param name="values">The quantities, a row for each draw. If empty they are the coordinates.</param>
    /// <param name="batches">The rows and their base weights.</param>
    /// <param name="request">The quantiles and the effort.</param>
    public static unsafe Estimates Run(
        Context context, DrawsView draws, ReadOnlySpan<double> values, in Batches batches, in Request request)
    {
        fixed (double* points = draws.Points, scores = draws.Scores, pinned = values)
        {
            int d = draws.Dimension;
            var estimator = new Estimator(context, new(points, draws.Points.Length, d), new(scores, draws.Scores.Length, d), request);
            return estimator.Run(new Table(pinned, values.Length, values.Length / draws.Count), batches);
        }
    }

    /// <summary>The most features that so many rows can support, and that the time left allows on a slow core.</summary>
    public static int Affordable(Context context, in Batches batches, int most)
    {
        double operations = 2 * context.TimeLeft.TotalNanoseconds, rows = batches.Rows.Length;
        most = Math.Min(most, batches.Rows.Length / RowsForFeature);
        while (most > 0 && most * (Math.Min(rows, 24.0 * most + 8192) * most + 3.0 * most * most + 40 * rows) > operations)
        {
            most -= 1 + most / 8;
        }

        return batches.Folds == 1 ? 0 : most;
    }

    private Estimates Run(Table values, in Batches batches)
    {
        int count = values.Width + (values.IsEmpty || _request.AddsCoordinates ? _points.Width : 0);
        var estimates = new Estimates(_context.Arena.Take<Figure>((long)count * _request.Figures), _request.Probabilities)
        {
            Steps = batches.Steps,
        };
        using Arena.Scope scope = _context.Arena.Open();
        int most = _scores.IsEmpty || _context.ShouldStop ? 0 : Affordable(_context, batches, _request.MostFeatures);
        Block<Subject> subjects = Enlist(values, batches, estimates, most > 0, out Block<int> copies);
        if (most > 0)
        {
            estimates = estimates with { HadFeatures = true, Choice = EstimateWithFeatures(subjects, batches, most) };
        }

        if (most == 0 || _context.ShouldStop)
        {
            int kept = _context.ShouldStop ? Math.Max(FewestWhenStopped, NumbersWhenStopped / count) : int.MaxValue;
            bool isCutShort = kept < batches.Rows.Length || (_context.ShouldStop && !_scores.IsEmpty && _request.MostFeatures > 0);
            estimates = estimates with { HadFeatures = false, Choice = default, WasCutShort = isCutShort };
            EstimatePlainly(subjects, batches.Thin(_context.Arena, kept));
        }

        for (int j = 0; j < copies.Length; j++)
        {
            if (copies[j] >= 0)
            {
                estimates[copies[j]].CopyTo(estimates[values.Width + j]);
            }
        }

        return estimates;
    }

    /// <summary>Lists the quantities, but for coordinates that are copies of values.</summary>
    private Block<Subject> Enlist(Table values, in Batches batches, in Estimates estimates, bool findsGuides, out Block<int> copies)
    {
        Block<Subject> subjects = _context.Arena.Take<Subject>(estimates.Count);
        Block<Guide> guides = findsGuides && !values.IsEmpty ? Guides.Find(_context, _points, values, batches) : default;
        copies = _request.AddsCoordinates && !guides.IsEmpty ? Guides.FindCopies(_context, _points, values, guides, batches) : default;
        estimates.All.Span.Fill(Figure.Unknown);
        int count = 0;
        for (int i = 0; i < estimates.Count; i++)
        {
            (int j, Block<Figure> figures) = (i - values.Width, estimates.Slice(i, 1).All);
            if (j < 0)
            {
                subjects[count++] = new(values.Column(i), guides.IsEmpty ? Guide.None : guides[i], figures);
            }
            else if (copies.IsEmpty || copies[j] < 0)
            {
                subjects[count++] = new(_points.Column(j), new(j, 1), figures);
            }
        }

        return subjects.Slice(0, count);
    }

    private FeatureChoice EstimateWithFeatures(Block<Subject> subjects, in Batches batches, int most)
    {
        int d = _points.Width;
        if (d > most || (d > WidestByDefault && _request.UsesOwnFeatures && OwnScoresSuffice(batches)))
        {
            EstimateInGroups(subjects, batches, Math.Min(most, NarrowGroup));
            return new(0, 1);
        }

        Rows rows = Rows.For(_context.Arena, batches, d, (int)Math.Min(most, Polynomials.CountFor(d, 4) + SharedFeatures.MostSections));
        var coordinates = new Coordinates(_context, _points, _scores, 0, d, rows.Pilot);
        return new(most, new Group(_context, coordinates, rows, _request, most, most).Estimate(_context, subjects));
    }

    /// <summary>Takes a wide posterior a few neighbouring coordinates at a time, in O(n·d). Only guided quantities gain.</summary>
    private void EstimateInGroups(Block<Subject> subjects, in Batches batches, int width)
    {
        Rows rows = Rows.For(_context.Arena, batches, width, OwnFeaturesInNarrowGroup);
        Block<int> groups = _context.Arena.Take<int>(subjects.Length);
        for (int i = 0; i < subjects.Length; i++)
        {
            groups[i] = subjects[i].Guide.Sign == 0 || !_request.UsesOwnFeatures ? -1 : subjects[i].Guide.Coordinate / width;
        }

        groups.Span.Sort(subjects.Span);
        EstimatePlainly(subjects.Slice(0, groups.Span.Count(-1)), batches);
        _context.ForEach(Dense.Pieces(_points.Width, width), new NarrowGroups(this, subjects, groups, rows, width), "estimating");
    }

    private void EstimatePlainly(ReadOnlySpan<Subject> subjects, in Batches batches) =>
        new Group(_context, default, Rows.For(_context.Arena, batches, 0, 0), _request, 0, 0).Estimate(_context, subjects);

    /// <summary>Whether most coordinates are mostly explained by their own scores, as when they are only loosely coupled.</summary>
    private bool OwnScoresSuffice(in Batches batches)
    {
        using Arena.Scope scope = _context.Arena.Open();
        Batches few = batches.Thin(_context.Arena, FewestWhenStopped);
        Span<double> column = _context.Arena.Take<double>(few.Rows.Length);
        int explained = 0;
        for (int j = 0; j < _points.Width; j++)
        {
            // By the identity E[(x − mean)·s] = −1, their squared correlation is 1/(var x · var s).
            _points.Column(j).Gather(few.Rows, column, Scaling.None);
            double spread = Scaling.Fit(column, few.Weights).Scale;
            _scores.Column(j).Gather(few.Rows, column, Scaling.None);
            explained += spread * Scaling.Fit(column, few.Weights).Scale < Math.Sqrt(2) ? 1 : 0;
        }

        return explained > 0.8 * _points.Width;
    }

    private readonly struct NarrowGroups(Estimator estimator, Block<Subject> subjects, Block<int> groups, Rows rows, int width) : ITask
    {
        public void Run(Context context, int index)
        {
            if (groups.Span.IndexOf(index) is >= 0 and var start && !context.ShouldStop)
            {
                int first = index * width, count = Math.Min(width, estimator._points.Width - first);
                var coordinates = new Coordinates(context, estimator._points, estimator._scores, first, count, rows.Pilot);
                new Group(context, coordinates, rows, estimator._request, 0, OwnFeaturesInNarrowGroup)
                    .Estimate(context, subjects.Slice(start, groups.Span.Count(index)));
            }
        }
    }
}
