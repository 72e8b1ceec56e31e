using System.Runtime.CompilerServices;
using SteinPi.Numerics;

namespace SteinPi.Diagnostics;

/// <summary>
/// A basis of the network simplex method: a spanning tree of the sources (the first nodes) and the sinks, whose arcs carry all
/// the flow. Potentials u and v make an arc's reduced cost, cost + u(source) − v(sink), zero within the tree.
/// </summary>
/// <remarks>
/// Flows and costs are integers, and arcs without flow always point towards the root. Such a tree is strongly feasible
/// (Cunningham 1976), so pivots cannot cycle. A pivot moves a whole subtree and shifts its potentials. To make that quick, sinks
/// store no potential, and the sources stand in an array in preorder, where each subtree is one run.
/// </remarks>
internal struct BasisTree
{
    private const int None = -1;

    private readonly int _sources;
    private readonly Block<Node> _nodes;
    private readonly Block<long> _potentials;
    private readonly Block<int> _preorder;
    private readonly Block<int> _positions;
    private readonly Block<int> _moving;

    /// <summary>Grows a tree depth first. The first arc's source is the root, and each arc brings one new node.</summary>
    public BasisTree(Arena arena, int sources, ReadOnlySpan<(Arc Arc, long Flow)> plan)
    {
        (_sources, _nodes, _potentials) = (sources, arena.Take<Node>(plan.Length + 1L), arena.TakeZeroed<long>(sources));
        (_preorder, _positions, _moving) = (arena.Take<int>(sources), arena.Take<int>(sources), arena.Take<int>(sources));
        _nodes.Span.Fill(new() { Parent = None });
        int placed = 0;
        _preorder[placed++] = plan[0].Arc.Source;
        foreach ((Arc arc, long flow) in plan)
        {
            (int node, int parent) = _nodes[arc.Sink].Parent == None ? (arc.Sink, arc.Source) : (arc.Source, arc.Sink);
            _nodes[node] = new() { Parent = parent, Cost = arc.Cost, Flow = flow };
            if (IsSource(node))
            {
                (_preorder[placed++], _potentials[node]) = (node, SinkPotential(parent) - arc.Cost);
            }
        }

        for (int position = sources - 1; position >= 0; position--)
        {
            int source = _preorder[position], sink = _nodes[source].Parent, size = ++_nodes[source].Size;
            (_positions[source], _nodes[source].Head) = (position, source);
            if (sink != None)
            {
                _nodes[sink].Head = source;
                _nodes[sink].Size += size;
                _nodes[_nodes[sink].Parent].Size += size;
            }
        }
    }

    public long Pivots { get; private set; }

    /// <summary>The arc between a node and its parent, with its flow. The root's has none.</summary>
    public readonly (int Source, int Sink, long Flow) ArcAbove(int node) =>
        IsSource(node) ? (node, _nodes[node].Parent, _nodes[node].Flow) : (_nodes[node].Parent, node, _nodes[node].Flow);

    public readonly long Potential(int node) => IsSource(node) ? _potentials[node] : SinkPotential(node);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public readonly long ReducedCost(in Arc arc) => arc.Cost + _potentials[arc.Source] - SinkPotential(arc.Sink);

