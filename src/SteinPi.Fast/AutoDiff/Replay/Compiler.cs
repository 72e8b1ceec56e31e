namespace SteinPi.AutoDiff;

/// <summary>What a routine computes. Its last result is always the number of guards that failed.</summary>
internal enum Product
{
    /// <summary>The gradient, and then log p.</summary>
    Gradient,

    /// <summary>The Hessian times a direction, which is the second half of the inputs.</summary>
    Hessian,

    /// <summary>The parameters and the derived quantities.</summary>
    Values,

    /// <summary>The quantities that the model keeps.</summary>
    Kept,
}

/// <summary>
/// Traces a model at one point and makes a <see cref="Routine"/> of it. It keeps its memory, and serves one thread at a time.
/// </summary>
internal sealed class Compiler
{
    // The tape's cycles for a scalar operation, and for starting one on vectors. A term of one takes about a cycle for each vector.
    private const int NodeCost = 18, StepCost = 120;

    private readonly Tracer _tracer = new();
    private readonly Graph _graph = new();
    private readonly Simplifier _simplifier = new();
    private readonly Differentiator _differentiator = new();
    private readonly Emitter _emitter = new();
    private Symbol[] _results = [];

    /// <summary>About how many cycles the tape takes over what was last compiled, for one point.</summary>
    public long TapeCost { get; private set; }

    /// <summary>About the most memory that it has needed.</summary>
    public long Bytes { get; private set; }

    /// <summary>Returns null, or why the model cannot be replayed.</summary>
    public string? Compile(Model model, Product product, ReadOnlySpan<double> point, bool isCareful, Routine routine)
    {
        int d = point.Length, inputs = product == Product.Hessian ? 2 * d : d;
        bool isDerivative = product is Product.Gradient or Product.Hessian;
        int count = isDerivative ? 1 : product == Product.Values ? model.Names.Count : model.KeptNames.Count;
        Span<Symbol> results = Scratch.Take(ref _results, d + count + 1), roots = results[d..];
        _tracer.Begin(model.Obstacles, d, inputs);
        (int nodes, int steps) = model.Trace(_tracer, product, point, roots[..^1]);
        Bytes = Math.Max(Bytes, 128L * _tracer.Graph.TermCount);
        if (_tracer.Obstacle is { } obstacle)
        {
            return obstacle;
        }

        TapeCost = (NodeCost * (long)nodes) + (StepCost * (long)steps)
            + (3L * _tracer.VectorTerms / Numerics.Wide.LanesOf(Numerics.Simd.Widest));
        roots[^1] = _tracer.FailedGuards;
        _graph.Reset(inputs);
        _simplifier.Copy(_tracer.Graph, _graph, roots, areLogarithms: isDerivative);
        if (isDerivative)
        {
            _differentiator.Run(_graph, roots[0], results[..d], isCareful);
        }

        if (product == Product.Hessian)
        {
            for (int k = 0; k < d; k++)
            {
                _graph.Include(results[k], Graph.Input(d + k));
            }

            _differentiator.Run(_graph, _graph.Total(), results.Slice(1, d), isCareful);
        }

        _emitter.Emit(_graph, inputs, product switch { Product.Gradient => results, Product.Hessian => results[1..], _ => roots }, routine);
        // Such calls outweigh all else, and a lone point would make each twice over, for its idle lane.
        routine.Cost = _tracer.LaneWiseCalls > 0 ? Math.Max(routine.Cost, 2 * TapeCost) : routine.Cost;
        return null;
    }

    /// <summary>Names the first comparison that comes out otherwise at one point than at another. Null if none does.</summary>
    public string? FindBranch(Model model, ReadOnlySpan<double> point, ReadOnlySpan<double> other)
    {
        for (int pass = 0; pass < 2; pass++)
        {
            _tracer.Begin(model.Obstacles, point.Length, point.Length, seeksDeparture: pass == 1);
            model.Trace(_tracer, Product.Gradient, pass == 0 ? point : other, Scratch.Take(ref _results, 1));
        }

        return _tracer.Obstacle;
    }
}
