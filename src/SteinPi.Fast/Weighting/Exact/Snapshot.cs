using SteinPi.Kernels;
using SteinPi.Numerics;

namespace SteinPi.Weighting;

/// <summary>
/// A face as it was when every point outside it was priced. Only the products within it are missing from its certificate.
/// </summary>
internal struct Snapshot(Arena arena, int count)
{
    private bool _isPending;

    public Iterate Iterate { get; } = new(arena, count);

    public double Merit { get; private set; }

    public void Take(in ActiveSet solver)
    {
        (_isPending, Merit) = (solver.Face.Count > 0, solver.Face.Merit);
        solver.Face.Spread(Iterate.Values);
        solver.Pricing.Products.Span.CopyTo(Iterate.Products);
    }

    /// <summary>Completes the products from the kernel itself, and offers the weights, unless that has been done.</summary>
    /// <returns>False if it is stoppable, and the context's stop came first.</returns>
    public bool TryOffer(ref Incumbent incumbent, Context context, in PointSet points, bool stoppable)
    {
        if (!_isPending)
        {
            return true;
        }

        using Arena.Scope scope = arena.Open();
        Block<int> members = Indices.Positive(arena, Iterate.Values);
        var within = new Iterate(arena, members.Length);
        for (int j = 0; j < members.Length; j++)
        {
            within.Values[j] = Iterate.Values[members[j]];
        }

        if (!SymmetricProduct.TryMultiply(context, points.Gather(context, members), within, stoppable))
        {
            return false;
        }

        for (int j = 0; j < members.Length; j++)
        {
            Iterate.Products[members[j]] = within.Products[j];
        }

        incumbent.Offer(Iterate);
        _isPending = false;
        return true;
    }
}
