using SteinPi.Numerics;
using static System.FormattableString;

namespace SteinPi.AutoDiff;

/// <summary>Collects what goes wrong in one evaluation of a model, and keeps the likeliest reason why log p is not finite.</summary>
/// <param name="culprit">The event that an earlier evaluation blamed, whose place in the model's code this one is to find.</param>
internal sealed partial class Explanation(Explanation.Event? culprit = null) : Observer
{
    private const string FromZero = " Indices count from 0.";

    private Gravity _gravity;
    private string? _reason, _badData;

    /// <summary>The first of the gravest faults is reported. A term of −∞ is the least grave, since a mixture may well have one.</summary>
    private enum Gravity
    {
        None,
        ImpossibleTerm,
        ImpossibleSum,
        NotANumber,

        // Bad data is at fault at every point, whereas a bad parameter may be an accident of this one.
        Data,
        Bounds,
    }

    /// <summary>The explanation that this thread's evaluation is seeking. Null in an ordinary evaluation.</summary>
    public static Explanation? Current => Tape.CurrentOrNull?.Explanation;

    /// <summary>Where the data are at fault, if they are. The index is negative if it is not known.</summary>
    public (string Density, string Argument, int Index)? BadData { get; private set; }

    /// <summary>Is told of the bounds and the densities too, if there is one.</summary>
    public PriorAudit? Audit { get; init; }

    public void NoteBounds(string parameter, Real lower, Real upper)
    {
        Audit?.NoteBounds(parameter, lower.Primal, upper.Primal);
        if (!(lower < upper))
        {
            Note(Gravity.Bounds, $"The lower bound of '{parameter}' is {lower}, but must be below its upper bound, which is {upper}.");
        }
    }

    public void NoteData(Array data, int start, ReadOnlySpan<double> values)
    {
        for (int i = 0; i < values.Length && _badData is null; i++)
        {
            _badData = double.IsNaN(values[i]) ? $"index {start + i} of an array of {data.Length}" : null;
        }
    }

    public void NoteData(DataMatrix matrix)
    {
        if (_badData is null && Array.FindIndex(matrix.PaddedColumns, double.IsNaN) is >= 0 and var index)
        {
            (int column, int row) = Math.DivRem(index, Simd.Pad(matrix.Rows));
            _badData = $"row {row}, column {column} of a {matrix.Rows} × {matrix.Columns} matrix";
        }
    }

    /// <summary>Notes that an element of one of a call's arguments is not what it must be.</summary>
    public void NoteArgument(string call, string name, Reals argument, int index, string demand)
    {
        if (IsFromData(argument[index]) && _gravity < Gravity.Data)
        {
            BadData = (call[..call.IndexOf('(', StringComparison.Ordinal)], name, argument.IsVector ? index : _pass);
        }

        Note(IsFromData(argument[index]) ? Gravity.Data : Gravity.NotANumber, Describe(call, name, argument, index, demand));
    }

    /// <summary>Notes that a distribution function with valid arguments is not finite.</summary>
    public void NoteEmptyTail(string call, double logProbability, int? index) => Note(
        Gravity.ImpossibleSum,
        Invariant($"{call} is {logProbability}{(index is null ? "" : $" at element {index}")}: ")
        + (double.IsNaN(logProbability) ? "its arguments are too extreme." : "the distribution has no probability on that side of y.")
        + (index is null ? "" : FromZero));

    public void NoteDensity(Signature signature, Reals terms, ReadOnlySpan<Reals> arguments, bool isSummed)
    {
        Count(signature.Name);
        Audit?.NoteDensity(signature, arguments[0]);
        double total = terms.Sum().Value;
        if (!double.IsFinite(total))
        {
            arguments = arguments[..signature.Arguments.Length];
            NoteBadData(signature, arguments, isSummed);
            Note(
                total != double.NegativeInfinity ? Gravity.NotANumber : isSummed ? Gravity.ImpossibleSum : Gravity.ImpossibleTerm,
                signature.Whole is null ? ExamineElements(signature, terms, arguments) : ExamineWholes(signature, arguments));
        }
    }

