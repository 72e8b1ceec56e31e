using CsCheck;
using MathNet.Numerics.LinearAlgebra;
using SteinPi.AutoDiff;

namespace SteinPi.Tests;

public class ParametersTests
{
    private static readonly Model s_everything = Model.Create(p =>
    {
        Real free = p.Real("free"), above = p.Real("above", lower: free);
        p.Real("below", upper: 2);
        p.Vector("between", 2, lower: free, upper: above);
        p.Vector("none", 0, lower: 0);
        p.Ordered("ordered", 3);
        p.PositiveOrdered("rising", 2);
        p.Simplex("simplex", 4);
        return 0;
    });

    private static double[] Valid => [1, 3, -5, 1.5, 2, -1, 0, 4, 0.5, 0.6, 0.1, 0.2, 0.3, 0.4];

    [Fact]
    public void Names_follow_Stan()
    {
        string[] first = ["free", "above", "below", "between.1", "between.2", "ordered.1", "ordered.2", "ordered.3"];
        Assert.Equal([.. first, "rising.1", "rising.2", "simplex.1", "simplex.2", "simplex.3"], s_everything.UnconstrainedNames);
        Assert.Equal([.. s_everything.UnconstrainedNames, "simplex.4"], s_everything.Names);
        Assert.Equal(13, s_everything.Dimension);
    }

    [Fact]
    public void The_origin_maps_to_the_middle_of_each_constraint() =>
        Close.Vectors([0, 1, 1, 0.5, 0.5, 0, 1, 2, 1, 2, 0.25, 0.25, 0.25, 0.25], Constrain(new double[13]), 1e-15);

    [Fact]
    public void Unconstrain_inverts_Constrain() => Gen.Double[-4, 4].Array[13].Holds(
        100,
        x => Assert.All(x.Zip(Unconstrain(Constrain(x))), pair => Close.Absolute(pair.First, pair.Second, 1e-10)));

    [Fact]
    public void The_density_includes_the_determinant_of_the_map()
    {
        double[] x = Derivatives.Uniform(13, seed: 5, -2, 2);
        double Moved(int value, int coordinate, double h) => Constrain([.. x.Select((old, j) => j == coordinate ? old + h : old)])[value];
        Matrix<double> jacobian = Matrix<double>.Build.Dense(13, 13, (i, j) => (Moved(i, j, 1e-5) - Moved(i, j, -1e-5)) / 2e-5);

        Close.Absolute(Math.Log(Math.Abs(jacobian.Determinant())), Derivatives.Evaluate(s_everything, x)[0], 1e-8);
        Derivatives.Check(s_everything, x);
    }

    [Theory]
    [InlineData(0, double.NaN, "free is NaN, but must be finite.")]
    [InlineData(1, 0.5, "above is 0.5, but must be above 1.")]
    [InlineData(2, 2, "below is 2, but must be below 2.")]
    [InlineData(4, 3.5, "between.2 is 3.5, but must be below 3.")]
    [InlineData(7, -3, "ordered.3 is -3, but must be above 0, since the elements increase.")]
    [InlineData(8, -1, "rising.1 is -1, but must be above 0.")]
    [InlineData(11, 0, "simplex.2 is 0, but must be above 0.")]
    [InlineData(13, 0.401, "The simplex simplex must sum to 1, but sums to 1.00")]
    public void A_broken_constraint_is_named(int index, double value, string message)
    {
        double[] values = Valid;
        values[index] = value;
        Assert.StartsWith(message, Assert.Throws<ArgumentException>(() => Unconstrain(values)).Message);
    }

    [Theory]
    [InlineData(0.333333, 0.333333, 0.166667, 0.166666)]
    [InlineData(1, 2.5e-8, 3.1e-9, 1.25e-12)]
    public void A_simplex_rounded_to_six_digits_is_accepted(double a, double b, double c, double d)
    {
        double[] values = [.. Valid[..^4], a, b, c, d];
        Assert.All(values.Zip(Constrain(Unconstrain(values))).TakeLast(4), pair => Close.Relative(pair.First, pair.Second, 2e-6));
    }

    [Fact]
    public void Bounds_that_cross_give_NaN() =>
        Assert.Equal(double.NaN, Derivatives.Evaluate(Model.Create(p => p.Real("b", lower: p.Real("a"), upper: 1)), [2, 0])[0]);

    [Fact]
    public void Bad_declarations_are_named()
    {
        Assert.Contains("'a' is declared twice", Failure(p => p.Real("a") + p.Real("a")));
        Assert.Contains("'v' cannot have length -1", Failure(p => p.Vector("v", -1).Length));
        Assert.Contains("'s' cannot have length 0", Failure(p => p.Simplex("s", 0).Length));
        Assert.Contains("no parameter", Failure(_ => 1));
        Assert.Contains("added 'b'", Failure(p => p.Real("a") > 0 ? p.Real("b") : 0));
        Assert.Contains("returned before 'b'", Failure(p => p.Real("a") > 0 ? 0 : p.Real("b")));
        Assert.Contains("declared 'c' in place of 'b'", Failure(p => p.Real(p.Real("a") > 0 ? "c" : "b")));

        static string Failure(Func<Parameters, Real> body) => Assert.ThrowsAny<SystemException>(() =>
        {
            Model model = Model.Create(body);
            return Derivatives.Evaluate(model, [.. Enumerable.Repeat(1.0, model.Dimension)]);
        }).Message;
    }

    private static double[] Constrain(double[] x)
    {
        double[] values = new double[14];
        s_everything.Constrain(x, values);
        return values;
    }

    private static double[] Unconstrain(double[] values)
    {
        double[] x = new double[13];
        s_everything.Unconstrain(values, x);
        return x;
    }
}
