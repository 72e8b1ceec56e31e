using SteinPi.Numerics;

namespace SteinPi.AutoDiff;

/// <summary>A target written as one method for log p. Its gradient and Hessian-vector products are found automatically.</summary>
/// <remarks>
/// The method runs on several threads at once, and must give the same result whenever it is given the same parameters: keep no mutable
/// state, and do not change the data. It is first called with every unconstrained coordinate 0, to learn the parameters.
/// Each call of the library then traces it and replays the trace for many points at once, so it may run only a few times.
/// </remarks>
public abstract class Model : Target
{
    private Layout? _layout;

    /// <inheritdoc/>
    public sealed override int Dimension => Layout.Dimension;

    /// <summary>The names of the parameters' elements in the order declared, then those of the derived quantities.</summary>
    public sealed override IReadOnlyList<string> Names => Layout.Names;

    /// <inheritdoc/>
    public sealed override int ParameterCount => Layout.ParameterCount;

    /// <summary>The names of the unconstrained coordinates: those of the parameters, less what their constraints determine.</summary>
    public sealed override IReadOnlyList<string> UnconstrainedNames => Layout.UnconstrainedNames;

    internal sealed override IReadOnlyList<string> KeptNames => Layout.KeptNames;

    internal Obstacles Obstacles => field ??= new();

    private Layout Layout => _layout ?? Discover();

    /// <summary>Makes a model from one function.</summary>
    /// <param name="logDensity">Declares the parameters and returns log p, as <see cref="LogDensity(Parameters)"/> does.</param>
    /// <example><code>Model model = Model.Create(p =&gt; Densities.Normal(p.Real("x"), 0, 1));</code></example>
    public static Model Create(Func<Parameters, Real> logDensity)
    {
        ArgumentNullException.ThrowIfNull(logDensity);
        return new FunctionModel(logDensity);
    }

    /// <inheritdoc/>
    public sealed override double LogDensity(ReadOnlySpan<double> point, Span<double> score)
    {
        Layout layout = Layout;
        RequireLength(point.Length, layout.Dimension, nameof(point));
        RequireLength(score.Length, layout.Dimension, nameof(score));
        using Tape tape = Tape.Enter();
        double logDensity = Differentiate(tape, layout, point);
        tape.CopyGradient(score);
        return logDensity;
    }

    /// <inheritdoc/>
    /// <remarks>The product is exact. Straight after a call on the same thread at the same point, it reuses that call's work.</remarks>
    public sealed override bool TryHessianVectorProduct(ReadOnlySpan<double> point, ReadOnlySpan<double> direction, Span<double> product)
    {
        Layout layout = Layout;
        RequireLength(point.Length, layout.Dimension, nameof(point));
        RequireLength(direction.Length, layout.Dimension, nameof(direction));
        RequireLength(product.Length, layout.Dimension, nameof(product));
        using Tape tape = Tape.Enter();
        if (!tape.TryResume(layout.Id, point))
        {
            Differentiate(tape, layout, point);
        }

        tape.MultiplyHessian(direction, product);
        foreach (double element in product)
        {
            if (!double.IsFinite(element))
            {
                return false;
            }
        }

        return true;
    }

    /// <inheritdoc/>
    /// <remarks>It names the density, the argument and the element at fault, or the parameter whose bounds leave no room.</remarks>
    public sealed override string? ExplainRejection(ReadOnlySpan<double> point) => Explain(point).Reason;

    /// <inheritdoc/>
    public sealed override void Constrain(ReadOnlySpan<double> point, Span<double> values)
    {
        RequireLength(point.Length, Dimension, nameof(point));
        RequireLength(values.Length, Layout.ValueCount, nameof(values));
        Convert(Purpose.Constrain, point, values);
    }

    /// <inheritdoc/>
    public sealed override void Unconstrain(ReadOnlySpan<double> values, Span<double> point)
    {
        RequireLength(point.Length, Dimension, nameof(point));
        RequireLength(values.Length, values.Length == Layout.ValueCount ? values.Length : ParameterCount, nameof(values));
        Convert(Purpose.Unconstrain, values, point);
    }

    internal sealed override void Keep(ReadOnlySpan<double> point, Span<double> values) => Convert(Purpose.Keep, point, values);

