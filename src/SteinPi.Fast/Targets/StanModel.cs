using System.Numerics.Tensors;
using System.Runtime.CompilerServices;
using System.Text;
using SteinPi.Native;
using SteinPi.Numerics;
using SteinPi.Targets;

namespace SteinPi;

/// <summary>A Stan model compiled by BridgeStan 2.x, with its data. Any number of threads may use it.</summary>
/// <remarks>
/// The density is over Stan's unconstrained parameters: it has the Jacobian of their transforms and drops constant terms.
/// What the model prints goes to standard error.
/// </remarks>
public sealed class StanModel : Target, IDisposable
{
    private readonly BridgeStanModel _model;
    private readonly Lazy<StanRounding> _rounding;
    private readonly long? _seed;
    private int _hasReportedFailure;

    private StanModel(BridgeStanModel model)
    {
        _model = model;
        _rounding = new(() => new(model.Names, Dimension, TryConstrain));
        Names = Array.AsReadOnly(model.Names);
        UnconstrainedNames = Array.AsReadOnly(StanOrder.RightNames(model.UnconstrainedNames, model.Names, TryConstrain));
    }

    private StanModel(StanModel plain, long seed)
    {
        (_model, _rounding, _seed, UnconstrainedNames) = (plain._model, plain._rounding, seed, plain.UnconstrainedNames);
        Names = Array.AsReadOnly(_model.AllNames());
    }

    /// <summary>The name that Stan's compiler gave the model.</summary>
    public string Name => _model.Name;

    /// <summary>BridgeStan's account of its own version, Stan's, and the flags that the model was built with.</summary>
    public string BuildInfo => _model.Info;

    /// <summary>Whether threads take turns to call the model, because it was built without <c>STAN_THREADS=true</c>.</summary>
    public bool IsSerialized => !_model.IsThreadSafe;

    /// <inheritdoc/>
    public override int Dimension => _model.UnconstrainedNames.Length;

    /// <summary>
    /// The model's parameters in Stan's order and spelling, such as <c>beta.2.1</c>. Those derived from them follow only after
    /// <see cref="WithDerivedQuantities"/>.
    /// </summary>
    public override IReadOnlyList<string> Names { get; }

    /// <inheritdoc/>
    public override int ParameterCount => _model.Names.Length;

    /// <summary>Stan's names for the unconstrained coordinates, each moved to the coordinate that it really describes.</summary>
    public override IReadOnlyList<string> UnconstrainedNames { get; }

    /// <summary>The same names in Stan's own order, which is wrong for an array of vectors.</summary>
    internal IReadOnlyList<string> StanNames => _model.UnconstrainedNames;

    /// <summary>Loads a compiled model, which runs its code and keeps it in the process for good, and gives it data.</summary>
    /// <param name="libraryPath">The file that BridgeStan built, such as <c>bernoulli_model.so</c>.</param>
    /// <param name="dataJson">The text of the data in Stan's JSON format, or null for none.</param>
    /// <param name="seed">Seeds any random numbers in the model's <c>transformed data</c>.</param>
    /// <exception cref="ArgumentException">The file is no such model, the data do not suit it, or it has no parameters.</exception>
    public static StanModel Load(string libraryPath, string? dataJson = null, uint seed = 0)
    {
        ArgumentException.ThrowIfNullOrEmpty(libraryPath);
        dataJson = dataJson?.TrimStart('\uFEFF').Trim() ?? "";
        if (dataJson.Contains('\0', StringComparison.Ordinal))
        {
            throw new ArgumentException("The data hold a NUL character, so they are not JSON text.", nameof(dataJson));
        }

        var model = BridgeStanModel.Construct(libraryPath, dataJson, seed);
        if (model.UnconstrainedNames.Length == 0)
        {
            model.Dispose();
            throw new ArgumentException($"{libraryPath} has no parameters, so there is no distribution to work with.");
        }

        return new(model);
    }

    /// <summary>
    /// The same model and data, with the transformed parameters and generated quantities after the parameters in
    /// <see cref="Names"/> and <see cref="Constrain"/>. They cost nothing while sampling. Disposing either model frees both.
    /// </summary>
    /// <param name="seed">With the point, this decides a draw's random numbers, so neither threads nor order change them.</param>
    /// <remarks>Where Stan rejects a draw's derived quantities they are NaN, and its first message goes to standard error.</remarks>
    public StanModel WithDerivedQuantities(long seed = 0) => new(this, seed);

    /// <summary>Evaluates log p and its gradient.</summary>
    /// <param name="point">Where, in unconstrained coordinates.</param>
    /// <param name="score">Receives ∇log p, or NaNs where Stan rejects the point.</param>
    /// <returns>log p, or −∞ where Stan rejects the point.</returns>
    /// <exception cref="InvalidOperationException">The Stan program is at fault, as with an index out of range.</exception>
    public override double LogDensity(ReadOnlySpan<double> point, Span<double> score)
    {
        RequireLength(point, Dimension);
        RequireLength(score, Dimension);
        using BridgeStanOutcome outcome = _model.Gradient(point, score, out double logDensity);
        if (!outcome.Failed)
        {
            return logDensity;
        }

        score.Fill(double.NaN);
        return outcome.IsFatal ? throw Failure(outcome) : double.NegativeInfinity;
    }

