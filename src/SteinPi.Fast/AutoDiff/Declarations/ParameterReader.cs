namespace SteinPi.AutoDiff;

/// <summary>Why a model's method is being run.</summary>
internal enum Purpose
{
    /// <summary>To learn its parameters. Every coordinate is 0.</summary>
    Discover,
    Differentiate,
    Constrain,
    Unconstrain,
}

/// <summary>Hands out parameters as a model declares them. The input is in the tape's first slots, and any output follows it.</summary>
internal struct ParameterReader(Layout layout, Purpose purpose, int output)
{
    private int _declared, _input, _output = output;
    private Real _logJacobian;

    public Reals Next(Tape tape, Declaration declaration, Real lower, Real upper)
    {
        Match(declaration);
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
            _ => Constraints.Bound(coordinates, lower, upper, ref _logJacobian),
        };
        if (purpose == Purpose.Constrain)
        {
            Write(tape, parameter.ToVector());
        }

        return parameter;
    }

    /// <summary>Checks that every parameter was declared, and returns the log Jacobian.</summary>
    public readonly Real Finish() => _declared == layout.Count ? _logJacobian : throw Changed($"returned before {layout[_declared]}");

    private static InvalidOperationException Changed(string how) =>
        new($"A model must declare the same parameters in the same order on every call, but this one {how}.");

    private void Match(Declaration declaration)
    {
        if (purpose == Purpose.Discover)
        {
            layout.Add(declaration);
        }
        else if (_declared == layout.Count || layout[_declared] != declaration)
        {
            ThrowUnexpected(declaration);
        }

        _declared++;
    }

    private readonly void ThrowUnexpected(Declaration declaration) =>
        throw Changed(_declared == layout.Count ? $"added {declaration}" : $"declared {declaration} in place of {layout[_declared]}");

    private Reals Take(Tape tape, ParameterKind kind, int count)
    {
        if (purpose == Purpose.Discover)
        {
            _input = tape.Allocate(count);
            tape.Span(_input, count).Clear();
        }

        int first = _input;
        _input += count;
        bool isVariable = purpose == Purpose.Differentiate;
        return kind != ParameterKind.Scalar ? new Reals(tape.IdOf(first), count, isVariable)
            : isVariable ? tape.Read(first)
            : (Reals)tape.Read(first).Value;
    }

    private void Write(Tape tape, RealVector parameter)
    {
        tape.Span(parameter.Place(tape).Slot, parameter.Length).CopyTo(tape.Span(_output, parameter.Length));
        _output += parameter.Length;
    }
}
