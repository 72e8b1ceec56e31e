using SteinPi.Numerics;

namespace SteinPi.Estimation;

// After the regressions: from the candidates for each target to a mean, a standard deviation and quantiles.
internal partial struct Quantity
{
    // A quantile with fewer draws than this beyond it is left as the draws have it.
    private const double FewestInTail = 8;

    // Squares and tails mix faster than the mean, but seldom so much faster that their errors fall below this part.
    private const double LeastNoise = 0.8;

    // The relative error allowed for in the slope that carries a first guess to the quantile.
    private const double SlopeError = 0.1;

    /// <param name="context">Lends scratch memory.</param>
    /// <param name="batches">All the rows.</param>
    /// <param name="shared">The solved regression on the shared features.</param>
    /// <param name="first">The first of this quantity's targets in it.</param>
    /// <param name="coordinates">Those that the guide is among.</param>
    /// <param name="isUnbiased">See <see cref="Request.IsUnbiased"/>.</param>
    public readonly void Finish(
        Context context, in Batches batches, in CrossFit shared, int first, in Coordinates coordinates, bool isUnbiased)
    {
        if (IsGuided)
        {
            _ownFit.Solve(context);
        }

        Arena arena = context.Arena;
        (Figure plainMean, Figure plainDeviation) = Moments(arena, shared[0, first], shared[0, first + 1], isUnbiased: false);
        (Figure mean, Figure deviation) = Moments(arena, Blend(arena, shared, first, 0), Blend(arena, shared, first, 1), isUnbiased);

        bool isPlain = shared.Features == 1 && !IsGuided;
        Block<double> values = arena.Take<double>((IsGuided || isPlain) && _thresholds.IsEmpty ? 0 : batches.Rows.Length);
        _values.Gather(batches.Rows.Slice(0, values.Length), values, Scaling.None);
        bool isPossible = deviation.Best.Value is >= 0 and < double.PositiveInfinity
            && (IsGuided || isPlain || Spans(values, mean.Best.Value));

        // A chain that has missed a tail underrates the errors there, so they are at least what its mean's efficiency implies.
        double noise = LeastNoise * plainMean.Plain.StandardError / plainDeviation.Plain.Value;
        _figures[Estimates.Mean] = Improve(plainMean, mean, 0, isPossible);
        _figures[Estimates.Deviation] =
            Improve(plainDeviation, deviation, noise * Math.Abs(deviation.Best.Value) / Math.Sqrt(2), isPossible);
        if (_thresholds.IsEmpty || HasNaN(values))
        {
            return;
        }

        var ranking = new Ranking(context, values, batches);
        for (int k = 0; k < _thresholds.Length; k++)
        {
            Candidate plain = IsGuided ? _ownFit[0, 2 + k] : shared[0, first + 2 + k];
            Candidate best = Blend(arena, shared, first, 2 + k);
            _figures[Estimates.FirstQuantile + k] = Quantile(k, plain, best, noise, ranking, batches, coordinates);
        }

        PutInOrder(_figures.Span[Estimates.FirstQuantile..]);
    }

    /// <summary>
    /// Each quantile is estimated alone, so close or poor ones may cross. Swapping them can only bring both nearer the truth.
    /// </summary>
    private readonly void PutInOrder(Span<Figure> quantiles)
    {
        for (int pass = 0; pass < quantiles.Length; pass++)
        {
            bool isOrdered = true;
            for (int i = 0; i < quantiles.Length; i++)
            {
                for (int j = 0; j < quantiles.Length; j++)
                {
                    (Estimate low, Estimate high) = (quantiles[i].Best, quantiles[j].Best);
                    if (_probabilities[i] < _probabilities[j] && low.Value > high.Value)
                    {
                        double error = Math.Max(Math.Max(low.StandardError, high.StandardError), (low.Value - high.Value) / 2);
                        quantiles[i] = quantiles[i] with { Best = new(high.Value, error) };
                        quantiles[j] = quantiles[j] with { Best = new(low.Value, error) };
                        isOrdered = false;
                    }
                }
            }

            if (isOrdered)
            {
                return;
            }
        }
    }

