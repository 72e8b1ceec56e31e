namespace SteinPi.Tests;

public class HessianGeometryTests
{
    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void Finds_the_mode_and_curvature_of_a_skewed_target(bool hasProduct)
    {
        var options = new SteinOptions { Geometry = Geometry.Hessian(new TestTargets.LogGamma(hasProduct)) };
        FittedGeometry geometry = Stein.FitGeometry(Fixtures.Gaussian(50, 1, seed: 1), options);
        Close.Absolute(Math.Log(3), geometry.Center[0], 1e-7);
        Close.Relative(3, geometry.Precision[0], 1e-5);
        Assert.Equal([1.0], geometry.Scale);
    }

    [Fact]
    public void Finds_the_precision_of_a_badly_scaled_normal_from_distant_draws()
    {
        var options = new SteinOptions { Geometry = Geometry.Hessian(TestTargets.Correlated([5, 6e4], [1e-3, 1e4], 0.6)) };
        FittedGeometry geometry = Stein.FitGeometry(Fixtures.Gaussian(50, 2, seed: 1), options);
        Assert.All(geometry.Center.ToArray().Zip([5, 6e4]), pair => Close.Relative(pair.Second, pair.First, 1e-8));
        Assert.All(
            geometry.Precision.ToArray().Zip([1e6, -0.06, -0.06, 1e-8]), pair => Close.Relative(pair.Second / 0.64, pair.First, 1e-5));
    }

    [Fact]
    public void Falls_back_on_the_moments_where_there_is_no_mode_and_says_so_once()
    {
        Target funnel = TestTargets.Funnel(4);
        Posterior posterior = Stein.Sample(funnel, new() { Geometry = Geometry.Hessian(funnel), Draws = 100, Method = SampleMethod.Thin });
        Assert.Single(posterior.Warnings, warning => warning.StartsWith("No mode", StringComparison.Ordinal));
        FittedGeometry moments = Stein.FitGeometry(posterior.Chains, new() { Geometry = Geometry.SampleCovariance(standardize: false) });
        Close.Vectors(moments.Precision, posterior.Geometry.Precision, 1e-9);
    }

    [Fact]
    public void Refuses_draws_of_another_dimension() => Assert.Contains("dimension 3", Assert.Throws<ArgumentException>(
        () => Stein.Discrepancy(Fixtures.Gaussian(9, 2, seed: 1), new() { Geometry = Geometry.Hessian(TestTargets.Normal(3)) })).Message);
}