    /// <summary>The reason, or null if log p and its gradient are finite after all.</summary>
    public string? Conclude(double logDensity, ReadOnlySpan<double> gradient, IReadOnlyList<string> names)
    {
        if (!double.IsFinite(logDensity))
        {
            return (_reason ?? Invariant($"log p is {logDensity}, though no density is at fault. ")
                + $"Look in the model's own arithmetic for the likes of a division by 0 or the Log of a negative number.{DataHint()}")
                    + _place;
        }

        int bad = Numerics.Vectors.IndexOfNonFinite(gradient);
        return bad < 0 ? null : Invariant($"log p is finite, but its derivative with respect to {names[bad]} is {gradient[bad]}. ")
            + (_steep is null ? "Look for a function at the edge of its domain, such as Sqrt at 0." : _steep.What) + _place;
    }

    private static string Element(string name, Reals argument, int index) => argument.IsVector ? $"{name}[{index}]" : name;

    private bool IsFromData(Real value) => !value.IsVariable || (double.IsNaN(value.Value) && (_badData is not null || _hasConstantNaN));

    private void NoteBadData(Signature signature, ReadOnlySpan<Reals> arguments, bool isSummed)
    {
        for (int k = 0; k < arguments.Length; k++)
        {
            (string name, Domain domain) = signature.Arguments[k];
            for (int i = 0; i < arguments[k].Count; i++)
            {
                // An outcome may lie outside one component of a mixture.
                Real value = arguments[k][i];
                if (IsFromData(value) && !domain.Admits(value.Value) && (k > 0 || isSummed || double.IsNaN(value.Value)))
                {
                    NoteArgument(signature.ToString(), name, arguments[k], i, domain.Demand);
                    return;
                }
            }
        }
    }

    private string ExamineElements(Signature signature, Reals terms, ReadOnlySpan<Reals> arguments)
    {
        double[] values = new double[arguments.Length];
        for (int i = 0, length = Reals.CommonCount(arguments); i < length; i++)
        {
            Reals.ReadValues(arguments, i, values);
            if (signature.FindFault(values) is var (k, demand))
            {
                return Describe(signature.ToString(), signature.Arguments[k].Name, arguments[k], i, demand);
            }

            if (terms.Count == length && !double.IsFinite(terms[i].Value))
            {
                Reals[] all = [.. arguments];
                IEnumerable<string> given = signature.Arguments.Select((a, j) => $"{Element(a.Name, all[j], i)} = {all[j][i]}");
                return $"{signature} is {terms[i]} at {string.Join(", ", given)}.{(terms.IsVector ? FromZero : "")}";
            }
        }

        return $"{signature} overflows, though its arguments are valid. The data or the parameters are on an extreme scale.";
    }

    private string ExamineWholes(Signature signature, ReadOnlySpan<Reals> arguments)
    {
        for (int k = 0; k < arguments.Length; k++)
        {
            (string name, Domain domain) = signature.Arguments[k];
            for (int i = 0; i < arguments[k].Count; i++)
            {
                if (!domain.Admits(arguments[k][i].Value))
                {
                    return Describe(signature.ToString(), name, arguments[k], i, domain.Demand);
                }
            }
        }

        return $"In {signature}, {signature.Whole}.";
    }

    private string Describe(string call, string name, Reals argument, int index, string demand)
    {
        Real value = argument[index];
        string hint = !value.IsVariable ? ""
            : double.IsNaN(value.Value) ? DataHint()
            : " It depends on the parameters, so one of them may need a bound.";
        return $"In {call}, {Element(name, argument, index)} is {value}, but must be {demand}.{hint}{(argument.IsVector ? FromZero : "")}";
    }

    private string DataHint() => _badData is null ? "" : $" The data hold NaN at {_badData}.";

    private void Note(Gravity gravity, string reason)
    {
        if (gravity > _gravity)
        {
            (_gravity, _reason, _faultyDensity) = (gravity, reason, _lastDensity);
        }
    }
}
