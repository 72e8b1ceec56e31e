using SteinPi.AutoDiff;
using static SteinPi.AutoDiff.Functions;

namespace SteinPi.Tests;

public class OdeTests
{
    private static readonly double[] s_times = [1, 1.5, 1.5, 7];

    [Fact]
    public void An_oscillator_matches_its_closed_form() => Derivatives.Same(
        p =>
        {
            Real amplitude = p.Real("amplitude"), frequency = p.Real("frequency", lower: 0);
            RealVector phase = frequency * ((RealVector)s_times - 1);
            return Sum(Exp(amplitude * Cos(phase))) - Sum(amplitude * frequency * Sin(phase));
        },
        p =>
        {
            RealVector states = Ode.Solve(Oscillate, [p.Real("amplitude"), 0], 1, s_times, [p.Real("frequency", lower: 0)], 1e-11);
            return Sum(Exp(states[..4])) + Sum(states[4..]);
        },
        tolerance: 1e-8);

    [Fact]
    public void The_equations_may_depend_on_time() => Close.Relative(
        Math.Exp(Math.Sin(7)),
        Derivatives.Value(() => Ode.Solve((t, y, _, rates) => rates[0] = Math.Cos(t) * y[0], [1], 0, s_times, [], 1e-10)[^1]),
        1e-8);

    [Fact]
    public void A_solution_that_blows_up_is_NaN_from_then_on()
    {
        static RealVector Solve() => Ode.Solve((_, y, _, rates) => rates[0] = y[0] * y[0], [0.5], 0, s_times, []);
        Close.Relative(2, Derivatives.Value(() => Solve()[2]), 1e-5);
        Assert.Equal(double.NaN, Derivatives.Value(() => Solve()[3]));
    }

    [Fact]
    public void Times_out_of_order_are_refused() =>
        Assert.Throws<ArgumentException>("times", () => Derivatives.Value(() => Ode.Solve(Oscillate, [1, 0], 0, [2, 1], [1])[0]));

    private static void Oscillate(double time, ReadOnlySpan<Real> state, ReadOnlySpan<Real> frequency, Span<Real> rates) =>
        (rates[0], rates[1]) = (state[1], -Square(frequency[0]) * state[0]);
}