    /// <summary>Says why Stan rejects a point.</summary>
    /// <param name="point">Where, in unconstrained coordinates.</param>
    /// <returns>Stan's message, or null if it raises no error there.</returns>
    public override string? ExplainRejection(ReadOnlySpan<double> point)
    {
        RequireLength(point, Dimension);
        using BridgeStanOutcome outcome = _model.Gradient(point, new double[Dimension], out _);
        return outcome.Failed ? outcome.Message : null;
    }

    /// <inheritdoc/>
    /// <remarks>False before BridgeStan 2.2, and wherever Stan's product fails or is not finite.</remarks>
    public override bool TryHessianVectorProduct(ReadOnlySpan<double> point, ReadOnlySpan<double> direction, Span<double> product)
    {
        RequireLength(point, Dimension);
        RequireLength(direction, Dimension);
        RequireLength(product, Dimension);
        if (!_model.HasHessianProduct)
        {
            return false;
        }

        using BridgeStanOutcome outcome = _model.HessianProduct(point, direction, product);
        return !outcome.Failed && TensorPrimitives.IsFiniteAll<double>(product);
    }

    /// <inheritdoc/>
    /// <exception cref="InvalidOperationException">Stan cannot constrain the point.</exception>
    public override void Constrain(ReadOnlySpan<double> point, Span<double> values)
    {
        RequireLength(point, Dimension);
        RequireLength(values, Names.Count);
        if (_seed is long seed && TryDerive(point, values, seed))
        {
            return;
        }

        values[ParameterCount..].Fill(double.NaN);
        using BridgeStanOutcome outcome = _model.Constrain(point, values);
        if (outcome.Failed)
        {
            throw Failure(outcome);
        }
    }

    /// <inheritdoc/>
    /// <remarks>Values that break a constraint only because they were rounded, to six digits or more, are mended first.</remarks>
    public override void Unconstrain(ReadOnlySpan<double> values, Span<double> point)
    {
        values = values.Length == Names.Count ? values[..ParameterCount] : values;
        RequireLength(values, ParameterCount);
        RequireLength(point, Dimension);
        if (TryUnconstrain(values, point) is not string fault)
        {
            return;
        }

        string? remaining = null;
        foreach (double[] mended in _rounding.Value.Repairs([.. values]))
        {
            if (TryUnconstrain(mended, point) is not string still)
            {
                return;
            }

            // The first repair leaves the fault that is not one of rounding, and leaves its value as the user knows it.
            remaining ??= still;
        }

        throw new ArgumentException(remaining ?? fault);
    }

    /// <summary>Frees the model and its data once the calls in flight have returned.</summary>
    public void Dispose() => _model.Dispose();

    /// <summary>
    /// Stan does not show its priors. Those at risk are the constrained ones, since it never truncates a prior unless told.
    /// </summary>
    internal override IReadOnlyList<string> FindUnnormalized(ReadOnlySpan<double> point)
    {
        double[] coordinates = [.. point], values = TryConstrain(coordinates) ?? [];
        return [.. _model.Names.Zip(values).Where(pair => !coordinates.Contains(pair.Second)).Select(pair => pair.First)];
    }

    internal override double DroppedConstant(ReadOnlySpan<double> point)
    {
        double[] score = new double[Dimension];
        using BridgeStanOutcome outcome = _model.Gradient(point, score, out double whole, dropsConstants: false);
        return outcome.Failed ? throw Failure(outcome) : whole - LogDensity(point, score);
    }

    private static void RequireLength(ReadOnlySpan<double> span, int length, [CallerArgumentExpression(nameof(span))] string? name = null)
    {
        if (span.Length != length)
        {
            throw new ArgumentException($"The model needs {length} values here, not {span.Length}.", name);
        }
    }

    private static uint SeedAt(ReadOnlySpan<double> point, long seed)
    {
        foreach (double coordinate in point)
        {
            seed = (long)(new RandomStream(seed, BitConverter.DoubleToInt64Bits(coordinate)).NextUniform() * (1L << 53));
        }

        return (uint)seed;
    }

    private bool TryDerive(ReadOnlySpan<double> point, Span<double> values, long seed)
    {
        using BridgeStanOutcome outcome = _model.ConstrainAll(point, values, SeedAt(point, seed));
        if (outcome.Failed && outcome.IsFatal)
        {
            throw Failure(outcome);
        }

        if (outcome.Failed && Interlocked.Exchange(ref _hasReportedFailure, 1) == 0)
        {
            BridgeStanLibrary.Print(Encoding.UTF8.GetBytes($"Some derived quantities of {Name} are NaN: {outcome.Message}\n"));
        }

        return !outcome.Failed;
    }

    private double[]? TryConstrain(double[] point)
    {
        double[] values = new double[ParameterCount];
        using BridgeStanOutcome outcome = _model.Constrain(point, values);
        return outcome.Failed ? null : values;
    }

    /// <returns>What is wrong with the values, or null.</returns>
    private string? TryUnconstrain(ReadOnlySpan<double> values, Span<double> point)
    {
        using BridgeStanOutcome outcome = _model.Unconstrain(values, point);

        // Stan maps a value on its bound to infinity without complaint.
        return outcome.Failed ? $"The values break a constraint of {Name}: {outcome.Message}"
            : Vectors.IndexOfNonFinite(point) is >= 0 and int i
                ? $"{UnconstrainedNames[i]} has no finite unconstrained value: it is on a bound, or not finite."
            : null;
    }

    private InvalidOperationException Failure(in BridgeStanOutcome outcome) => new($"The Stan model {Name} failed: {outcome.Message}");
}
