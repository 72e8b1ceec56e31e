using System.Globalization;
using CsCheck;

namespace SteinPi.Tests;

public class StanShapeTests
{
    private static StanModel Shapes() => StanModel.Load(CLibrary.Build("bridgestan_shapes_mock.c", ""));

    [Fact]
    public void Each_coordinate_has_the_name_of_the_element_that_it_moves()
    {
        using StanModel model = Shapes();
        Assert.Equal(
            "av.1.1 av.1.2 av.1.3 av.2.1 av.2.2 av.2.3 m.1.1 m.2.1 m.1.2 m.2.2 m.1.3 m.2.3 s.1.1 s.1.2 s.2.1 s.2.2".Split(),
            model.UnconstrainedNames.Take(16));
    }

    [Theory]
    [InlineData("G6", 1e-3)]
    [InlineData("G8", 1e-5)]
    public void Rounded_values_are_mended(string format, double tolerance)
    {
        using StanModel model = Shapes();
        double Round(double x) => double.Parse(x.ToString(format, CultureInfo.InvariantCulture), CultureInfo.InvariantCulture);
        Gen.Double[-2, 2].Array[model.Dimension].Holds(100, point =>
        {
            double[] values = Constrain(model, point), back = new double[point.Length];
            model.Unconstrain(Array.ConvertAll(values, Round), back);
            Assert.All(point.Zip(back), pair => Close.Absolute(pair.First, pair.Second, tolerance));
        });
    }

    [Theory]
    [InlineData("q", 1, null)]
    [InlineData("o.2", 0.5, null)]
    [InlineData("R.2.1", 0.462118, null)]
    [InlineData("q", 1.001, "q has no finite")]
    [InlineData("o.2", 0.499, "not ordered")]
    [InlineData("s.1.1", 0.384, "not a simplex")]
    [InlineData("z.1", 0.501, "sum to zero")]
    public void A_value_is_mended_only_as_far_as_rounding_explains(string name, double value, string? fault)
    {
        using StanModel model = Shapes();
        double[] point = [.. Enumerable.Repeat(0.5, model.Dimension)], values = Constrain(model, point);
        values[model.Names.ToList().IndexOf(name)] = value;
        if (fault is not null)
        {
            Assert.Contains(fault, Assert.Throws<ArgumentException>(() => model.Unconstrain(values, point)).Message);
            return;
        }

        model.Unconstrain(values, point);
        Assert.All(values.Zip(Constrain(model, point)), pair => Close.Absolute(pair.First, pair.Second, 2e-6));
    }

    [Fact]
    public void Derived_quantities_follow_the_parameters_and_depend_on_the_seed_and_the_point_alone()
    {
        string library = CLibrary.StanModel(minor: 5);
        using StanModel plain = StanModel.Load(library, """{"location": 2, "reject_above": 10}"""), model = plain.WithDerivedQuantities(3);
        Assert.Equal([.. plain.Names, "variance", "noise"], model.Names);
        Assert.Equal(4, model.ParameterCount);

        double[] values = Constrain(model, [1, 0.5, 0]), point = new double[3];
        Close.Relative(Math.E, values[4], 1e-14);
        Assert.NotEqual(values[5], Constrain(model, [1, 0.5, 1e-9])[5]);
        Assert.NotEqual(values[5], Constrain(plain.WithDerivedQuantities(4), [1, 0.5, 0])[5]);
        Assert.Equal(values, Constrain(model, [1, 0.5, 0]));
        model.Unconstrain(values, point);
        Assert.Equal([1, 0.5, 0], point);

        Assert.Equal([11, 1, 0.5, 0.5, double.NaN, double.NaN], Constrain(model, [11, 0, 0]));
        Assert.Equal(0, CLibrary.Read(library, "mock_live_generators"));
    }

    [Fact]
    public void Errors_neither_echo_the_data_nor_leave_a_Stan_program_unexplained()
    {
        string message = Assert.Throws<ArgumentException>(() => StanModel.Load(CLibrary.StanModel(minor: 0), """{"secret": 1}""")).Message;
        Assert.Contains("variable name=location", message);
        Assert.DoesNotContain("secret", message);
        message = Assert.Throws<ArgumentException>(() => StanModel.Load("eight.stan")).Message;
        Assert.Matches(@"make STAN_THREADS=true .*eight_model\.so", message);
    }

    private static double[] Constrain(StanModel model, double[] point)
    {
        double[] values = new double[model.Names.Count];
        model.Constrain(point, values);
        return values;
    }
}
