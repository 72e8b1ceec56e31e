namespace SteinPi.Estimation;

/// <summary>One quantity's mean and standard deviation, pooled over long stretches of draws that were each estimated alone.</summary>
internal readonly record struct PooledMoments(Average Mean, Average Variance)
{
    public static PooledMoments Of(long draws, Estimate mean, Estimate deviation) => new(
        Average.Of(draws, mean.Value, mean.StandardError),
        Average.Of(draws, deviation.Value * deviation.Value, 2 * deviation.Value * deviation.StandardError));

    public static PooledMoments operator +(PooledMoments a, PooledMoments b) => new(a.Mean + b.Mean, a.Variance + b.Variance);

    public Estimate ToMean() => new(Mean.Value, Mean.StandardError);

    /// <summary>The variance within the stretches, plus that between their means.</summary>
    public Estimate ToDeviation()
    {
        double between = Mean.Scatter / Mean.Draws, deviation = Math.Sqrt(Variance.Value + between);
        double error = double.Hypot(Variance.StandardError, between * Math.Sqrt(2.0 / Mean.Parts));
        return new(deviation, deviation == 0 ? 0 : error / (2 * deviation));
    }
}

/// <summary>An average of estimates, each weighted by its draws.</summary>
/// <param name="Parts">How many estimates.</param>
/// <param name="Draws">Their total weight.</param>
/// <param name="Value">The average.</param>
/// <param name="Scatter">Σ draws·(estimate − average)²</param>
/// <param name="Errors">Σ (draws·error)²</param>
internal readonly record struct Average(long Parts, double Draws, double Value, double Scatter, double Errors)
{
    /// <summary>What the parts' own errors imply, or what their disagreement does if that is more.</summary>
    public double StandardError => Math.Sqrt(Math.Max(Errors / (Draws * Draws), Scatter / Draws / Math.Max(Parts - 1, 1)));

    public static Average Of(long draws, double value, double error) => new(1, draws, value, 0, draws * error * (draws * error));

    public static Average operator +(Average a, Average b)
    {
        double draws = a.Draws + b.Draws, step = b.Value - a.Value;
        return a.Parts == 0 ? b : b.Parts == 0 ? a : new(
            a.Parts + b.Parts, draws, a.Value + step * b.Draws / draws, a.Scatter + b.Scatter + step * step * a.Draws * b.Draws / draws,
            a.Errors + b.Errors);
    }
}
