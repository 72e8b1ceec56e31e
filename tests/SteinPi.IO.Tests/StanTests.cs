using SteinPi.IO;

namespace SteinPi.Tests;

public class StanTests : Scratch
{
    [Fact]
    public void A_diagnostic_file_is_split_by_position_negated_and_rid_of_warm_up()
    {
        DrawsTable table = Read(Save(Samples.Diagnostic), new() { RequireLogDensities = true });
        Assert.Equal(["a", "g_a"], table.Info.Names);
        Assert.Equal([0.1, 0.2, 1.1, 1.2, 2.1, 2.2], table.Points.ToArray());
        Assert.Equal([-0.3, -0.4, -1.3, -1.4, -2.3, -2.4], table.Scores.ToArray());
        Assert.Equal([-1, -2, -3], table.LogDensities.ToArray());
        Assert.Equal(ParameterSpace.Unconstrained, table.Info.Space);
        Assert.Equal(new DrawOrigin(1, 0, 3), table.Info.Locate(1));
        Assert.EndsWith("draws.csv, line 13", table.Info.Describe(1));
        Assert.Contains("2 warm-up rows", table.Info.Summary);
        Assert.Empty(table.Info.Warnings);
    }

    [Fact]
    public void The_reference_diagnostic_files_give_their_draws_after_warm_up()
    {
        string[] paths = [Garch("diagnostic_1"), Garch("diagnostic_2")];
        DrawsTable table = DrawsFile.Read(paths);
        double[] first = [.. File.ReadLines(paths[0]).Where(line => line[0] != '#').ElementAt(252).Split(',').Select(double.Parse)];
        Assert.Equal([500, 500], table.Info.ChainLengths);
        Assert.Equal(first[7..11], table.Points[..4].ToArray());
        Assert.Equal(first[15..].Select(value => -value), table.Scores[..4].ToArray());
        Assert.Empty(table.Info.Warnings);

        NumericTable picked = DrawsFile.ReadMatching([Garch("output_1"), Garch("output_2")], table.Info, [700, 3]);
        Close.Relative(Math.Exp(table.Points.Span[(700 * 4) + 1]), picked.Values.Span[1], 1e-7);
        Close.Relative(Math.Exp(table.Points.Span[(3 * 4) + 1]), picked.Values.Span[5], 1e-7);
        Refused(() => DrawsFile.ReadMatching([Garch("output_2"), Garch("output_1")], table.Info, [0]), "garch_output_2.csv", "order");
    }

    [Theory]
    [InlineData("bernoulli_warmup", 1000, 1)]
    [InlineData("bern_fitted_params_thin", 100, 1)]
    [InlineData("logistic_output_1", 100, 2)]
    [InlineData("multidim_vars", 20, 63)]
    [InlineData("model1-1-dense_e_metric", 1, 10)]
    [InlineData("bernoulli_variational", 1000, 1)]
    [InlineData("bernoulli-1-laplace", 1000, 1)]
    [InlineData("bernoulli-pathfinder", 1000, 1)]
    [InlineData("fixed_param_output", 10, 303)]
    [InlineData("no_param_hmc_sample", 100, 83)]
    public void CmdStan_output_has_its_known_shape(string name, int draws, int dimension)
    {
        DrawsTable table = Read(Prerequisite.Shared($"formats/cmdstan/{name}.csv"));
        Assert.Equal((draws, dimension, ParameterSpace.Constrained), (table.Count, table.Dimension, table.Info.Space));
        bool isApproximate = name.Split('-', '_')[^1] is "variational" or "laplace" or "pathfinder";
        Assert.Equal(isApproximate ? [WarningCode.ApproximateDraws] : [], table.Info.WarningDetails.Select(warning => warning.Code));
    }

    [Fact]
    public void A_run_without_draws_says_so() =>
        Refused(() => Read(Prerequisite.Shared("formats/cmdstan/bernoulli_no_samples.csv")), "no draws");

    [Fact]
    public void Output_needs_scores_or_a_model() => Refused(() => Read(Save(Samples.Output), new()), "--scores", "--model", "diagnostic");

