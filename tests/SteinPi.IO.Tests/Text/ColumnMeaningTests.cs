using SteinPi.IO;

namespace SteinPi.Tests;

public class ColumnMeaningTests : Scratch
{
    private const string Cobaya = "# weight minuslogpost a b chi2 chi2__like\n2 0.5 0.1 0.2 1 1\n1 1.5 1.1 1.2 3 3\n3 2.5 2.1 2.2 5 5\n";

    [Theory]
    [InlineData("chain", "north", "south")]
    [InlineData(".chain", "chain:1", "chain:2")]
    [InlineData("Chain", "1a", "1b")]
    [InlineData("walker", "0", "1")]
    public void Chains_may_have_any_labels(string heading, string first, string second)
    {
        DrawsTable table = Read(Save($"x,{heading}\n0.5,{first}\n1.5,{first}\n2.5,{second}\n3.5,{second}\n"), NoScores with { Skip = 1 });
        Assert.Equal([1.5, 3.5], table.Points.ToArray());
    }

    [Theory]
    [InlineData("[ID: 5669316702]\nGen\tLnL\tTL\n", 4, 0, "\t-55.7")]
    [InlineData("time\tTL\n", 30, 1, "")]
    [InlineData("", 30, 0, "")]
    public void A_counter_may_take_long_steps_and_keeps_its_position(string header, int rows, int start, string density)
    {
        double[] values = Samples.Gaussian(rows);
        string path = Save(header + string.Concat(values.Select((x, i) => $"{Math.Max(start, 100 * i)}{density}\t{Samples.Csv([x], 1)}")));
        Assert.Equal(values, Read(path).Points.ToArray());
        Assert.Equal(values, ReadPair(path, Save(Samples.Csv(values, 1), "scores.csv")).Points.ToArray());
        Assert.Equal(values, Read(path, NoScores with { Columns = [density == "" ? "2" : "3"] }).Points.ToArray());
    }

    [Theory]
    [InlineData(1)]
    [InlineData(4)]
    public void A_weight_counts_repeats_and_minuslogpost_is_negated(int batch)
    {
        ReadOptions options = new() { ScoreFiles = [Save("-1,-2\n-3,-4\n-5,-6\n", "scores.csv")], RequireLogDensities = true };
        using var reader = new DrawsReader([Save(Cobaya)], options);
        double[] points = new double[2 * batch], scores = new double[2 * batch], logDensities = new double[batch];
        List<(double, double, double)> read = [];
        while (reader.Read(points, scores, logDensities) is > 0 and int rows)
        {
            read.AddRange(Enumerable.Range(0, rows).Select(i => (points[2 * i], scores[2 * i], logDensities[i])));
        }

        Assert.Equal([(0.1, -1, -0.5), (0.1, -1, -0.5), (1.1, -3, -1.5), (2.1, -5, -2.5), (2.1, -5, -2.5), (2.1, -5, -2.5)], read);
        Assert.Equal([0, 0, 1, 2, 2, 2], Enumerable.Range(0, 6).Select(i => reader.Info.Locate(i).Index));
        Close.Vectors([.. Enumerable.Repeat(1 / 6.0, 6)], DrawsFile.ReadWeights(PathOf("draws.csv"), reader.Info), 1e-15);
    }

    [Fact]
    public void Densities_are_no_parameters_but_are_carried_over_with_other_quantities()
    {
        string path = Save("mu,deviance\n0.5,10.5\n1.5,11.5\n");
        DrawsInfo draws = Read(path).Info;
        Assert.Contains("dropped 1 column ('deviance')", draws.Summary);
        Assert.Equal([1.5, 11.5], DrawsFile.ReadMatching([path], draws, [1]).Values.ToArray());
    }

    [Fact]
    public void GetDist_s_names_lie_beside_its_chains_and_mark_what_is_derived()
    {
        Save("a  \\alpha\nb\t\\beta_0\nsum*   a + b\n", "run.paramnames");
        string path = Save("2.0E+00 0.5 0.1 0.2 0.3\n1.0E+00 1.5 1.1 1.2 2.3\n", "run_1.txt");
        DrawsTable table = Read(path, NoScores with { RequireLogDensities = true });
        Assert.Equal(["a", "b"], table.Info.Names);
        Assert.Equal([-0.5, -0.5, -1.5], table.LogDensities.ToArray());
    }

    [Fact]
    public void A_weight_that_is_no_count_is_a_parameter_or_is_reported()
    {
        string path = Save("weight,a\n70.5,0.1\n80.5,1.1\n");
        Assert.Equal(["weight_column"], Codes(Read(path)));
        Assert.Equal(2, ReadPair(path, Save("1.5,2\n3,4\n", "scores.csv")).Dimension);
        Assert.True(ReadPair(path, Save("1.5\n3\n", "scores.csv")).Info is { Dimension: 1, HasWeights: true });
        Assert.Equal(2, ReadPair(Save("weight,a\n70,0.1\n80,1.1\n"), Save("weight,a\n-1.5,2\n3,4\n", "scores.csv")).Count);
        Refused(() => Read(Save("weight,a\n" + string.Concat(Enumerable.Repeat("1,0.5\n", 70)) + "0.5,1.5\n")), "line 72", "repeats");
    }