    /// <summary>
    /// How far to go, in Φ⁻¹ of the probability, from a threshold that has the wrong mass below it. The draws beside it may be
    /// weighted rightly, or as wrongly as the whole tail. The two differ only for long steps, and then the shorter is safer.
    /// </summary>
    private static double Step(double probability, double mass)
    {
        double z = Probit.Quantile(probability), beside = 2 * probability - mass;
        return mass is > 0 and < 1
            ? double.MinMagnitudeNumber(z - Probit.Quantile(mass), beside is > 0 and < 1 ? Probit.Quantile(beside) - z : double.NaN)
            : double.NaN;
    }

    /// <summary>An impossible estimate, such as a negative variance, is not used. It still counts against the identities.</summary>
    private static Figure Improve(in Figure plain, in Figure best, double leastError, bool isPossible) => plain with
    {
        Best = isPossible ? best.Best : plain.Best,
        Freedom = isPossible ? best.Freedom : plain.Freedom,
        Surprise = Math.Abs(best.Best.Value - plain.Plain.Value) / Math.Max(plain.Plain.StandardError, leastError),
    };

    /// <summary>A probability's estimate, say, must lie between 0 and 1.</summary>
    private static bool Spans(ReadOnlySpan<double> values, double mean)
    {
        (bool below, bool above) = (false, false);
        for (int i = 0; i < values.Length && !(below && above); i++)
        {
            (below, above) = (below || values[i] <= mean, above || values[i] >= mean);
        }

        return below && above;
    }

    private readonly Candidate Blend(Arena arena, in CrossFit shared, int first, int target)
    {
        Span<Candidate> candidates = arena.Take<Candidate>(shared.Sets.Length + 2 * _ownFit.Sets.Length);
        int count = 0;
        for (int set = 0; IsGuided && set < _ownFit.Sets.Length; set++)
        {
            candidates[count++] = _ownFit[set, target];
            if (target >= 2)
            {
                candidates[count++] = _ownFit[set, target + _thresholds.Length];
            }
        }

        for (int set = IsGuided ? 1 : 0; set < shared.Sets.Length; set++)
        {
            candidates[count++] = shared[set, first + target];
        }

        return Candidate.Blend(arena, candidates[..count], isSmooth: target < 2);
    }

    private readonly (Figure Mean, Figure Deviation) Moments(Arena arena, in Candidate value, in Candidate square, bool isUnbiased)
    {
        (double mean, double second) = isUnbiased ? (value.HeldOutValue, square.HeldOutValue) : (value.Value, square.Value);
        double variance = second - mean * mean, size = Math.Sqrt(Math.Abs(variance));
        double deviation = variance < -1e-14 ? -size : variance < 0 ? 0 : size;
        Uncertainty ofMean = value.Judge(), ofVariance = square.Plus(arena, -2 * mean, value).Judge();
        double error = deviation > 0 ? ofVariance.StandardError / (2 * deviation) : Math.Sqrt(ofVariance.StandardError);
        Estimate center = new(_scaling.Undo(mean), _scaling.Scale * ofMean.StandardError);
        Estimate spread = new(_scaling.Scale * deviation, _scaling.Scale * error);
        return (new(center, ofMean.Freedom, center, ofMean.Freedom), new(spread, ofVariance.Freedom, spread, ofVariance.Freedom));
    }

