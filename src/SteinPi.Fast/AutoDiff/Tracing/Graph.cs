using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using SteinPi.Numerics;
using static System.Runtime.CompilerServices.MethodImplOptions;

namespace SteinPi.AutoDiff;

/// <summary>
/// A computation on scalars, made of sums of products and of calls to kernels. A vertex follows those that it uses, and a short one is
/// never made twice. The graph keeps its memory when it is reset.
/// </summary>
internal sealed partial class Graph
{
    private const int LongestShared = 4;

    private Vertex[] _vertices = new Vertex[256];
    private Term[] _terms = new Term[512];
    private int[] _shared = new int[512];

    public List<Kernel> Kernels { get; } = [];

    public int Count { get; private set; }

    public int TermCount { get; private set; }

    /// <summary>The earliest window for the vertices that are made from now on.</summary>
    public int Window { get; set; }

    public ref Vertex this[int vertex] => ref _vertices[vertex];

    public static Symbol Input(int index) => new(1, index + 1);

    public ReadOnlySpan<Term> TermsOf(int vertex) => _terms.AsSpan(_vertices[vertex].First, _vertices[vertex].Count);

    public void Reset(int inputs)
    {
        (Count, TermCount, Window) = (inputs + 1, 0, 0);
        Scratch.Zeroed(ref _vertices, Count);
        _vertices[0].IsFlat = true;
        Array.Clear(_shared);
        Kernels.Clear();
        _pendingCount = 0;
    }

    [MethodImpl(AggressiveOptimization)]
    public Symbol Add(Symbol a, Symbol b) => a.Vertex == b.Vertex ? new(a.Factor + b.Factor, a.Vertex)
        : a == default ? b
        : b == default ? a
        : new(1, Make(VertexKind.Sum, 0, [new(a.Factor, a.Vertex), new(b.Factor, b.Vertex)]));

    [MethodImpl(AggressiveOptimization)]
    public Symbol Multiply(Symbol a, Symbol b) =>
        Product(a, b) is var term && term.Y == 0
            ? new(term.Factor, term.X)
            : new(term.Factor, Make(VertexKind.Sum, 0, [term with { Factor = 1 }]));

    [MethodImpl(AggressiveOptimization)]
    public Symbol Apply<TFunction>(Symbol a, Symbol b = default)
        where TFunction : struct, IFunction
    {
        Simd64 memo = default;
        return a.IsConstant && b.IsConstant
            ? TFunction.Value<Simd64>(a.Factor, b.Factor, ref memo).Value
            : TFunction.Expand(this, a, b) ?? Call(Kernel<TFunction>.Instance, [new(a.Factor, a.Vertex), new(b.Factor, b.Vertex)]);
    }

    [MethodImpl(AggressiveOptimization)]
    public Symbol Call(Kernel kernel, ReadOnlySpan<Term> operands)
    {
        ReadOnlySpan<Kernel> known = CollectionsMarshal.AsSpan(Kernels);
        int index = 0;
        while (index < known.Length && known[index] != kernel)
        {
            index++;
        }

        if (index == known.Length)
        {
            Kernels.Add(kernel);
        }

        return new(1, Make(VertexKind.Call, index, operands));
    }

    /// <summary>One of the outputs of a call, as <see cref="Kernel"/> numbers them.</summary>
    public int Partial(int call, int output) =>
        Kernels[_vertices[call].Index] == Kernel<Exponential>.Instance ? call : Make(VertexKind.Partial, output, [new(1, call)]);

    /// <summary>The first operand, if the symbol is a call of the kernel.</summary>
    public Symbol? ArgumentOf(Kernel kernel, Symbol symbol) =>
        symbol.Factor == 1 && this[symbol.Vertex].Kind == VertexKind.Call && Kernels[this[symbol.Vertex].Index] == kernel
            ? new Symbol(TermsOf(symbol.Vertex)[0].Factor, TermsOf(symbol.Vertex)[0].X)
            : (Symbol?)null;

