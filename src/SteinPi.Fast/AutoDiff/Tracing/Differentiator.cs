using System.Runtime.CompilerServices;

namespace SteinPi.AutoDiff;

/// <summary>Adds a result's gradient to its graph, in reverse mode. Done again to gradient·v, it gives a Hessian-vector product.</summary>
/// <remarks>
/// An adjoint is computed as soon as its own terms are. That of one observation does not wait for the rest of log p, so most models go
/// forwards and backwards over their data in one pass.
/// </remarks>
internal sealed class Differentiator
{
    // For each vertex, a list of the terms of its adjoint.
    private int[] _heads = [];
    private (Term Term, int Next)[] _links = new (Term, int)[256];
    private int _count;

    /// <param name="graph">Grows by the derivatives.</param>
    /// <param name="result">What to differentiate.</param>
    /// <param name="gradient">Receives the derivative for each of the first inputs.</param>
    /// <param name="isCareful">
    /// Whether a zero must silence an infinite slope, as it does on the tape. That costs a call for each product.
    /// </param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Run(Graph graph, Symbol result, Span<Symbol> gradient, bool isCareful)
    {
        Scratch.Zeroed(ref _heads, graph.Count);
        _count = 1;
        gradient.Clear();
        Pass(graph, result.Vertex, result.Factor, 0, 0);
        for (int vertex = result.Vertex; vertex > 0; vertex--)
        {
            Vertex own = graph[vertex];
            if (_heads[vertex] == 0 || (own.Kind == VertexKind.Leaf && vertex > gradient.Length))
            {
                continue;
            }

            (double factor, int adjoint) = Collect(graph, vertex, isCareful);
            if (own.Kind == VertexKind.Leaf)
            {
                gradient[vertex - 1] = new(factor, adjoint);
            }
            else if (own.Kind == VertexKind.Sum)
            {
                foreach ((double multiple, int x, int y) in graph.TermsOf(vertex))
                {
                    Pass(graph, x, (x == y ? 2 : 1) * factor * multiple, y, adjoint);
                    Pass(graph, y, x == y ? 0 : factor * multiple, x, adjoint);
                }
            }
            else
            {
                PassThroughCall(graph, own.Kind == VertexKind.Call ? vertex : graph.TermsOf(vertex)[0].X, vertex, new(factor, adjoint));
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void PassThroughCall(Graph graph, int call, int vertex, Symbol adjoint)
    {
        ReadOnlySpan<Term> operands = graph.TermsOf(call);
        bool hasSlopes = call == vertex || !graph.Kernels[graph[call].Index].IsLinear;
        for (int i = 0; i < operands.Length && hasSlopes; i++)
        {
            if (operands[i].Factor != 0 && !graph[operands[i].X].IsFlat)
            {
                int output = call == vertex ? 1 + i : Kernel.SecondOutput(operands.Length, graph[vertex].Index - 1, i);
                Pass(graph, operands[i].X, adjoint.Factor * operands[i].Factor, graph.Partial(call, output), adjoint.Vertex);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Pass(Graph graph, int to, double factor, int slope, int adjoint)
    {
        if (factor != 0 && !graph[to].IsFlat)
        {
            Scratch.Keep(ref _links, _count + 1);
            _links[_count] = (new(factor, slope, adjoint), _heads[to]);
            _heads[to] = _count++;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Symbol Collect(Graph graph, int vertex, bool isCareful)
    {
        for (int link = _heads[vertex]; link != 0; link = _links[link].Next)
        {
            (double factor, int slope, int adjoint) = _links[link].Term;
            if (isCareful && slope != 0 && adjoint != 0)
            {
                graph.Include(factor, graph.Apply<Gate>(new(1, slope), new(1, adjoint)));
            }
            else
            {
                graph.Include(new(factor, slope), new(1, adjoint));
            }
        }

        return graph.TotalInPieces(firstWindow: 0);
    }
}