    internal sealed override ArgumentException? FindBadData(ReadOnlySpan<double> point, string preface) =>
        Explain(point) is (var reason, var (density, argument, index))
            ? new BadDataException(preface + reason, density, argument, index)
            : null;

    internal sealed override IReadOnlyList<string> FindUnnormalized(ReadOnlySpan<double> point)
    {
        (var audit, double[] values) = (new PriorAudit(), new double[Names.Count]);
        Constrain(point, values);
        using Tape tape = Tape.Enter();
        Differentiate(tape, Layout, point, new() { Audit = audit });
        return audit.Conclude(Layout.Parameters, values);
    }

    internal sealed override Target Prepare(Context context, ReadOnlySpan<double> near) => TracedModel.Open(context, this, near);

    /// <summary>Runs the method before a tracer, gives the symbols of its results, and returns the size of its tape.</summary>
    internal (int Nodes, int Steps) Trace(Tracer tracer, Product product, ReadOnlySpan<double> point, Span<Symbol> results)
    {
        Layout layout = Layout;
        using Tape tape = Tape.Enter();
        tape.Reset(point, tracer);
        int first = tape.Allocate(results.Length);
        Purpose purpose = product switch { Product.Values => Purpose.Constrain, Product.Kept => Purpose.Keep, _ => Purpose.Differentiate };
        Real logDensity = Run(tape, layout, purpose, first);
        for (int i = 0; i < results.Length; i++)
        {
            results[i] = tracer[purpose == Purpose.Differentiate ? logDensity : tape.Read(first + i)];
        }

        return tape.Size;
    }

    /// <summary>Declares the parameters and returns log p: the log prior plus the log likelihood, up to a constant.</summary>
    /// <param name="p">Declares each parameter and gives its value.</param>
    protected abstract Real LogDensity(Parameters p);

    private static void RequireLength(int length, int expected, string name)
    {
        if (length != expected)
        {
            throw new ArgumentException($"The model needs {expected} elements, not {length}.", name);
        }
    }

    private Layout Discover()
    {
        var layout = new Layout();
        using Tape tape = Tape.Enter();
        tape.Reset([]);
        Run(tape, layout, Purpose.Discover, output: 0);
        return layout.Dimension > 0
            ? Interlocked.CompareExchange(ref _layout, layout, null) ?? layout
            : throw new InvalidOperationException("The model declares no parameter that can vary.");
    }

    /// <summary>
    /// A first run finds the fault. A second, which knows what is coming, finds its line and which pass through that it is.
    /// </summary>
    private (string? Reason, (string, string, int)? BadData) Explain(ReadOnlySpan<double> point)
    {
        Layout layout = Layout;
        RequireLength(point.Length, layout.Dimension, nameof(point));
        using Tape tape = Tape.Enter();
        var explanation = new Explanation();
        double[] score = new double[layout.Dimension];
        double logDensity = Differentiate(tape, layout, point, explanation);
        tape.CopyGradient(score);
        if (explanation.Blame(logDensity, score) is { } culprit)
        {
            Differentiate(tape, layout, point, explanation = new(culprit));
        }

        return (explanation.Conclude(logDensity, score, layout.UnconstrainedNames), double.IsFinite(logDensity)
            ? null
            : explanation.BadData);
    }

    private double Differentiate(Tape tape, Layout layout, ReadOnlySpan<double> point, Explanation? explanation = null)
    {
        tape.Reset(point, explanation);
        Real logDensity = Run(tape, layout, Purpose.Differentiate, output: 0);
        tape.Differentiate(logDensity);
        tape.Seal(layout.Id);
        return logDensity.Primal;
    }

    // A bound may be any function of earlier parameters, so converting runs the method too.
    private void Convert(Purpose purpose, ReadOnlySpan<double> input, Span<double> output)
    {
        Layout layout = Layout;
        using Tape tape = Tape.Enter();
        tape.Reset(input);
        int first = tape.Allocate(output.Length);
        Run(tape, layout, purpose, first);
        tape.Span(first, output.Length).CopyTo(output);
    }

    private Real Run(Tape tape, Layout layout, Purpose purpose, int output)
    {
        tape.Reader = new(layout, purpose, output);
        return LogDensity(new Parameters(tape)) + tape.Reader.Finish();
    }

    private sealed class FunctionModel(Func<Parameters, Real> logDensity) : Model
    {
        protected override Real LogDensity(Parameters p) => logDensity(p);
    }
}