    /// <summary>Joins the factors, unless that would overflow or underflow where the numbers themselves need not.</summary>
    [MethodImpl(AggressiveInlining)]
    private Term Product(Symbol a, Symbol b)
    {
        if (!double.IsNormal(a.Factor * b.Factor) && a.Factor != 0 && b.Factor != 0)
        {
            (a, b) = (Unscaled(a), Unscaled(b));
        }

        return new(a.Factor * b.Factor, Math.Max(a.Vertex, b.Vertex), Math.Min(a.Vertex, b.Vertex));
    }

    private Symbol Unscaled(Symbol symbol) =>
        symbol.IsConstant ? symbol : new(1, Make(VertexKind.Sum, 0, [new(symbol.Factor, symbol.Vertex)]));

    [MethodImpl(AggressiveInlining)]
    private static int Hash(VertexKind kind, int index, ReadOnlySpan<Term> terms)
    {
        ulong hash = (ulong)((index << 2) + (int)kind);
        foreach (Term term in terms)
        {
            hash = (hash + BitConverter.DoubleToUInt64Bits(term.Factor)) * 0x9E3779B97F4A7C15;
            hash = ((hash >> 32) + hash + (uint)term.X + ((ulong)term.Y << 24)) * 0xBF58476D1CE4E5B9;
        }

        return (int)(hash >> 33);
    }

    /// <summary>The place in the table that holds such a vertex, or else the empty one where it belongs.</summary>
    [MethodImpl(AggressiveInlining)]
    private ref int Find(VertexKind kind, int index, ReadOnlySpan<Term> terms)
    {
        for (int place = Hash(kind, index, terms); ; place++)
        {
            ref int vertex = ref _shared[place & (_shared.Length - 1)];
            if (vertex == 0 || (this[vertex].Kind == kind && this[vertex].Index == index
                && MemoryMarshal.AsBytes(TermsOf(vertex)).SequenceEqual(MemoryMarshal.AsBytes(terms))))
            {
                return ref vertex;
            }
        }
    }

    [MethodImpl(AggressiveOptimization)]
    private int Make(VertexKind kind, int index, ReadOnlySpan<Term> terms)
    {
        if (terms.Length <= LongestShared)
        {
            if (2 * Count >= _shared.Length)
            {
                GrowTable();
            }

            ref int shared = ref Find(kind, index, terms);
            if (shared != 0)
            {
                return shared;
            }

            shared = Count;
        }

        Scratch.Keep(ref _vertices, Count + 1);
        Scratch.Keep(ref _terms, TermCount + terms.Length);
        (long latest, bool isFlat, int next) = ((long)Window << 32, true, TermCount);
        foreach (Term term in terms)
        {
            _terms[next++] = term;
            latest = Math.Max(latest, TimeOf(term));
            isFlat &= term.Factor == 0 || (this[term.X].IsFlat && this[term.Y].IsFlat);
        }

        _vertices[Count] = new()
        {
            First = TermCount,
            Count = terms.Length,
            Window = (int)(latest >> 32),
            Level = (int)latest + (kind == VertexKind.Partial ? 0 : 1),
            Index = (short)index,
            Kind = kind,
            IsFlat = isFlat || (kind == VertexKind.Call && Kernels[index].IsFlat),
        };
        TermCount = next;
        return Count++;
    }

    /// <summary>The window and the level after which a term can be computed.</summary>
    [MethodImpl(AggressiveInlining)]
    private long TimeOf(Term term) =>
        Math.Max(((long)this[term.X].Window << 32) + this[term.X].Level, ((long)this[term.Y].Window << 32) + this[term.Y].Level);

    private void GrowTable()
    {
        _shared = new int[System.Numerics.BitOperations.RoundUpToPowerOf2((uint)(4 * Count))];
        for (int vertex = 1; vertex < Count; vertex++)
        {
            if (this[vertex].Count is > 0 and <= LongestShared)
            {
                Find(this[vertex].Kind, this[vertex].Index, TermsOf(vertex)) = vertex;
            }
        }
    }
}
