using SteinPi.AutoDiff;

namespace SteinPi.Tests;

public class GradientCheckTests
{
    [Theory]
    [InlineData(1, 0)]
    [InlineData(1e-5, 0)]
    [InlineData(1e5, 0)]
    [InlineData(1, 1e6)]
    public void A_right_gradient_passes_and_a_slightly_wrong_one_fails_at_any_scale(double scale, double offset)
    {
        Target Wavy(double factor) => Target.Create(3, (x, score) =>
        {
            (score[0], score[1], score[2]) = (-x[0], factor * Math.Cos(x[1] / scale) / scale, 0);
            return offset - (x[0] * x[0] / 2) + Math.Sin(x[1] / scale);
        });

        Assert.True(GradientCheck.Run(Wavy(1), [0.3, scale, 0]).Passed);
        var check = GradientCheck.Run(Wavy(1.001), [0.3, scale, 0]);
        Assert.Equal((false, 1), (check.Passed, check.WorstIndex));
        Close.Relative(Math.Cos(1) / scale, check.FiniteDifferences[1], 1e-5);
        Assert.StartsWith("The gradient is wrong. The worst coordinate is x.2", check.ToString());
    }

    [Fact]
    public void A_coordinate_that_is_never_written_fails() => Assert.False(GradientCheck.Run(Target.Create(1, (_, _) => 0), [1]).Passed);

    [Fact]
    public void A_point_near_a_boundary_can_be_checked_but_not_one_beyond_it()
    {
        Target logarithm = Target.Create(1, (x, score) => -Math.Log(score[0] = 1 / x[0]));
        Assert.True(GradientCheck.Run(logarithm, [1e-6]).Passed);
        Assert.Throws<ArgumentException>("point", () => GradientCheck.Run(logarithm, [-1]));
    }
}
