using System.Runtime.CompilerServices;

namespace SteinPi.AutoDiff;

/// <summary>Orders the vertices that a graph's results need: by window, by level, and then so that like operations are adjacent.</summary>
internal sealed class Schedule
{
    private const int ShortSum = 8;

    private Need[] _needs = [];
    private int[] _order = [], _sorted = [], _keys = [], _starts = [], _windows = [];

    public ref Need this[int vertex] => ref _needs[vertex];

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public ReadOnlySpan<int> Make(Graph graph, ReadOnlySpan<Symbol> results)
    {
        Span<Need> needs = Scratch.Zeroed(ref _needs, graph.Count);
        Span<int> order = Scratch.Take(ref _order, graph.Count), keys = Scratch.Take(ref _keys, graph.Count);
        foreach (Symbol result in results)
        {
            needs[result.Vertex].Uses++;
        }

        (int first, int windows) = (order.Length, 0);
        for (int vertex = graph.Count - 1; vertex > 0; vertex--)
        {
            ref Need need = ref needs[vertex];
            ReadOnlySpan<Term> terms = graph.TermsOf(vertex);
            if ((need.Uses == 0 && need.Partial == 0) || graph[vertex].Kind == VertexKind.Leaf)
            {
                continue;
            }

            if (graph[vertex].Kind == VertexKind.Partial)
            {
                ref Need call = ref needs[terms[0].X];
                (need.Partial, call.Partial) = (call.Partial, vertex);
                call.Order = Math.Max(call.Order, graph[vertex].Index > graph[terms[0].X].Count ? 2 : 1);
                continue;
            }

            foreach (Term term in terms)
            {
                needs[term.X].Uses++;
                needs[term.Y].Uses++;
                need.Linear += term.X != 0 && term.Y == 0 ? 1 : 0;
                need.Products += term.Y != 0 ? 1 : 0;
            }

            keys[vertex] = graph[vertex].Kind == VertexKind.Call
                ? (ShortSum * ShortSum) + (3 * graph[vertex].Index) + need.Order
                : (Math.Min(need.Linear, ShortSum - 1) * ShortSum) + Math.Min(need.Products, ShortSum - 1);
            (order[--first], windows) = (vertex, Math.Max(windows, graph[vertex].Window + 1));
        }

        order = order[first..];
        Span<int> byKind = Scratch.Take(ref _sorted, order.Length);
        Sort(order, byKind, (ShortSum * ShortSum) + (3 * graph.Kernels.Count));
        Sort(byKind, order, NumberLevels(graph, order, windows));
        return order;
    }

    /// <summary>Numbers the levels of all the windows in turn, makes those the keys, and returns how many there are.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int NumberLevels(Graph graph, ReadOnlySpan<int> vertices, int windows)
    {
        Span<int> starts = Scratch.Zeroed(ref _windows, windows + 1);
        foreach (int vertex in vertices)
        {
            starts[graph[vertex].Window + 1] = Math.Max(starts[graph[vertex].Window + 1], graph[vertex].Level + 1);
        }

        for (int window = 0; window < windows; window++)
        {
            starts[window + 1] += starts[window];
        }

        foreach (int vertex in vertices)
        {
            _keys[vertex] = starts[graph[vertex].Window] + graph[vertex].Level;
        }

        return starts[windows];
    }

    /// <summary>A counting sort, which is stable.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Sort(ReadOnlySpan<int> vertices, Span<int> sorted, int keyCount)
    {
        Span<int> starts = Scratch.Zeroed(ref _starts, keyCount + 1);
        foreach (int vertex in vertices)
        {
            starts[_keys[vertex] + 1]++;
        }

        for (int key = 0; key < keyCount; key++)
        {
            starts[key + 1] += starts[key];
        }

        foreach (int vertex in vertices)
        {
            sorted[starts[_keys[vertex]]++] = vertex;
        }
    }

    /// <summary>What the results ask of one vertex.</summary>
    internal struct Need
    {
        /// <summary>How many terms and results have yet to read it.</summary>
        public int Uses;

        /// <summary>A call's first partial that is needed, or a partial's next.</summary>
        public int Partial;

        /// <summary>The highest order among those.</summary>
        public int Order;

        public int Linear, Products;
        public int Slot;
    }
}