    /// <summary>Turns two estimates of the mass below a threshold into estimates of the quantile near it.</summary>
    private readonly Figure Quantile(
        int k, in Candidate plain, in Candidate best, double noise, in Ranking ranking, in Batches batches, in Coordinates coordinates)
    {
        (double probability, Threshold threshold) = (_probabilities[k], _thresholds[k]);
        Uncertainty ofPlain = plain.Judge(), ofBest = best.Judge();
        double least = double.MaxNumber(noise * Math.Sqrt(probability * (1 - probability)), 1.0 / batches.Steps);
        double plainError = Math.Max(ofPlain.StandardError, least), shift = plain.Value - best.Value;
        var raw = new Estimate(ranking.Quantile(probability), ranking.Error(probability, plainError, plainError));
        var figure = new Figure(raw, ofBest.Freedom, raw, ofPlain.Freedom)
        {
            PlainMassError = plainError,
            Surprise = Math.Abs(shift) / plainError,
        };
        if (Math.Min(probability, 1 - probability) * batches.Rows.Length < FewestInTail || !(ofBest.StandardError < ofPlain.StandardError))
        {
            return figure.AsPlain;
        }

        double z = Probit.Quantile(probability), step = Step(probability, best.Value);
        if (!IsGuided || !(Math.Abs(step) < 2 * SlopeWindow))
        {
            double center = plain.Value is > 0 and < 1 && double.IsFinite(step)
                ? Probit.Cdf(Probit.Quantile(plain.Value) + step)
                : Math.Clamp(probability + shift, 0, 1);
            double error = double.Hypot(ofBest.StandardError, SlopeError * shift);
            var moved = new Estimate(ranking.Quantile(center), ranking.Error(center, error, Math.Max(error, plainError / 2)));
            return figure with
            {
                Best = Math.Min(center, 1 - center) * batches.Rows.Length < FewestInTail
                ? Beyond(moved.Value, raw, step)
                : moved
            };
        }

        double ahead = step < 0 ? threshold.SlopeBelow : threshold.SlopeAbove;
        double behind = step < 0 ? threshold.SlopeAbove : threshold.SlopeBelow;
        double slope = Math.Min(ahead, 2 * behind), at = threshold.At + step * slope;
        double spread = double.Hypot(
            Math.Max(slope, (ahead + behind) / 2) * ofBest.StandardError / Probit.Density(z),
            step * (SlopeError * slope + Math.Abs(ahead - behind) / 2));
        var transform = new Transform(ranking, batches.Rows, coordinates.Column(_guide), coordinates.ScalingOf(_guide), _axis);
        double stretch = (transform.At(at + SlopeWindow / 2) - transform.At(at - SlopeWindow / 2)) / SlopeWindow;
        bool isInside = transform.Covers(at - (SlopeWindow / 2)) && transform.Covers(at + (SlopeWindow / 2));
        return figure with { Best = isInside ? new(transform.At(at), stretch * spread) : Beyond(transform.At(at), raw, step) };
    }

    /// <summary>
    /// The identities put the quantile past the last draws, where the ranks have no slope. It is about as far again as the step.
    /// </summary>
    private readonly Estimate Beyond(double last, Estimate raw, double step) => new(
        last,
        Math.Max(double.Hypot(raw.StandardError, last - raw.Value),
            double.MinNumber(Math.Abs(step), 2) * _figures[Estimates.Deviation].Best.Value));

    /// <summary>The quantity as a function of u, interpolated between the draws on either side.</summary>
    private readonly struct Transform(Ranking ranking, Block<int> rows, Column guide, Scaling standard, Scaling axis)
    {
        public bool Covers(double u) => u > Position(0) && u < Position(ranking.Count - 1);

        public double At(double u)
        {
            (int low, int high) = (0, ranking.Count - 1);
            while (high - low > 1)
            {
                int middle = low + (high - low) / 2;
                (low, high) = Position(middle) <= u ? (middle, high) : (low, middle);
            }

            double part = (u - Position(low)) / (Position(high) - Position(low));
            return part >= 1 ? ranking[high] : part > 0 ? double.Lerp(ranking[low], ranking[high], part) : ranking[low];
        }

        private double Position(int rank) => axis.Apply(standard.Apply(guide[rows[ranking.Order[rank]]]));
    }
}
