using SteinPi.Numerics;

namespace SteinPi.Sampling;

/// <summary>
/// A change of coordinates that straightens funnels. Each member of a <see cref="Hierarchy"/> gets the position
/// y = its usual mean + √λ·(x − its mean), which is x at the centre of the scale. NUTS moves in y, and everything else sees only x.
/// </summary>
/// <remarks>A hierarchy's scale and locations may be members of later ones, but not of itself or of earlier ones.</remarks>
internal readonly struct Decentering(Arena arena, int d)
{
    public const int MostHierarchies = 16;

    private readonly Block<double> _values =
        arena.Take<double>(MostHierarchies * Hierarchy.Length(Hierarchy.MostLocations, 0) + Hierarchy.Length(Hierarchy.MostLocations, d));

    private readonly Block<Straightener.Run> _runs = arena.Take<Straightener.Run>(d);
    private readonly Block<Straightener> _layers = arena.Take<Straightener>(MostHierarchies);
    private readonly Block<(int Values, int Runs, int Layers)> _used = arena.TakeZeroed<(int, int, int)>(1);

    /// <summary>Those of each hierarchy in turn.</summary>
    public Span<double> Values => _values.Span[.._used[0].Values];

    public bool IsIdentity => _used[0].Layers == 0;

    public void Clear() => _used[0] = default;

    public void Add(Hierarchy hierarchy)
    {
        (int values, int runs, int layers) = _used[0];
        hierarchy.Values.CopyTo(_values.Span[values..]);
        _layers[layers] = new(hierarchy, _runs.Slice(runs, d - runs));
        _used[0] = (values + hierarchy.Values.Length, runs + _layers[layers].RunCount, layers + 1);
    }

    public void ToPosition(ReadOnlySpan<double> point, Span<double> position)
    {
        point.CopyTo(position);
        for (int layer = 0; layer < _used[0].Layers; layer++)
        {
            _layers[layer].Convert(position, isToPoint: false);
        }
    }

    public void ToPoint(ReadOnlySpan<double> position, Span<double> point)
    {
        position.CopyTo(point);
        for (int layer = _used[0].Layers - 1; layer >= 0; layer--)
        {
            _layers[layer].Convert(point, isToPoint: true);
        }
    }

    /// <summary>Turns a log density's gradient in x into that of the density of y, and returns log |∂x/∂y|.</summary>
    public double PullBack(ReadOnlySpan<double> point, Span<double> gradient)
    {
        double logJacobian = 0;
        for (int layer = 0; layer < _used[0].Layers; layer++)
        {
            logJacobian += _layers[layer].PullBack(point, gradient);
        }

        return logJacobian;
    }
}
