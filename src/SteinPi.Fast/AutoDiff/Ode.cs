namespace SteinPi.AutoDiff;

/// <summary>The right-hand side of a system of ordinary differential equations. A static method or lambda allocates nothing.</summary>
/// <param name="time">The time.</param>
/// <param name="state">The state at that time.</param>
/// <param name="parameters">The parameters given to <see cref="Ode.Solve"/>.</param>
/// <param name="rates">Receives the derivative of each element of the state.</param>
public delegate void OdeSystem(double time, ReadOnlySpan<Real> state, ReadOnlySpan<Real> parameters, Span<Real> rates);

/// <summary>Solves ordinary differential equations that are not stiff, differentiably.</summary>
public static class Ode
{
    private const int LargestSystem = 500;

    /// <summary>Integrates by the adaptive Dormand–Prince 5(4) method.</summary>
    /// <param name="system">The equations.</param>
    /// <param name="initial">The state at <paramref name="start"/>, of at most 500 elements.</param>
    /// <param name="start">The initial time.</param>
    /// <param name="times">When the state is wanted: in order, and not before the start.</param>
    /// <param name="parameters">At most 500 values that are passed on to the equations.</param>
    /// <param name="tolerance">The error allowed in a step, relative to 1 + |state|.</param>
    /// <param name="maxSteps">The steps allowed from one time to the next. When they run out, the remaining states are NaN.</param>
    /// <returns>The first element of the state at every time, then the second at every time, and so on.</returns>
    public static RealVector Solve(
        OdeSystem system,
        RealVector initial,
        double start,
        ReadOnlySpan<double> times,
        RealVector parameters,
        double tolerance = 1e-7,
        int maxSteps = 1000)
    {
        ArgumentNullException.ThrowIfNull(system);
        ArgumentOutOfRangeException.ThrowIfGreaterThan(initial.Length, LargestSystem);
        ArgumentOutOfRangeException.ThrowIfGreaterThan(parameters.Length, LargestSystem);
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(tolerance);
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(maxSteps);
        RequireOrder(start, times);
        Tape.Current.Observer?.Escape("solves an ODE with adaptive steps");

        int size = initial.Length;
        Span<Real> state = Unpack(initial, stackalloc Real[size]), constants = Unpack(parameters, stackalloc Real[parameters.Length]);
        var solver = new DormandPrince(system, constants, tolerance, start, state, stackalloc Real[DormandPrince.Scratch * size]);
        Tape tape = Tape.Current;
        int length = checked(size * times.Length), first = tape.Allocate(length);
        bool solved = true;
        for (int t = 0; t < times.Length; t++)
        {
            solved = solved && solver.TryAdvance(times[t], maxSteps);
            for (int k = 0; k < size; k++)
            {
                tape.Assign(first + (k * times.Length) + t, solved ? state[k] : double.NaN);
            }
        }

        return new RealVector(tape.IdOf(first), length, isVariable: true);
    }

    private static void RequireOrder(double start, ReadOnlySpan<double> times)
    {
        for (int t = 0; t < times.Length; t++)
        {
            double gap = times[t] - (t == 0 ? start : times[t - 1]);
            if (!(gap >= 0 && double.IsFinite(gap)))
            {
                throw new ArgumentException($"The times must be finite and in order from the start, but times[{t}] is not.", nameof(times));
            }
        }
    }

    private static Span<Real> Unpack(RealVector vector, Span<Real> elements)
    {
        for (int i = 0; i < elements.Length; i++)
        {
            elements[i] = vector[i];
        }

        return elements;
    }
}
