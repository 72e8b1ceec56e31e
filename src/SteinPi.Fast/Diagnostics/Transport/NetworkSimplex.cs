using System.Runtime.CompilerServices;
using SteinPi.Numerics;

namespace SteinPi.Diagnostics;

/// <summary>
/// Optimal transport between two clouds in O(n + m) memory. Each round shortlists every point's arcs of least reduced cost,
/// and pivots among those alone. A round that finds none worth a pivot has priced every arc, which proves the plan optimal.
/// </summary>
internal struct NetworkSimplex
{
    private const int ArcsOfSink = 6;
    private const int ArcsInBlock = 512;

    private readonly Context _context;
    private readonly Cloud _sources;
    private readonly Cloud _sinks;
    private readonly Shortlist _ofSources;
    private readonly Shortlist _ofSinks;
    private readonly Block<Arc> _arcs;
    private BasisTree _tree;

    /// <summary>Sets up a problem whose costs are distances rounded down. It is fastest when the sources are the fewer.</summary>
    public NetworkSimplex(Context context, Cloud sources, Cloud sinks)
    {
        (_context, _sources, _sinks) = (context, sources, sinks);
        _ofSources = new(context, sources, sinks, (int)((long)ArcsOfSink * sinks.Count / sources.Count));
        _ofSinks = new(context, sinks, sources, ArcsOfSink);
        _arcs = context.Arena.Take<Arc>((long)sources.Count * _ofSources.Length + (long)sinks.Count * _ofSinks.Length);
    }

    /// <summary>The least mean distance over which the mass can be moved.</summary>
    /// <param name="axis">The coordinate along which the first plan matches the clouds.</param>
    /// <param name="tolerance">The saving, for each unit of mass, that is not worth a pivot. It bounds the error.</param>
    public double Solve(int axis, long tolerance)
    {
        _tree = new(_context.Arena, _sources.Count, MatchInOrder(axis));
        if (_sources.Dimension > 1 && _sources.Count > 1)
        {
            // The first plan's potentials say little, so the first shortlists hold the nearest neighbours.
            for (int round = 0; Improve(tolerance) || round == 0; round++)
            {
                _context.Report("transport", 1 - Math.Pow(0.7, round + 1));
                ChargePotentials();
            }
        }

        return MeanDistance();
    }

    /// <summary>The north-west corner rule on sorted points, which is optimal in one dimension.</summary>
    private readonly Block<(Arc, long)> MatchInOrder(int axis)
    {
        Block<(Arc, long)> plan = _context.Arena.Take<(Arc, long)>(_sources.Count + _sinks.Count - 1L);
        using Arena.Scope scope = _context.Arena.Open();
        Block<int> sources = _sources.OrderAlong(_context.Arena, axis), sinks = _sinks.OrderAlong(_context.Arena, axis);
        long supply = _sources.Masses[sources[0]], demand = 0;
        for (int i = 0, j = -1, step = 0; step < plan.Length; step++)
        {
            // When both run out the source is next, so that the empty arc points towards the root.
            (supply, demand) = supply == 0 ? (_sources.Masses[sources[++i]], demand) : (supply, _sinks.Masses[sinks[++j]]);
            long flow = Math.Min(supply, demand);
            plan[step] = (Between(sources[i], sinks[j]), flow);
            (supply, demand) = (supply - flow, demand - flow);
        }

        return plan;
    }

    private readonly void ChargePotentials()
    {
        for (int source = 0; source < _sources.Count; source++)
        {
            _ofSinks.Surcharges[source] = _tree.Potential(source);
        }

        for (int sink = 0; sink < _sinks.Count; sink++)
        {
            _ofSources.Surcharges[sink] = -_tree.Potential(_sources.Count + sink);
        }
    }

    /// <summary>One round. Returns whether it made a pivot.</summary>
    private bool Improve(long tolerance)
    {
        long before = _tree.Pivots;
        ListArcs();
        PivotAmongArcs(tolerance);
        return _tree.Pivots > before;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private readonly void ListArcs()
    {
        _ofSources.Refresh(_context.Team);
        _ofSinks.Refresh(_context.Team);
        int count = 0;
        for (int place = 0; place < _ofSinks.Length; place++)
        {
            _context.ThrowIfCancelled();
            for (int sink = 0; sink < _sinks.Count; sink++)
            {
                _arcs[count++] = Between(_ofSinks[sink, place], sink);
            }
        }

        for (int place = 0; place < _ofSources.Length; place++)
        {
            _context.ThrowIfCancelled();
            for (int source = 0; source < _sources.Count; source++)
            {
                _arcs[count++] = Between(source, _ofSources[source, place]);
            }
        }
    }

    /// <summary>Goes round the arcs a block at a time, and pivots on each block's best, until a whole lap finds none.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void PivotAmongArcs(long tolerance)
    {
        for (int first = 0, idle = 0; idle < _arcs.Length;)
        {
            _context.ThrowIfCancelled();
            ReadOnlySpan<Arc> block = _arcs.Slice(first, Math.Min(ArcsInBlock, _arcs.Length - first));
            (int best, long least) = (-1, -tolerance);
            for (int i = 0; i < block.Length; i++)
            {
                if (_tree.ReducedCost(block[i]) is var reduced && reduced < least)
                {
                    (best, least) = (i, reduced);
                }
            }

            if (best >= 0)
            {
                _tree.Pivot(block[best]);
            }

            (first, idle) = ((first + block.Length) % _arcs.Length, best >= 0 ? 0 : idle + block.Length);
        }
    }

    private readonly Arc Between(int source, int sink) => new(source, _sources.Count + sink, (long)_sources.Distance(source, _sinks, sink));

    private readonly double MeanDistance()
    {
        double sum = 0;
        for (int node = 0; node < _sources.Count + _sinks.Count; node++)
        {
            (int source, int sink, long flow) = _tree.ArcAbove(node);
            sum += flow == 0 ? 0 : flow * _sources.Distance(source, _sinks, sink - _sources.Count);
        }

        return sum / Cloud.TotalMass;
    }
}