    [Theory]
    [InlineData("mu,sigma_log__,energy__", "mu sigma_log__")]
    [InlineData("mu,sigma_log__,sigma", "mu sigma")]
    [InlineData("mu,p_simplex__[0],p[0]", "mu p[0]")]
    public void A_transformed_variable_is_a_parameter_unless_its_original_is_there(string header, string names) =>
        Assert.Equal(names.Split(), Read(Save($"{header}\n0.5,1.5,2.5\n")).Info.Names);

    [Theory]
    [InlineData("CODAchain2.txt", "CODAindex.txt")]
    [InlineData("fitchain1.txt", "fitindex.txt")]
    [InlineData("coda1.txt", "codaIndex.txt")]
    [InlineData("jags.out", "jags.ind")]
    public void A_CODA_chain_is_cut_into_variables_by_its_index(string chain, string index)
    {
        string path = Save("101  0.1\n103  1.1\n101  9\n103  8\n101  0.2\n103  1.2\n", chain);
        Save("mu 1 2\r\ndeviance 3 4\r\nz[1,2] 5 6\r\n", index);
        DrawsTable table = Read(path);
        Assert.Equal(["mu", "z[1,2]"], table.Info.Names);
        Assert.Equal([0.1, 0.2, 1.1, 1.2], table.Points.ToArray());

        Save("mu 1 3\nz 4 6\n", index);
        Refused(() => Read(path), "line 4", "same iterations");
        Save("mu 1 2\nz 3 4\n", index);
        Refused(() => Read(path), "6 rows", "lists 4");
    }

    [Fact]
    public void A_CODA_chain_without_its_index_is_refused() => Refused(() => Read(Save("1  0.5\n1  1.5\n", "CODAchain1.txt")), "CODAindex");

    [Theory]
    [InlineData(",,a,b\nlabels,,$a$,$b$\n,weights,,\n0,1.0,0.5,1.5\n1,1.0,2.5,3.5\n", "a b")]
    [InlineData(",post,post\n,a,b\ndraw,,\n0,0.5,1.5\n1,2.5,3.5\n", "a b")]
    [InlineData(",a,b,\ndraw,,,\n0,0.5,1.5,\n1,2.5,3.5,\n", "a b")]
    [InlineData(",a,b\n,mean,mean\n0,0.5,1.5\n1,2.5,3.5\n", "a b")]
    [InlineData("a,b\n$\\alpha$,$\\beta$\n0.5,1.5\n2.5,3.5\n", "a b")]
    [InlineData(",z,mu\n,0,\n0,0.5,1.5\n1,2.5,3.5\n", "z mu")]
    [InlineData("z,z\n0,1\n0.5,1.5\n2.5,3.5\n", "z[0] z[1]")]
    [InlineData("name,,z,z\ndim,,0,1\nchain,draw,,\n0,0,0.5,1.5\n1,0,2.5,3.5\n", "z[0] z[1]")]
    public void Pandas_may_write_a_header_of_several_rows(string text, string names)
    {
        DrawsTable table = Read(Save(text));
        Assert.Equal(names.Split(), table.Info.Names);
        Assert.Equal([0.5, 1.5, 2.5, 3.5], table.Points.ToArray());
    }

    [Theory]
    [InlineData("0.5x\n1.5\n2.5\n", "line 1")]
    [InlineData("1.2.3\n1.5\n2.5\n", "line 1")]
    [InlineData("about 0.5\n1.5\n2.5\n", "line 1")]
    [InlineData("a\n\"\"\n1.5\n2.5\n", "line 2")]
    [InlineData("?\n1.5\n2.5\n", "line 1")]
    [InlineData("****** ******\n1.5 2.5\n3.5 4.5\n", "line 1")]
    [InlineData("a\noops\n1.5\n2.5\n", "line 2")]
    [InlineData("oops,0.5\n\n1.5,2.5\n\n3.5,4.5\n", "line 1")]
    [InlineData("oops,0.5,1\n1.5,2.5,1\n3.5,4.5,1\n", "line 1")]
    [InlineData("a,b\n0.5x,1.5x\n1.5,2.5\n3.5,4.5\n", "line 2")]
    public void A_bad_first_cell_is_an_error_at_its_line(string text, string place) =>
        Refused(() => Read(Save(text)), $"{place}, column 1");

    [Fact]
    public void A_variational_fit_of_RStan_has_no_method_and_starts_with_its_mean()
    {
        DrawsTable table = Read(Save("""
            # Sample generated by Stan (Variational Bayes)
            # stan_version_major=2
            # iter=10000
            # elbo_samples=100
            # output_samples=2
            # algorithm=meanfield
            lp__,log_p__,log_g__,mu
            0,0,0,9.5
            0,-1,-1,0.5
            0,-2,-2,1.5

            """));
        Assert.Equal([0.5, 1.5], table.Points.ToArray());
        Assert.Equal(WarningCode.ApproximateDraws, Assert.Single(table.Info.WarningDetails).Code);
    }

    [Theory]
    [InlineData("divergent__", "1", "0")]
    [InlineData("diverging", "True", "False")]
    public void Divergences_are_counted_among_the_draws_used(string heading, string yes, string no)
    {
        DrawsTable table = Read(Save($"x,{heading}\n0.5,{yes}\n1.5,{yes}\n2.5,{no}\n"), NoScores with { Skip = 1 });
        Assert.Equal((1, 1), (table.Dimension, table.Info.Divergences));
        Assert.Contains("1 of the 2 draws", Assert.Single(table.Info.Warnings));
    }
}
