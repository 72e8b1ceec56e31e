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

    // On a slow core: a floating-point operation, and a quantity's own features and quantiles for one row.
    private const double NanosecondsForOperation = 0.25, NanosecondsForValue = 150;

    // When time is short, quantiles come from about this many numbers. Means and standard deviations always come from all the rows.
    private const int NumbersWhenStopped = 1 << 17;
    private const int FewestWhenStopped = 256;

    private readonly Context _context;
    private readonly Table _points, _scores;
    private readonly Request _request;

    private Estimator(Context context, Table points, Table scores, in Request request) =>
        (_context, _points, _scores, _request) = (context, points, scores, request);

    /// <param name="context">Holds the result. If it should stop, the estimates that are not finished are plain ones.</param>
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

    /// <summary>About how long so many features take for so many quantities.</summary>
    private static double Nanoseconds(double rows, int quantities, double features) => (NanosecondsForValue * rows * quantities)
        + (NanosecondsForOperation * features
            * ((Math.Min(rows, (24 * features) + 8192) * (features + (14 * quantities))) + (3 * features * features) + (40 * rows)));

    private Estimates Run(Table values, in Batches batches)
    {
        int count = values.Width + (values.IsEmpty || _request.AddsCoordinates ? _points.Width : 0);
        var estimates = new Estimates(_context.Arena.Take<Figure>((long)count * _request.Figures), _request.Probabilities)
        {
            Steps = batches.Steps,
        };
        using Arena.Scope scope = _context.Arena.Open();
        int rows = batches.Rows.Length, wanted = _scores.IsEmpty || batches.Folds == 1
            ? 0
            : Math.Min(_request.MostFeatures, rows / RowsForFeature);
        double left = _context.IsInterrupted ? 0 : _context.TimeLeft.TotalNanoseconds;
        int most = left > 0 ? wanted : 0;
        while (most > Math.Min(wanted, NarrowGroup) && Nanoseconds(rows, count, most) > left)
        {
            most -= 1 + (most / 8);
        }

        // With little to spare, plain estimates come first, so that whatever the features cannot finish has an answer in time.
        Block<Subject> subjects = Enlist(values, batches, estimates, most > 0, out Block<int> copies);
        bool isTight = Nanoseconds(rows, count, most) > left;
        if (isTight || most == 0)
        {
            EstimatePlainly(subjects, batches, isHurried: isTight);
        }

        if (most > 0)
        {
            estimates = estimates with { HadFeatures = true, Choice = EstimateWithFeatures(subjects, batches, most) };
        }

        estimates = estimates with { WasCutShort = most < wanted || (isTight && most == 0 && NumbersWhenStopped / count < rows) };
        if (most > 0 && _context.ShouldStop)
        {
            estimates = Salvage(estimates, subjects, batches);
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

    /// <summary>After a stop, keeps the estimates that were finished, and gives the others plain ones if they have none.</summary>
    private Estimates Salvage(in Estimates estimates, Block<Subject> subjects, in Batches batches)
    {
        int unknown = 0, improved = 0;
        foreach (Subject subject in subjects.Span)
        {
            improved += subject.Figures[Estimates.Mean].Surprise > 0 ? 1 : 0;
            if (subject.Figures[Estimates.Mean] == Figure.Unknown)
            {
                subjects[unknown++] = subject;
            }
        }

        EstimatePlainly(subjects.Slice(0, unknown), batches, isHurried: true);
        return improved == subjects.Length
            ? estimates
            : estimates with { HadFeatures = improved > 0, Choice = default, WasCutShort = true };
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

    private void EstimatePlainly(ReadOnlySpan<Subject> subjects, in Batches batches, bool isHurried = false)
    {
        Batches few = batches.Thin(
            _context.Arena, isHurried ? Math.Max(FewestWhenStopped, NumbersWhenStopped / Math.Max(subjects.Length, 1)) : int.MaxValue);
        Rows rows = Rows.For(_context.Arena, few, 0, 0);
        new Group(_context, default, rows, _request, 0, 0).Estimate(_context, subjects);
        if (few.Rows.Length < batches.Rows.Length)
        {
            new Group(_context, default, rows with { All = batches }, _request with { Probabilities = default }, 0, 0)
                .Estimate(_context, subjects);
        }
    }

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
