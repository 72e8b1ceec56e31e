using System.Diagnostics;
using SteinPi.Kernels;
using SteinPi.Numerics;

namespace SteinPi.Weighting;

/// <summary>Evenly spaced points that stand in for them all, and the way back from their weights to a certificate over all.</summary>
internal readonly struct Subset
{
    private readonly Context _context;
    private readonly Gram _whole;
    private readonly Block<int> _chosen;
    private readonly Block<int> _others;

    public readonly PointSet Points;

    public Subset(Context context, in PointSet points, int count)
    {
        Block<int> order = Indices.EvenlySpacedFirst(context.Arena, points.Count, count);
        (_context, _whole, _chosen, _others) = (context, new(points), order.Slice(0, count), order.Slice(count, points.Count - count));
        Points = _others.IsEmpty ? points : points.Gather(context, _chosen);
    }

    /// <summary>The kernel evaluations that <see cref="TryOffer"/> takes, beyond those within the subset.</summary>
    public double CrossPairs => (double)_chosen.Length * _others.Length;

    /// <summary>Offers values on the subset, given their products there. False if the context's stop came first.</summary>
    public bool TryOffer(Iterate within, ref Incumbent incumbent, ref Allowance allowance, bool stoppable = true)
    {
        using Arena.Scope scope = _context.Arena.Open();
        Iterate whole = Spread(within);
        long started = Stopwatch.GetTimestamp();
        if (!_whole.TryMultiply(_context, _others, _chosen, within.Values, whole.Products, stoppable))
        {
            return false;
        }

        allowance.Measure(CrossPairs, started);
        incumbent.Offer(whole);
        return true;
    }

    /// <summary>Offers them with an upper bound on the gap, which takes no evaluations: |(K·w)ᵢ| ≤ √Kᵢᵢ·KSD.</summary>
    public void OfferWithBound(Iterate within, ref Incumbent incumbent)
    {
        using Arena.Scope scope = _context.Arena.Open();
        double ksd = Certificate.Of(within, Points.Diagonal).Ksd, largest = 0;
        foreach (double diagonal in _whole.Diagonal.Span)
        {
            largest = Math.Max(largest, diagonal);
        }

        incumbent.Offer(Spread(within), new(ksd, 1 + Math.Sqrt(largest) / ksd));
    }

    private Iterate Spread(Iterate within)
    {
        var whole = new Iterate(_context.Arena, _whole.Count);
        for (int j = 0; j < _chosen.Length; j++)
        {
            (whole.Values[_chosen[j]], whole.Products[_chosen[j]]) = (within.Values[j], within.Products[j]);
        }

        return whole;
    }
}
