using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace SteinPi.AutoDiff;

/// <summary>Why a model's method is being run.</summary>
internal enum Purpose
{
    /// <summary>To learn its parameters and derived quantities. Every coordinate is 0.</summary>
    Discover,
    Differentiate,
    Constrain,

    /// <summary>To compute the quantities that it keeps.</summary>
    Keep,
    Unconstrain,
}

/// <summary>Hands out parameters as a model declares them. The input is in the tape's first slots, and any output follows it.</summary>
internal struct ParameterReader(Layout layout, Purpose purpose, int output)
{
    private int _declared, _input, _output = output;
    private int _derived, _kept, _derivedOutput = output + layout.ParameterCount;
    private Real _logJacobian;

    public readonly bool IsDeriving => purpose is Purpose.Discover or Purpose.Constrain or Purpose.Keep;

    public Reals Next(Tape tape, in Declaration declaration, Real lower, Real upper)
    {
        if (purpose == Purpose.Discover)
        {
            layout.AddParameter(declaration);
        }

        Match(layout.Parameters, _declared++, declaration);
        tape.Explanation?.NoteBounds(declaration.Name, lower, upper);
        if (purpose == Purpose.Unconstrain)
        {
            Span<double> values = tape.Span(_input, declaration.Length), x = tape.Span(_output, declaration.Dimension);
            InverseConstraints.Apply(declaration, lower.Value, upper.Value, values, x);
            _output += x.Length;
            return Take(tape, declaration.Kind, values.Length);
        }

        Reals coordinates = Take(tape, declaration.Kind, declaration.Dimension);
        Reals parameter = declaration.Kind switch
        {
            ParameterKind.Ordered => Constraints.Order(coordinates.Vector, positive: false, ref _logJacobian),
            ParameterKind.PositiveOrdered => Constraints.Order(coordinates.Vector, positive: true, ref _logJacobian),
            ParameterKind.Simplex => Constraints.BreakStick(coordinates.Vector, ref _logJacobian),
            ParameterKind.SumToZero => Constraints.Center(coordinates.Vector),
            ParameterKind.CholeskyCorrelation => Constraints.Correlate(coordinates.Vector, declaration.Rows, ref _logJacobian),
            _ => Constraints.Bound(coordinates, lower, upper, ref _logJacobian),
        };
        if (purpose == Purpose.Constrain)
        {
            Write(tape, parameter.ToVector(), ref _output);
        }

        return parameter;
    }

    /// <summary>Takes a derived quantity, while <see cref="IsDeriving"/>.</summary>
    public void Derive(Tape tape, Declaration declaration, RealVector values, bool isKept)
    {
        if (purpose == Purpose.Discover)
        {
            layout.AddDerived(declaration, isKept);
        }

        Match(isKept ? layout.Kept : layout.Derived, isKept ? _kept++ : _derived++, declaration);
        if (purpose == (isKept ? Purpose.Keep : Purpose.Constrain))
        {
            Write(tape, values, ref isKept ? ref _output : ref _derivedOutput);
        }
    }

    /// <summary>Checks that everything was declared, and returns the log Jacobian.</summary>
    public readonly Real Finish() =>
        _declared == layout.Parameters.Count && (!IsDeriving || _derived + _kept == layout.Derived.Count + layout.Kept.Count)
            ? _logJacobian
            : throw ReturnedEarly();

    private static InvalidOperationException Changed(string how) => new(
        $"A model must declare the same parameters and derived quantities in the same order on every call, but this one {how}.");

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Match(List<Declaration> expected, int index, in Declaration declaration)
    {
        if (index == expected.Count || !CollectionsMarshal.AsSpan(expected)[index].Matches(declaration))
        {
            ThrowUnexpected(expected, index, declaration);
        }
    }

    private static void ThrowUnexpected(List<Declaration> expected, int index, Declaration declaration) =>
        throw Changed(index == expected.Count ? $"added {declaration}" : $"declared {declaration} in place of {expected[index]}");

    private static void Write(Tape tape, RealVector values, ref int output)
    {
        Operand source = values.Place(tape);
        tape.Span(source.Slot, values.Length).CopyTo(tape.Span(output, values.Length));
        for (int i = 0; i < values.Length && tape.Observer is { } observer; i++)
        {
            observer.Copy(output + i, tape.Read(source, i));
        }

        output += values.Length;
    }

    private readonly InvalidOperationException ReturnedEarly() =>
        Changed("returned before "
            + layout.Parameters.Skip(_declared).Concat(layout.Derived.Skip(_derived)).Concat(layout.Kept.Skip(_kept)).First());

    private Reals Take(Tape tape, ParameterKind kind, int count)
    {
        if (purpose == Purpose.Discover)
        {
            _input = tape.Allocate(count);
            tape.Span(_input, count).Clear();
        }

        int first = _input;
        _input += count;
        bool isVariable = purpose == Purpose.Differentiate || tape.Observer is not null;
        return kind != ParameterKind.Scalar ? new Reals(tape.IdOf(first), count, isVariable)
            : isVariable ? tape.Read(first)
            : (Reals)tape.Read(first).Value;
    }
}
