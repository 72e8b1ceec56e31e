using SteinPi.AutoDiff;
using static SteinPi.AutoDiff.Densities;

namespace SteinPi.Tests;

public class DerivedTests
{
    private static readonly Model s_model = Model.Create(p =>
    {
        Real tau = p.Real("tau", lower: 0);
        p.Derive("variance", tau * tau);
        RealVector z = p.Vector("z", 2), theta = p.Derive("theta", tau * z);
        p.Derive("both", RealMatrix.FromColumns(z, theta).Transpose());
        return Gamma(tau, 20, 10) + Normal(z, 0, 1);
    });

    [Fact]
    public void Derived_quantities_follow_the_parameters()
    {
        double[] values = new double[10], point = new double[3];
        s_model.Constrain([Math.Log(2), 3, 5], values);

        Assert.Equal(
            ["tau", "z.1", "z.2", "variance", "theta.1", "theta.2", "both.1.1", "both.2.1", "both.1.2", "both.2.2"], s_model.Names);
        Assert.Equal((3, 3), (s_model.ParameterCount, s_model.UnconstrainedNames.Count));
        Close.Vectors([2, 3, 5, 4, 6, 10, 3, 6, 5, 10], values, 1e-15);
        foreach (int length in (int[])[3, 10])
        {
            s_model.Unconstrain(values.AsSpan(0, length), point);
            Close.Vectors([Math.Log(2), 3, 5], point, 1e-15);
        }

        Assert.Throws<ArgumentException>("values", () => s_model.Unconstrain(values.AsSpan(0, 4), point));
    }

    [Fact]
    public void They_are_summarised_like_parameters() =>
        Close.Relative(20 * 21 / 100.0, Stein.Sample(s_model, new() { Threads = 1, Draws = 250 }).Mean()[3], 0.02);

    [Fact]
    public void They_are_not_asked_for_while_sampling()
    {
        int derivations = 0;
        Model model = Model.Create(p => Normal(p.Real("x"), 0, 1) + (p.IsDeriving ? 0 * p.Derive("costly", ++derivations) : 0));
        Stein.RunChains(model, new() { Threads = 1, Warmup = 50, Draws = 50 });
        Assert.Equal(1, derivations);
    }

    [Fact]
    public void Bad_declarations_are_named()
    {
        Assert.Contains("'a' is declared twice", Failure(p => p.Derive("a", p.Real("a"))));
        Assert.Contains("added 'b'", Failure(p => p.Real("a") > 0 ? p.Derive("b", 1) : 0));
        Assert.Contains("returned before 'b'", Failure(p => p.Real("a") > 0 ? 0 : p.Derive("b", 1)));
        Assert.Contains("'m' cannot have size -1 × -1", Failure(p => p.Matrix("m", -1, -1).Rows));

        static string Failure(Func<Parameters, Real> body) => Assert.ThrowsAny<SystemException>(() =>
        {
            Model model = Model.Create(body);
            model.Constrain([1], new double[model.Names.Count]);
        }).Message;
    }
}
