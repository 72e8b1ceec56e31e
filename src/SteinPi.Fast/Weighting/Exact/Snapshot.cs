using System.Runtime.CompilerServices;
using SteinPi.Numerics;

namespace SteinPi.Weighting;

/// <summary>A face as it was when every point outside it was priced. Only the products within it are missing from its certificate.</summary>
internal struct Snapshot(Arena arena, int count, int capacity)
{
    private readonly Block<int> _members = arena.Take<int>(capacity);
    private readonly Block<double> _values = arena.Take<double>(capacity);
    private int _count;

    /// <summary>K·v</summary>
    public Block<double> Products { get; } = arena.Take<double>(count);

    public double Merit { get; private set; }

    public void Take(in ActiveSet solver)
    {
        (_count, Merit) = (solver.Face.Count, solver.Face.Merit);
        solver.Face.Members.Span.CopyTo(_members);
        solver.Face.Values.Span.CopyTo(_values);
        solver.Pricing.Products.Span.CopyTo(Products);
    }

    /// <summary>Completes the products, and offers the weights unless there are none, or they have been offered before.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void OfferTo(ref Incumbent incumbent, Context context, in Gram gram)
    {
        if (_count == 0)
        {
            return;
        }

        using Arena.Scope scope = context.Arena.Open();
        gram.MultiplyWithin(context, _members.Slice(0, _count), _values.Slice(0, _count), Products);
        Block<double> values = context.Arena.TakeZeroed<double>(count);
        for (int j = 0; j < _count; j++)
        {
            values[_members[j]] = _values[j];
        }

        incumbent.Offer(values, Certificate.Of(values, Products));
        _count = 0;
    }
}
