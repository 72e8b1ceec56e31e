using SteinPi.Numerics;

namespace SteinPi.Estimation;

/// <summary>What is to be estimated, and with how much effort.</summary>
internal readonly record struct Request()
{
    /// <summary>Enough for quartics and sections in ten dimensions.</summary>
    public const int MostEver = 1320;

    public Block<double> Probabilities { get; init; }

    /// <summary>Whether the coordinates follow the values as further quantities. With no values they are the quantities anyway.</summary>
    public bool AddsCoordinates { get; init; }

    /// <summary>The most shared features. Time grows with their square, and none gives plain estimates.</summary>
    public int MostFeatures { get; init; } = MostEver;

    /// <summary>Whether each coordinate also gets its one-parameter identities, which quantiles need.</summary>
    public bool UsesOwnFeatures { get; init; } = true;

    /// <summary>Whether means and sds will be averaged over many runs, so that a small bias matters more than a little noise.</summary>
    public bool IsUnbiased { get; init; }

    /// <summary>A mean, a standard deviation and the quantiles.</summary>
    public int Figures => 2 + Probabilities.Length;
}

/// <summary>One figure of one quantity.</summary>
/// <param name="Best">With whatever features helped.</param>
/// <param name="Freedom">How many independent terms its error rests on, in effect.</param>
/// <param name="Plain">From the base weights alone. It needs no identity to hold.</param>
/// <param name="PlainFreedom">The same for its error.</param>
internal readonly record struct Figure(Estimate Best, double Freedom, Estimate Plain, double PlainFreedom)
{
    public static Figure Unknown => new(Estimate.Unknown, double.NaN, Estimate.Unknown, double.NaN);

    /// <summary>For a quantile, the error of the plain estimate of the mass below it.</summary>
    public double PlainMassError { get; init; }

    /// <summary>How far the best estimate is from the plain one, in errors of the plain one.</summary>
    public double Surprise { get; init; }

    public Figure AsPlain => this with { Best = Plain, Freedom = PlainFreedom, Surprise = 0 };

    public Figure With(Estimate best, Estimate plain) =>
        this with { Best = best, Plain = plain, Surprise = Math.Abs(best.Value - plain.Value) / plain.StandardError };
}

/// <summary>The shared features that served the quantities best on the whole.</summary>
/// <param name="Most">What <see cref="SharedFeatures"/> was planned with.</param>
/// <param name="Count">The size of the best set, the constant included.</param>
internal readonly record struct FeatureChoice(int Most, int Count);

/// <summary>For each quantity its mean, its standard deviation and its quantiles, in that order.</summary>
internal readonly record struct Estimates(Block<Figure> All, Block<double> Probabilities)
{
    public const int Mean = 0;
    public const int Deviation = 1;
    public const int FirstQuantile = 2;

    public int Figures => FirstQuantile + Probabilities.Length;

    public int Count => All.Length / Figures;

    /// <summary>Whether features were on offer. They are not without scores, with a handful of draws, or once time has run out.</summary>
    public bool HadFeatures { get; init; }

    /// <summary>Whether the time allowed fewer features than the draws did, or none.</summary>
    public bool WasCutShort { get; init; }

    /// <summary>The length of all the chains together.</summary>
    public int Steps { get; init; }

    public FeatureChoice Choice { get; init; }

    public Span<Figure> this[int quantity] => All.Row(quantity, Figures);

    public Estimates Slice(int first, int count) => this with { All = All.Slice(first * Figures, count * Figures) };

    /// <summary>The root mean square and the largest of the means' standard errors, each over its standard deviation.</summary>
    public (double Rms, double Worst) RelativeErrors()
    {
        (double squares, double worst) = (0, 0);
        for (int k = 0; k < Count; k++)
        {
            double error = double.MaxNumber(this[k][Mean].Best.StandardError / this[k][Deviation].Best.Value, 0);
            (squares, worst) = (squares + (error * error), Math.Max(worst, error));
        }

        return (Math.Sqrt(squares / Math.Max(Count, 1)), worst);
    }

    /// <summary>Gives up the features' gain, for when Stein's identities are false.</summary>
    public Estimates MakePlain()
    {
        foreach (ref Figure figure in All.Span)
        {
            figure = figure.AsPlain;
        }

        return this with { HadFeatures = false };
    }
}
