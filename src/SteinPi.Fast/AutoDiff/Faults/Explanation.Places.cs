using SteinPi.Numerics;
using static System.FormattableString;

namespace SteinPi.AutoDiff;

// Finds the operation at which things first go wrong, and its place in the model's code.
internal sealed partial class Explanation
{
    // Reading the stack takes some microseconds, so the passes are counted only among so many like operations.
    private const int MostCounted = 50_000;

    private readonly Dictionary<string, int> _counts = [];
    private readonly Dictionary<(string?, int), int> _passes = [];
    private Event? _current, _firstNaN, _steep, _lastDensity, _faultyDensity;
    private bool _hasConstantNaN, _isInVector;
    private string _place = "";
    private int _pass = -1;

    /// <summary>The event whose place is worth finding, if anything is wrong.</summary>
    public Event? Blame(double logDensity, ReadOnlySpan<double> gradient) =>
        double.IsFinite(logDensity) ? (Vectors.IndexOfNonFinite(gradient) < 0 ? null : _steep)
        : double.IsNaN(logDensity) ? _firstNaN ?? _faultyDensity
        : _faultyDensity;

    public override void Show<TOperation>(Tape tape, in Step step)
    {
        Count(typeof(TOperation).Name);
        _isInVector = true;
        base.Show<TOperation>(tape, step);
        _isInVector = false;
    }

    public override void Call<TFunction>(int result, Real a, Real b)
    {
        Event here = _isInVector ? _current! : Count(typeof(TFunction).Name);
        Simd64 memo = default, value = TFunction.Value<Simd64>(a.Primal, b.Primal, ref memo);
        Partials<Simd64> d = TFunction.Differentiate<Simd64>(a.Primal, b.Primal, value, memo);
        if (_firstNaN is null && double.IsNaN(value.Value))
        {
            _firstNaN = here;
            _hasConstantNaN = (!a.IsVariable && double.IsNaN(a.Primal)) || (!b.IsVariable && double.IsNaN(b.Primal));
        }

        if (_steep is null && double.IsFinite(value.Value)
            && !double.IsFinite((a.IsVariable ? d.A.Value : 0) + (b.IsVariable ? d.B.Value : 0)))
        {
            string name = typeof(TFunction).Name switch { nameof(SquareRoot) => "Sqrt", nameof(Power) => "Pow", var other => other };
            _steep = here with { What = Invariant($"{name} has no finite slope at {a.Primal}, the edge of its domain.") };
        }
    }

    /// <summary>Numbers an operation among those of its kind. If it is the culprit, notes its place.</summary>
    private Event Count(string kind)
    {
        int ordinal = _counts[kind] = _counts.GetValueOrDefault(kind) + 1;
        if (culprit?.Kind == kind && ordinal <= culprit.Ordinal)
        {
            (string?, int) site = culprit.Ordinal <= MostCounted ? CallSite.Identify() : default;
            int pass = _passes[site] = _passes.GetValueOrDefault(site) + 1;
            if (ordinal == culprit.Ordinal && CallSite.Describe() is { Length: > 0 } where)
            {
                _pass = site == default ? -1 : pass - 1;
                _place = $" It first goes wrong{where[1..]}"
                    + (_pass > 0 ? Invariant($", on pass {_pass} through it, counting from 0.") : ".");
            }
        }

        _current = new(kind, ordinal);
        _lastDensity = Signature.IsKnown(kind) ? _current : _lastDensity;
        return _current;
    }

    /// <summary>One operation of an evaluation, which is the same in the next at that point.</summary>
    internal sealed record Event(string Kind, int Ordinal, string What = "");
}