    [Fact]
    public void Only_a_models_parameters_are_read_and_checked()
    {
        string path = Save(Samples.Output);
        Refused(() => Read(path), "line 14, column 5 ('y.1')");
        Assert.Equal([1.2214, 0.1], Read(path, NoScores with { ModelParameters = ["g_a", "a"] }).Points[..2].ToArray());
        Refused(() => Read(path, NoScores with { ModelParameters = ["a", "tau"] }), "'tau'", "model");
    }

    [Fact]
    public void Diagnostic_gradients_serve_output_only_where_the_values_agree()
    {
        string output = Save(Samples.Output), diagnostic = Save(Samples.Diagnostic, "diagnostic.csv");
        Refused(() => ReadPair(output, diagnostic), "line 13, column 4", "unconstrained", "--constrained");
        Assert.Equal([-0.3, -1.3, -2.3], ReadPair(output, diagnostic, new() { Columns = ["a"] }).Scores.ToArray());
        Refused(() => DrawsFile.Read([diagnostic, output], NoScores), "one kind");
    }

    [Fact]
    public void Log_prob_output_keeps_its_sign_and_picks_out_the_parameters()
    {
        string scores = Save("# stan_version_major = 2\n# method = log_prob\nlp__,g_a,g_g_a\n-1,1,2\n-2,3,4\n-3,5,6\n", "log_prob.csv");
        DrawsTable table = ReadPair(Save(Samples.Output), scores);
        Assert.Equal(["a", "g_a"], table.Info.Names);
        Assert.Equal([1, 2, 3, 4, 5, 6], table.Scores.ToArray());
        Assert.Contains("constrained", Assert.Single(table.Info.Warnings));
        Refused(() => Read(scores), "--scores");
    }

    [Theory]
    [InlineData("# iter=5\n# warmup=2\n# save_warmup=1\n# thin=1\n", 3, false)]
    [InlineData("# iter=5\n# warmup=2\n", 3, false)]
    [InlineData("# iter=9\n# warmup=2\n# save_warmup=1\n", 3, true)]
    [InlineData("# iter=7\n# warmup=2\n# save_warmup=0\n", 5, false)]
    [InlineData("# iter=9\n# warmup=3\n# save_warmup=1\n# thin=2\n", 3, false)]
    [InlineData("# num_samples = 5\n# num_warmup = 2\n# save_warmup = 1\n# algorithm = fixed_param\n", 5, false)]
    public void The_header_says_how_many_rows_are_warm_up(string header, int draws, bool isShort)
    {
        DrawsTable table = Read(Save($"{header}lp__,mu\n0,1.5\n0,2.5\n0,3.5\n0,4.5\n0,5.5\n\n"));
        Assert.Equal(new[] { 1.5, 2.5, 3.5, 4.5, 5.5 }[^draws..], table.Points.ToArray());
        Assert.Equal(isShort, table.Info.Warnings.Any(warning => warning.Contains("promises")));
    }

    [Fact]
    public void A_run_stopped_inside_a_number_is_refused() =>
        Refused(() => Read(Save(Samples.Diagnostic.Split(".4\n-3")[0])), "line 13", "cut off");

    [Fact]
    public void Picks_are_carried_to_the_output_with_quantities_that_are_not_finite()
    {
        ReadOptions options = new() { Skip = 1, Columns = ["a"] };
        DrawsInfo draws = Read(Save(Samples.Diagnostic), options).Info;
        string output = Save(Samples.Output, "output.csv");
        NumericTable picked = DrawsFile.ReadMatching([output], draws, [1, 0], options);
        Assert.Equal(["a", "g_a", "y.1"], picked.Names);
        Assert.Equal([2.1, 9.02501, double.NaN, 1.1, 3.32012, double.NegativeInfinity], picked.Values.ToArray());
        Refused(() => DrawsFile.ReadMatching([output], draws, [0]), "3 draws, not 2");
    }

    private static string Garch(string kind) => Prerequisite.Shared($"formats/stan_diagnostic/garch_{kind}.csv");
}
