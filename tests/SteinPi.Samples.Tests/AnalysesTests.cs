using MathNet.Numerics;
using MathNet.Numerics.Statistics;
using SteinPi.Analyses;
using Oracle = MathNet.Numerics.Distributions;

namespace SteinPi.Tests;

/// <summary>Each worked analysis against its exact answer, from conjugacy or from quadrature that uses nothing of the library.</summary>
public class AnalysesTests
{
    [Fact]
    public void The_stores_intervals_cover_their_parameters_as_often_as_they_should()
    {
        (double covered, double alarmed) = Stores.Run(TextWriter.Null, count: 150, threads: 2);
        Close.Absolute(0.9, covered, 0.03);
        Assert.InRange(alarmed, 0, 0.02);
    }

    [Fact]
    public void The_updated_forecast_is_what_a_fresh_fit_gives()
    {
        Posterior updated = Forecast.Run(TextWriter.Null), fresh = Stein.Sample(new Sales(Sales.Simulate(105, seed: 1).Sales));
        Assert.All(fresh.Summary.Quantities, row =>
            Close.Absolute(row.Mean.Value, updated[row.Name].Mean.Value, 0.02 * row.StandardDeviation.Value));
    }

    [Fact]
    public void The_AB_test_matches_its_beta_posteriors()
    {
        (Posterior posterior, Estimate better, Estimate loss) = AbTest.Run(TextWriter.Null);
        Oracle.Beta a = new(1 + AbTest.BuyersA, 20 + AbTest.VisitorsA - AbTest.BuyersA);
        Oracle.Beta b = new(1 + AbTest.BuyersB, 20 + AbTest.VisitorsB - AbTest.BuyersB), sizeBiasedB = new(b.A + 1, b.B);
        double OverA(Func<double, double> f) => Integrate.GaussLegendre(x => a.Density(x) * f(x), 0, 0.12, 128);

        Agrees(OverA(x => (b.Mean / x) - 1), posterior["lift"].Mean, largestError: 0.005);
        Agrees(OverA(x => 1 - b.CumulativeDistribution(x)), better, largestError: 0.01);
        Agrees(OverA(x => (x * b.CumulativeDistribution(x)) - (b.Mean * sizeBiasedB.CumulativeDistribution(x))), loss, largestError: 4e-5);
        Assert.Empty(posterior.Warnings);
    }

    [Fact]
    public void The_survival_analysis_matches_quadrature()
    {
        (Posterior posterior, Estimate lasts) = Survival.Run(TextWriter.Null);
        double[] exact = Expect(
            from logShape in Grid(-1, 2, 30)
            from logScale in Grid(2, 4.5, 40)
            from coating in Grid(-1.5, 3, 45)
            select Weibull(logShape, logScale, coating));

        Agrees(exact[0], posterior["shape"].Mean, largestError: 0.01);
        Agrees(exact[1], posterior["hazardRatio"].Mean, largestError: 0.01);
        Agrees(exact[2], posterior["medianCoated"].Mean, largestError: 0.3);
        Agrees(exact[3], lasts, largestError: 0.005);
        Assert.Empty(posterior.Warnings);
    }

    [Fact]
    public void The_varying_slopes_and_their_predictions_match_quadrature()
    {
        (Posterior posterior, double[] known, double[] unseen) = VaryingSlopes.Run(TextWriter.Null);
        var mixed = new BalancedLines(VaryingSlopes.Heights());
        double[] exact = Expect(
            from sigma in Grid(0.5, 2, 15)
            from first in Grid(0, 6, 20)
            from second in Grid(0, 1.8, 20)
            from rho in Grid(-1, 1, 16)
            select mixed.Given(sigma, first, second, rho));

        Agrees(exact[0], posterior["sigma"].Mean, largestError: 0.005);
        Agrees(exact[1], posterior["tau[2]"].Mean, largestError: 0.01);
        Agrees(exact[2], posterior["L[2,1]"].Mean, largestError: 0.02);
        Agrees(exact[3], posterior["mu[2]"].Mean, largestError: 0.01);
        foreach ((double[] draws, double mean, double square) in new[] { (known, exact[4], exact[5]), (unseen, exact[6], exact[7]) })
        {
            double sd = Math.Sqrt(square - (mean * mean));
            Close.Absolute(mean, draws.Mean(), 0.07 * sd);
            Close.Relative(sd, draws.StandardDeviation(), 0.06);
        }
    }

    [Fact]
    public void The_line_from_FSharp_matches_its_normal_posterior()
    {
        // The x are centred, so the two coefficients are independent: Σy / (5 + 0.01) and Σxy / (10 + 0.01).
        (double a, double b) = (5.5 / 5.01, 20 / 10.01);
        Summary summary = FSharp.Line.fit().Summary;
        Close.Absolute(a + (3 * b), summary["atThree"].Mean.Value, 0.02);
        Close.Relative(Math.Sqrt(1 / 10.01), summary["b"].StandardDeviation.Value, 0.03);
    }

    private static void Agrees(double exact, Estimate estimate, double largestError)
    {
        Assert.InRange(estimate.StandardError, 0, largestError);
        Close.Absolute(exact, estimate.Value, 4 * estimate.StandardError);
    }

    private static IEnumerable<double> Grid(double from, double to, int count) =>
        Enumerable.Range(0, count).Select(i => from + ((i + 0.5) * (to - from) / count));

    private static double[] Expect(IEnumerable<(double LogDensity, double[] Values)> grid)
    {
        (double LogDensity, double[] Values)[] nodes = [.. grid];
        double peak = nodes.Max(node => node.LogDensity);
        double[] weights = [.. nodes.Select(node => Math.Exp(node.LogDensity - peak))];
        return [.. nodes[0].Values.Select((_, k) => nodes.Zip(weights, (node, weight) => weight * node.Values[k]).Sum() / weights.Sum())];
    }

    private static (double, double[]) Weibull(double logShape, double logScale, double coating)
    {
        double shape = Math.Exp(logShape);
        double LogHazard(double time, double coated) => shape * (Math.Log(time) - logScale - (coating * coated));
        double logDensity = (-0.5 * ((logShape * logShape) + Math.Pow(logScale - 3, 2) + (coating * coating)))
            + Survival.Failed.Zip(Survival.FailedCoated, LogHazard).Sum(log => logShape + log - Math.Exp(log))
            - Survival.Running.Zip(Survival.RunningCoated, LogHazard).Sum(Math.Exp);
        double median = Math.Exp(logScale + coating) * Math.Pow(Math.Log(2), 1 / shape);
        return (logDensity, [shape, Math.Exp(-shape * coating), median, Math.Exp(-Math.Exp(LogHazard(36, 1)))]);
    }
}