    /// <summary>Sends as much flow as it can round the cycle that an arc closes, and swaps that arc for one that is emptied.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Pivot(in Arc entering)
    {
        int apex = Apex(entering.Source, entering.Sink, visit: ++Pivots);

        // Of equally tight arcs, the last on the way round from the apex leaves: that keeps the tree strongly feasible.
        (int aboveSource, long sourceRoom) = Tightest(entering.Source, apex, highestOfEquals: false);
        (int aboveSink, long sinkRoom) = Tightest(entering.Sink, apex, highestOfEquals: true);
        long flow = Math.Min(sourceRoom, sinkRoom);
        (int top, int parent, int leaving, long shift) = sinkRoom <= sourceRoom
            ? (entering.Sink, entering.Source, aboveSink, ReducedCost(entering))
            : (entering.Source, entering.Sink, aboveSource, -ReducedCost(entering));
        int from = Start(leaving), count = _nodes[leaving].Size, to = IsSource(parent) ? _positions[parent] + 1 : Start(parent);
        int oldParent = _nodes[leaving].Parent;

        Withdraw(entering.Source, apex, flow);
        Withdraw(entering.Sink, apex, flow);
        Resize(oldParent, apex, -count);
        Resize(parent, apex, count);
        TurnOver(top, leaving, new() { Parent = parent, Cost = entering.Cost, Flow = flow, Size = count });
        if (!IsSource(oldParent) && _nodes[oldParent].Head == leaving && from + count < _sources)
        {
            _nodes[oldParent].Head = _preorder[from + count];
        }

        if (!IsSource(parent))
        {
            _nodes[parent].Head = top;
        }

        Move(from, to, count, shift);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private readonly bool IsSource(int node) => node < _sources;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private readonly long SinkPotential(int sink) => _potentials[_nodes[sink].Parent] + _nodes[sink].Cost;

    /// <summary>The lowest common ancestor: both nodes climb in turn, until one comes where the other has been.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private readonly int Apex(int node, int other, long visit)
    {
        while (_nodes[node].Visit != visit)
        {
            _nodes[node].Visit = visit;
            int parent = _nodes[node].Parent;
            (node, other) = other == None ? (parent, None) : (other, parent);
        }

        return node;
    }

    /// <summary>On the way up to the apex, the first arc and every second one lose flow. This finds the one that has least.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private readonly (int Node, long Flow) Tightest(int start, int apex, bool highestOfEquals)
    {
        (int tightest, long least) = (None, long.MaxValue);
        for (int node = start; node != apex; node = _nodes[node].Parent)
        {
            if (IsSource(node) == IsSource(start) && (_nodes[node].Flow < least || (highestOfEquals && _nodes[node].Flow == least)))
            {
                (tightest, least) = (node, _nodes[node].Flow);
            }
        }

        return (tightest, least);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private readonly void Withdraw(int start, int apex, long flow)
    {
        for (int node = start; node != apex; node = _nodes[node].Parent, flow = -flow)
        {
            _nodes[node].Flow -= flow;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private readonly void Resize(int start, int apex, int change)
    {
        for (int node = start; node != apex; node = _nodes[node].Parent)
        {
            _nodes[node].Size += change;
        }
    }

    /// <summary>Where a node's run of sources starts, or for a sink without any, where it could.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private readonly int Start(int node) => _nodes[node].Size > 0 ? _positions[_nodes[node].Head] : _positions[_nodes[node].Parent] + 1;

    /// <summary>Reverses the path from a node up to <paramref name="last"/>, and lists the subtree's sources in new preorder.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private readonly void TurnOver(int node, int last, Node turned)
    {
        int count = turned.Size;
        for (int listed = 0, innerStart = Start(node); turned.Parent != last;)
        {
            // A node brings what lies before and after the run of the child that is now its parent.
            Node old = _nodes[node];
            int start = Start(node), before = innerStart - start, after = old.Size - listed - before;
            _preorder.Slice(start, before).Span.CopyTo(_moving.Span[listed..]);
            _preorder.Slice(innerStart + listed, after).Span.CopyTo(_moving.Span[(listed + before)..]);
            _nodes[node] = turned with { Head = before + after > 0 ? _moving[listed] : old.Parent };
            turned = old with { Parent = node, Size = count - old.Size };
            (node, listed, innerStart) = (old.Parent, old.Size, start);
        }
    }

    /// <summary>Takes a run out of the preorder, puts the listed sources in at another place, and shifts their potentials.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private readonly void Move(int from, int to, int count, long shift)
    {
        if (count == 0)
        {
            return;
        }

        Span<int> preorder = _preorder, positions = _positions, moving = _moving.Span[..count];
        Span<long> potentials = _potentials;
        (int low, int high) = (Math.Min(from, to), Math.Max(from + count, to));
        Span<int> changed = preorder[low..high];
        if (to <= from)
        {
            changed[..^count].CopyTo(changed[count..]);
            moving.CopyTo(changed);
        }
        else
        {
            changed[count..].CopyTo(changed);
            moving.CopyTo(changed[^count..]);
        }

        foreach (int source in changed)
        {
            positions[source] = low++;
        }

        foreach (int source in moving)
        {
            potentials[source] += shift;
        }
    }

    /// <summary>A node, with the cost and the flow of the arc to its parent.</summary>
    private struct Node
    {
        public long Cost;
        public long Flow;
        public int Parent;

        /// <summary>The number of sources at or below the node.</summary>
        public int Size;

        /// <summary>The first of them in preorder, if there are any.</summary>
        public int Head;

        /// <summary>The last pivot whose search for the apex came here.</summary>
        public long Visit;
    }
}
