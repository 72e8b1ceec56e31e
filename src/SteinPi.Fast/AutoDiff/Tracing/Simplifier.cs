using System.Runtime.CompilerServices;
using static System.Runtime.CompilerServices.MethodImplOptions;

namespace SteinPi.AutoDiff;

/// <summary>
/// Copies what a trace's results need to another graph, depth first, and merges each sum that is used once into its user. Depth first
/// brings together the operations on one observation, however the model was written, so a window of them fits in the fastest cache.
/// </summary>
internal sealed class Simplifier
{
    private const int VerticesInWindow = 96;

    private Fate[] _fates = [];
    private Visit[] _stack = new Visit[64];
    private (int Vertex, int Next, double Factor)[] _merging = new (int, int, double)[64];

    /// <summary>Replaces each root with its symbol in the other graph. The last is the count of failed guards.</summary>
    /// <param name="from">The trace.</param>
    /// <param name="to">A graph that has only the same inputs.</param>
    /// <param name="roots">The results.</param>
    /// <param name="areLogarithms">Whether only their absolute errors matter, so that their sums may be rearranged freely.</param>
    public void Copy(Graph from, Graph to, Span<Symbol> roots, bool areLogarithms)
    {
        Decide(from, roots, areLogarithms);
        for (int i = 0; i < roots.Length; i++)
        {
            Walk(from, to, roots[i].Vertex, isUrgent: i == roots.Length - 1);
            roots[i] = to.Multiply(roots[i].Factor, _fates[roots[i].Vertex].Image);
        }

        to.Window = 0;
    }

    [MethodImpl(AggressiveOptimization)]
    private void Decide(Graph graph, ReadOnlySpan<Symbol> roots, bool areLogarithms)
    {
        Span<Fate> fates = Scratch.Zeroed(ref _fates, graph.Count);
        foreach (Symbol root in roots)
        {
            (fates[root.Vertex].Uses, fates[root.Vertex].IsFree) = (2, areLogarithms);
        }

        for (int vertex = graph.Count - 1; vertex >= 0; vertex--)
        {
            foreach (Term term in fates[vertex].Uses > 0 ? graph.TermsOf(vertex) : [])
            {
                fates[term.X].Uses++;
                fates[term.Y].Uses++;
                fates[vertex].HasConstant |= term.X == 0;
            }

            if (graph[vertex].Kind == VertexKind.Leaf)
            {
                (fates[vertex].Image, fates[vertex].IsSeen) = (new(1, vertex), true);
            }
        }

        // Elsewhere than in log p's own sum, merging must not spread a factor over a difference, or lose one constant in another.
        for (int vertex = graph.Count - 1; vertex > 0; vertex--)
        {
            Fate user = fates[vertex];
            foreach (Term term in user.Uses > 0 && graph[vertex].Kind == VertexKind.Sum ? graph.TermsOf(vertex) : [])
            {
                ref Fate used = ref fates[term.X];
                if (term.Y == 0 && used.Uses == 1 && graph[term.X].Kind == VertexKind.Sum && (graph[term.X].Count == 1
                    || (user.IsFree
                        ? double.IsNormal(term.Factor)
                        : Math.Abs(term.Factor) == 1 && !(user.HasConstant && used.HasConstant))))
                {
                    (used.IsMerged, used.IsFree) = (true, user.IsFree);
                    used.HasConstant |= user.HasConstant;
                }
            }
        }

        for (int vertex = 0; vertex < graph.Count; vertex++)
        {
            foreach (Term term in graph.TermsOf(vertex))
            {
                fates[vertex].Size += 1 + fates[term.X].Size + fates[term.Y].Size;
            }
        }
    }

    /// <param name="from">The trace.</param>
    /// <param name="to">The copy.</param>
    /// <param name="root">Where to start.</param>
    /// <param name="isUrgent">Whether each vertex is to be computed as soon as it can be.</param>
    [MethodImpl(AggressiveOptimization)]
    private void Walk(Graph from, Graph to, int root, bool isUrgent)
    {
        Span<Fate> fates = _fates;
        int depth = 0;
        for (int next = root; ;)
        {
            if (!fates[next].IsSeen)
            {
                Scratch.Keep(ref _stack, depth + 1);
                (fates[next].IsSeen, _stack[depth++]) = (true, new(next, isUrgent ? 0 : to.Count / VerticesInWindow));
            }

            if (depth == 0)
            {
                return;
            }

            ref Visit visit = ref _stack[depth - 1];
            ReadOnlySpan<Term> terms = from.TermsOf(visit.Vertex);
            while (visit.Next < terms.Length && fates[terms[visit.Next].X].IsSeen && fates[terms[visit.Next].Y].IsSeen)
            {
                visit.Next++;
            }

            if (visit.Next < terms.Length)
            {
                // The smaller factor goes first, since it is the adjoint of the larger: of a sum of squares, say.
                (_, int x, int y) = terms[visit.Next];
                next = fates[y].IsSeen || (!fates[x].IsSeen && fates[x].Size < fates[y].Size) ? x : y;
                continue;
            }

            depth--;
            if (!fates[visit.Vertex].IsMerged)
            {
                to.Window = isUrgent ? 0 : to.Count / VerticesInWindow;
                fates[visit.Vertex].Image = from[visit.Vertex].Kind == VertexKind.Sum
                    ? CopySum(from, to, visit)
                    : CopyCall(from, to, visit);
            }
        }
    }

    [MethodImpl(AggressiveOptimization)]
    private Symbol CopySum(Graph from, Graph to, in Visit visit)
    {
        _merging[0] = (visit.Vertex, 0, 1);
        for (int depth = 1; depth > 0;)
        {
            (int vertex, int next, double factor) = _merging[--depth];
            ReadOnlySpan<Term> terms = from.TermsOf(vertex);
            for (; next < terms.Length && !_fates[terms[next].X].IsMerged; next++)
            {
                to.Include(to.Multiply(factor * terms[next].Factor, _fates[terms[next].X].Image), _fates[terms[next].Y].Image);
            }

            if (next < terms.Length)
            {
                Scratch.Keep(ref _merging, depth + 2);
                _merging[depth++] = (vertex, next + 1, factor);
                _merging[depth++] = (terms[next].X, 0, factor * terms[next].Factor);
            }
        }

        return to.TotalInPieces(visit.Window);
    }

    [MethodImpl(AggressiveOptimization)]
    private Symbol CopyCall(Graph from, Graph to, in Visit visit)
    {
        ReadOnlySpan<Term> terms = from.TermsOf(visit.Vertex);
        Span<Term> operands = [default, default, default];
        for (int i = 0; i < terms.Length; i++)
        {
            Symbol operand = to.Multiply(terms[i].Factor, _fates[terms[i].X].Image);
            operands[i] = new(operand.Factor, operand.Vertex);
        }

        return to.Call(from.Kernels[from[visit.Vertex].Index], operands[..terms.Length]);
    }

    private struct Fate
    {
        public Symbol Image;
        public int Uses;

        /// <summary>The size that it would have as a tree.</summary>
        public float Size;

        public bool IsSeen, IsMerged, IsFree, HasConstant;
    }

    private record struct Visit(int Vertex, int Window, int Next = 0);
}
