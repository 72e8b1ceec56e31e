using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace SteinPi.AutoDiff;

/// <summary>Turns one evaluation of a model into a <see cref="AutoDiff.Graph"/>, which holds at any point that passes its guards.</summary>
internal sealed class Tracer : Observer
{
    // A larger trace would take longer to compile than a short run does, and hundreds of megabytes.
    private const int MostTerms = 1 << 22;

    private readonly List<bool> _outcomes = [];
    private Symbol[] _symbols = [], _scratch = [];
    private int _bound, _comparisons;
    private bool _seeksDeparture;
    private Obstacles? _obstacles;

    public Graph Graph { get; } = new();

    /// <summary>How many of the model's comparisons come out otherwise than they did here.</summary>
    public Symbol FailedGuards { get; private set; }

    /// <summary>Why the graph cannot stand for the model. Null if it can.</summary>
    public string? Obstacle { get; private set; }

    /// <summary>How many of the graph's terms came from operations on vectors.</summary>
    public int VectorTerms { get; private set; }

    /// <summary>How many of its calls are slow, and no quicker in lanes.</summary>
    public int LaneWiseCalls { get; set; }

    /// <summary>A slot that was never bound holds a constant.</summary>
    public Symbol this[Real value]
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => value.IsVariable && Tape.Current.SlotOf(value.Id) is var slot && slot < _bound && !_symbols[slot].IsConstant
            ? _symbols[slot]
            : value.Primal;
    }

    /// <param name="obstacles">The model's.</param>
    /// <param name="dimension">The first so many slots of the tape are inputs.</param>
    /// <param name="inputs">The graph's inputs, which may be more.</param>
    /// <param name="seeksDeparture">Whether to take the first comparison that differs from the last trace's as an obstacle.</param>
    public void Begin(Obstacles obstacles, int dimension, int inputs, bool seeksDeparture = false)
    {
        Graph.Reset(inputs);
        (_obstacles, _seeksDeparture, _bound, _comparisons) = (obstacles, seeksDeparture, 0, 0);
        (FailedGuards, Obstacle, VectorTerms, LaneWiseCalls) = (0, null, 0, 0);
        for (int k = 0; k < dimension; k++)
        {
            Bind(k, Graph.Input(k));
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Bind(int slot, Symbol symbol)
    {
        Scratch.Keep(ref _symbols, slot + 1);
        while (_bound <= slot)
        {
            _symbols[_bound++] = default;
        }

        _symbols[slot] = symbol;
    }

    public Span<Symbol> TakeScratch(int length) => Scratch.Take(ref _scratch, length);

    /// <summary>Whether the trace goes on, and may grow by so many terms.</summary>
    public bool HasRoomFor(long terms)
    {
        if (Graph.TermCount + terms > MostTerms)
        {
            Escape("grows too large to trace");
        }

        return Obstacle is null;
    }

    /// <summary>Binds a slot to the sum of the products of two strided runs of elements.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Dot(int result, int length, (Operand Of, int First, int Stride) a, (Operand Of, int First, int Stride) b)
    {
        Tape tape = Tape.Current;
        for (int i = 0; i < length && HasRoomFor(length); i++)
        {
            Graph.Include(this[tape.Read(a.Of, a.First + (i * a.Stride))], this[tape.Read(b.Of, b.First + (i * b.Stride))]);
        }

        Bind(result, Graph.Total());
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void Call<TFunction>(int result, Real a, Real b)
    {
        if (HasRoomFor(2))
        {
            Bind(result, Graph.Apply<TFunction>(this[a], this[b]));
        }
    }

    public override void Show<TOperation>(Tape tape, in Step step)
    {
        int before = Graph.TermCount;
        if (HasRoomFor(step.Length))
        {
            base.Show<TOperation>(tape, step);
        }

        VectorTerms += Graph.TermCount - before;
    }

    public override void Copy(int result, Real value) => Bind(result, this[value]);

    public override void Compare(Real a, Real b, bool orEqual)
    {
        bool holds = orEqual ? a.Primal <= b.Primal : a.Primal < b.Primal;
        if (_seeksDeparture && _comparisons < _outcomes.Count && _outcomes[_comparisons] != holds)
        {
            Escape("branches on a comparison that often goes the other way");
        }

        CollectionsMarshal.SetCount(_outcomes, Math.Max(_outcomes.Count, _comparisons + 1));
        _outcomes[_comparisons++] = holds;
        if (HasRoomFor(6))
        {
            Symbol test = orEqual ? Graph.Apply<AtMost>(this[a], this[b]) : Graph.Apply<Less>(this[a], this[b]);
            FailedGuards = Graph.Add(FailedGuards, holds ? Graph.Add(1, Graph.Multiply(-1, test)) : test);
        }
    }

    public override void Escape(string how) => Obstacle ??= _obstacles!.Describe(how);
}

/// <summary>What keeps one model out of lanes, and where. Finding a line is slow and allocates, so each is found once.</summary>
internal sealed class Obstacles
{
    private readonly System.Collections.Concurrent.ConcurrentDictionary<string, string> _known = new(concurrencyLevel: 1, capacity: 1);

    public string Describe(string how) => _known.GetOrAdd(how, static how => $"it {how}{CallSite.Describe()}");
}
