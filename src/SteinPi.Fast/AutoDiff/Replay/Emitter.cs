using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using static System.Runtime.CompilerServices.MethodImplOptions;

namespace SteinPi.AutoDiff;

/// <summary>Writes a graph's <see cref="Routine"/>. A slot is used again as soon as its number has been read for the last time.</summary>
internal sealed class Emitter
{
    private const int FewestSharedInPanel = 3;

    // In cycles, beside about one for each term.
    private const int SumCost = 3, CallCost = 12, RunCost = 2;

    private readonly Schedule _needs = new();
    private readonly Stack<int> _free = [];
    private Routine _routine = new();
    private int _run;

    [MethodImpl(AggressiveOptimization)]
    public void Emit(Graph graph, int inputs, ReadOnlySpan<Symbol> results, Routine routine)
    {
        ReadOnlySpan<int> order = _needs.Make(graph, results);
        (_routine, _run, routine.Slots, routine.Cost) = (routine, -1, Routine.FirstInput + inputs, 0);
        _free.Clear();
        routine.Code.Clear();
        routine.Constants.Clear();
        routine.Kernels.Clear();
        routine.Kernels.AddRange(graph.Kernels);
        _needs[0].Uses = int.MaxValue;
        for (int input = 0; input < inputs; input++)
        {
            _needs[1 + input].Slot = Routine.FirstInput + input;
        }

        for (int next = 0; next < order.Length;)
        {
            next += graph[order[next]].Kind == VertexKind.Call ? EmitCall(graph, order[next])
                : IsPanel(graph, order[next..]) ? EmitPanel(graph, order.Slice(next, Routine.PanelRows))
                : EmitSum(graph, order[next]);
        }

        routine.Code.Add(Routine.End);
        routine.Results.Clear();
        foreach (Symbol result in results)
        {
            routine.Results.Add(result with { Vertex = _needs[result.Vertex].Slot });
        }
    }

    /// <summary>A row's terms without its constant, which may stand first or last.</summary>
    [MethodImpl(AggressiveInlining)]
    private static ReadOnlySpan<Term> Row(Graph graph, int vertex, out double constant)
    {
        ReadOnlySpan<Term> terms = graph.TermsOf(vertex);
        constant = terms[0].X == 0 ? terms[0].Factor : terms[^1].X == 0 ? terms[^1].Factor : 0;
        return terms[0].X == 0 ? terms[1..] : terms[^1].X == 0 ? terms[..^1] : terms;
    }

    [MethodImpl(AggressiveOptimization)]
    private bool IsPanel(Graph graph, ReadOnlySpan<int> rows)
    {
        if (rows.Length < Routine.PanelRows || _needs[rows[0]].Linear <= FewestSharedInPanel)
        {
            return false;
        }

        ReadOnlySpan<Term> first = Row(graph, rows[0], out _);
        foreach (int row in rows[..Routine.PanelRows])
        {
            // Rows of one level do not use each other.
            ReadOnlySpan<Term> terms = Row(graph, row, out _);
            bool isAlike = graph[row].Kind == VertexKind.Sum && terms.Length == first.Length && _needs[row].Linear == first.Length
                && (graph[row].Window, graph[row].Level) == (graph[rows[0]].Window, graph[rows[0]].Level);
            for (int j = 1; isAlike && j < terms.Length; j++)
            {
                isAlike = terms[j].X == first[j].X;
            }

            if (!isAlike)
            {
                return false;
            }
        }

        return true;
    }

    [MethodImpl(AggressiveOptimization)]
    private int EmitPanel(Graph graph, ReadOnlySpan<int> rows)
    {
        int length = _needs[rows[0]].Linear, start = _routine.Constants.Count;
        Continue(Routine.Panels, length - 1, 0, cost: rows.Length * (1 + length) * 3 / 4);
        CollectionsMarshal.SetCount(_routine.Constants, start + (rows.Length * (1 + length)));
        Span<double> constants = CollectionsMarshal.AsSpan(_routine.Constants)[start..];
        for (int i = 0; i < rows.Length; i++)
        {
            ReadOnlySpan<Term> terms = Row(graph, rows[i], out constants[i]);
            for (int j = 0; j < length; j++)
            {
                constants[((1 + j) * rows.Length) + i] = terms[j].Factor;
                int slot = Read(terms[j].X);
                if (j == 0 || i == rows.Length - 1)
                {
                    _routine.Code.Add(slot);
                }
            }
        }

        foreach (int row in rows)
        {
            _routine.Code.Add(Write(row));
        }

        return rows.Length;
    }

    [MethodImpl(AggressiveOptimization)]
    private int EmitSum(Graph graph, int vertex)
    {
        (List<int> code, List<double> constants) = (_routine.Code, _routine.Constants);
        ReadOnlySpan<Term> terms = graph.TermsOf(vertex);
        (int linear, int products) = (_needs[vertex].Linear, _needs[vertex].Products);
        Continue(Routine.Sums, linear, products, SumCost + terms.Length + products);
        int start = constants.Count;
        constants.Add(0);
        foreach (Term term in terms)
        {
            if (term.X == 0)
            {
                constants[start] += term.Factor;
            }
            else if (term.Y == 0)
            {
                constants.Add(term.Factor);
                code.Add(Read(term.X));
            }
        }

        foreach (Term term in terms)
        {
            if (term.Y != 0)
            {
                constants.Add(term.Factor);
                code.Add(Read(term.X));
                code.Add(Read(term.Y));
            }
        }

        code.Add(Write(vertex));
        return 1;
    }

    [MethodImpl(AggressiveOptimization)]
    private int EmitCall(Graph graph, int vertex)
    {
        List<int> code = _routine.Code;
        ReadOnlySpan<Term> operands = graph.TermsOf(vertex);
        Continue(graph[vertex].Index, _needs[vertex].Order, 0, CallCost);
        foreach (Term operand in operands)
        {
            _routine.Constants.Add(operand.Factor);
            code.Add(Read(operand.X));
        }

        int outputs = code.Count;
        for (int output = 0; output < Kernel.Outputs(operands.Length, _needs[vertex].Order); output++)
        {
            code.Add(output == 0 && _needs[vertex].Uses > 0 ? Write(vertex) : Routine.Discard * Routine.SlotScale);
        }

        for (int partial = _needs[vertex].Partial; partial != 0; partial = _needs[partial].Partial)
        {
            code[outputs + graph[partial].Index] = Write(partial);
        }

        return 1;
    }

    /// <summary>Counts one more operation in the last run, or starts a run if that is of another kind.</summary>
    [MethodImpl(AggressiveInlining)]
    private void Continue(int kind, int first, int second, int cost)
    {
        List<int> code = _routine.Code;
        if (_run < 0 || code[_run] != kind || code[_run + 2] != first || code[_run + 3] != second)
        {
            (_run, cost) = (code.Count, cost + RunCost);
            code.AddRange(kind, 0, first, second);
        }

        code[_run + 1]++;
        _routine.Cost += cost;
    }

    /// <summary>An operation reads all its operands before it writes, so it may write where it has read.</summary>
    [MethodImpl(AggressiveInlining)]
    private int Read(int vertex)
    {
        if (--_needs[vertex].Uses == 0)
        {
            _free.Push(_needs[vertex].Slot);
        }

        return _needs[vertex].Slot * Routine.SlotScale;
    }

    [MethodImpl(AggressiveInlining)]
    private int Write(int vertex) => (_needs[vertex].Slot = _free.TryPop(out int slot) ? slot : _routine.Slots++) * Routine.SlotScale;
}
