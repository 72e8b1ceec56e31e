namespace SteinPi.Tests;

public class WeighTests
{
    [Theory]
    [MemberData(nameof(ReferenceData.Chains), MemberType = typeof(ReferenceData))]
    public void Real_chains_reach_their_optimal_discrepancy(string name)
    {
        var (draws, geometry, expected) = ReferenceData.Chain(name);
        WeightedDraws best = Stein.Weigh(draws, new() { Geometry = geometry });
        Close.Relative(expected.GetProperty("langevin").Numbers("optimal_ksd")[0], best.Ksd, 1e-5);
        Assert.Equal(SteinStatus.Converged, best.Status);
    }
}
