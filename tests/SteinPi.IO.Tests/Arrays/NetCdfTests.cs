using SteinPi.IO;

namespace SteinPi.Tests;

/// <summary>Files from the real writers, by Fixtures/make.py. Two chains hold 1, 2, 3 and 11, 12, 13, plus a constant.</summary>
public class NetCdfTests : Scratch
{
    private static readonly double[] s_grid = [1, 2, 3, 11, 12, 13];

    [Fact]
    public void Many_variables_come_in_the_order_written_with_their_divergences()
    {
        DrawsTable table = Read(Fixture("many-variables.nc"), NoScores with { Skip = 1 });
        Assert.Equal("zeta alpha mu tau beta sigma nu rho kappa eta".Split(), table.Info.Names);
        Assert.Equal(Enumerable.Range(0, 10).Select(i => 2.0 + (100 * i)), table.Points[..10].ToArray());
        Assert.Equal(2, table.Info.Divergences);
        Assert.Equal(["recorded_divergences"], Codes(table));
    }

    [Fact]
    public void Axes_are_found_by_name_in_big_endian_data_and_other_arrays_are_named()
    {
        DrawsTable table = Read(Fixture("big-endian.nc"), NoScores with { RequireLogDensities = true });
        Assert.Equal(["a", "b[1]", "b[2]"], table.Info.Names);
        Assert.Equal(s_grid.SelectMany(x => new[] { x, x + 100, x + 200 }), table.Points.ToArray());
        Assert.Equal(s_grid.Select(x => -x), table.LogDensities.ToArray());
        Assert.Equal([3, 3], table.Info.ChainLengths);
        Assert.Contains("'design'", table.Info.Summary);
    }

    [Fact]
    public void Packed_values_are_unpacked_and_a_chain_ends_where_its_padding_starts()
    {
        DrawsTable table = Read(Fixture("packed.nc"));
        Assert.Equal(s_grid[..5], table.Points.ToArray());
        Assert.Equal([3, 2], table.Info.ChainLengths);
        Assert.Equal(["padded_run"], Codes(table));
    }

    [Fact]
    public void One_chain_needs_no_axis_of_its_own() =>
        Assert.Equal([1, 101, 111, 2, 102, 112, 3, 103, 113], Read(Fixture("one-chain.nc")).Points.ToArray());

    [Fact]
    public void The_transformed_variables_of_nutpie_are_completed_in_the_order_of_its_gradients()
    {
        DrawsTable table = Read(Fixture("nutpie.nc:unconstrained_posterior"), new());
        Assert.Equal(["mu", "sigma_log__", "beta"], table.Info.Names);
        Assert.Equal([1, 0.125, 101], table.Points[..3].ToArray());
        Assert.Equal([-1, -0.125, -101], table.Scores[..3].ToArray());
        Assert.Empty(table.Info.Warnings);
    }

    [Fact]
    public void Without_the_sampler_s_own_vector_the_variables_that_were_assumed_are_named()
    {
        DrawsInfo info = Read(Fixture("nutpie-groups.nc:unconstrained_posterior")).Info;
        Assert.Equal(["mu", "beta", "sigma_log__", "twice"], info.Names);
        Assert.Equal(["mu", "beta", "twice"], Assert.Single(info.WarningDetails).Parameters);
    }

    [Fact]
    public void The_backend_of_emcee_is_read_by_step_as_far_as_it_ran()
    {
        DrawsTable table = Read(Fixture("emcee.h5"), NoScores with { RequireLogDensities = true, Skip = 1 });
        Assert.Equal([2, 12, 3, 13], table.Points.ToArray());
        Assert.Equal([-2, -12, -3, -13], table.LogDensities.ToArray());
        Assert.Equal(new DrawOrigin(1, 1, 1), table.Info.Locate(1));
    }

    private static string Fixture(string name) => Path.Combine(Prerequisite.RepositoryRoot, "tests/SteinPi.IO.Tests/Fixtures", name);
}
