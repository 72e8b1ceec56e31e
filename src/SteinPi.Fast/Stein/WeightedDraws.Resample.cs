namespace SteinPi;

public sealed partial class WeightedDraws
{
    /// <summary>Plain draws: equally weighted, and in random order.</summary>
    /// <param name="count">How many. Each kept draw appears count·weight times, rounded up or down at random.</param>
    /// <param name="seed">The same seed gives the same draws.</param>
    /// <param name="target">
    /// Constrains and names the values, and adds its derived quantities. Without it they are the points, named <c>x.1</c> to <c>x.d</c>.
    /// </param>
    public PlainDraws Resample(int count, long seed = 0, Target? target = null)
    {
        if (target is null)
        {
            NameLookup numbered = new(NameLookup.Numbered(Draws.Dimension));
            return PlainDraws.Resample(numbered, _weights, count, seed, (i, values) => Draws.View.Point(_indices[i]).CopyTo(values));
        }

        if (target.Dimension != Draws.Dimension)
        {
            throw new ArgumentException(
                $"The draws have {Draws.Dimension} coordinates, but the target has {target.Dimension}.", nameof(target));
        }

        double[] values = Stein.Constrain(target, Resample(count, seed).Values.Span);
        return new(target.Lookup, values, count);
    }
}
