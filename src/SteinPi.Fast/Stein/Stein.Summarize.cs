using SteinPi.Estimation;
using SteinPi.Numerics;

namespace SteinPi;

public static partial class Stein
{
    /// <summary>
    /// Estimates each coordinate's mean, standard deviation and quantiles, with Monte Carlo standard errors, in time linear in the
    /// draws. Scores make the estimates far more accurate than plain averages, which are what is given without them.
    /// </summary>
    /// <example><code>Estimate mean = Stein.Summarize(draws)["x.1"].Mean;</code></example>
    /// <param name="draws">Points and, if there are any, scores, in the order that they were drawn.</param>
    /// <param name="options">The chains, the probabilities, a model for the constrained scale, the limits and the threads.</param>
    /// <param name="cancellationToken">Ends the call with an exception.</param>
    /// <exception cref="ArgumentException">A point or a score is not finite, or the shapes do not agree.</exception>
    public static Summary Summarize(Draws draws, SummaryOptions? options = null, CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(draws);
        return Summarize(new Evidence(draws.View, default), null, options, new(), cancellationToken);
    }

    /// <summary>Summarises other values of the same draws, such as constrained parameters and generated quantities.</summary>
    /// <param name="draws">Unconstrained points and their scores.</param>
    /// <param name="names">The names of the values.</param>
    /// <param name="values">A row for each draw, with one value for each name. One that is not finite spoils only its column.</param>
    /// <param name="options">The chains, the probabilities, the limits and the threads.</param>
    /// <param name="cancellationToken">Ends the call with an exception.</param>
    /// <inheritdoc cref="Summarize(Draws, SummaryOptions?, CancellationToken)" path="/exception"/>
    public static Summary Summarize(
        Draws draws, IReadOnlyList<string> names, ReadOnlySpan<double> values, SummaryOptions? options = null,
        CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(draws);
        ArgumentNullException.ThrowIfNull(names);
        Require.Length(values, (long)draws.Count * Require.Positive(names.Count));
        return Summarize(new Evidence(draws.View, values), names, options, new(), cancellationToken);
    }

    /// <summary>Summarises a function of a draw. The mean of an indicator is a probability.</summary>
    /// <param name="draws">Unconstrained points and their scores.</param>
    /// <param name="name">What to call the function's value.</param>
    /// <param name="function">Of a draw's coordinates, or of the values of <see cref="SummaryOptions.Target"/>.</param>
    /// <param name="options">The chains, the probabilities, the limits and the threads.</param>
    /// <param name="cancellationToken">Ends the call with an exception.</param>
    /// <inheritdoc cref="Summarize(Draws, SummaryOptions?, CancellationToken)" path="/exception"/>
    public static Summary Summarize(
        Draws draws, string name, Func<DrawValues, double> function, SummaryOptions? options = null,
        CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(draws);
        ArgumentNullException.ThrowIfNull(name);
        ArgumentNullException.ThrowIfNull(function);
        Target? target = options?.Target;
        SummaryOptions.RequireDimension(target, draws.Dimension);
        NameLookup lookup = target?.Lookup ?? new((options ?? new()).NamesOf(draws.Dimension));
        double[] values = new double[draws.Count], constrained = new double[lookup.Names.Count];
        for (int row = 0; row < values.Length; row++)
        {
            cancellationToken.ThrowIfCancellationRequested();
            target?.Constrain(draws.View.Point(row), constrained);
            values[row] = function(new(lookup, target is null ? draws.View.Point(row) : constrained));
        }

        return Summarize(draws, [name], values, options, cancellationToken);
    }

    internal static void Pool(in Evidence block, SummaryOptions options, Span<PooledMoments> pooled, CancellationToken cancellationToken)
    {
        using Lease lease = Rent();
        lease.Workspace.Pool(block, options, pooled, cancellationToken);
    }

    internal static Summary Summarize(
        in Evidence evidence, IReadOnlyList<string>? names, SummaryOptions? options, in Request request,
        CancellationToken cancellationToken)
    {
        using Lease lease = Rent();
        return lease.Workspace.Summarize(evidence, names, options, request, cancellationToken);
    }
}
