using System.Text.Json;
using MathNet.Numerics.Distributions;

namespace SteinPi.Tests;

public class DrawsCommandTests : ToolFixture
{
    [Theory]
    [InlineData("thin -m 5", "rows distinct dimension ksd indices status")]
    [InlineData("thin -m 5 --stream", "rows distinct dimension ksd indices status")]
    [InlineData("weights", "rows distinct dimension ksd indices weights gap status")]
    [InlineData("weights --method calibrated", "rows distinct dimension ksd indices weights gap status")]
    [InlineData("thin -m 5 --method representative", "rows distinct dimension ksd indices status")]
    [InlineData("ksd", "rows distinct dimension ksd")]
    public void Json_has_the_fixed_keys_and_every_file_is_written(string command, string keys)
    {
        JsonElement json = Json([.. command.Split(' '), .. Inputs, "--out", Scratch("out.csv"), "--report", Scratch("page.html")]);
        Assert.All($"{keys} warnings warning_codes seconds simd blas".Split(' '), key => json.GetProperty(key));
        Assert.All(["read", "compute", "write"], key => Assert.True(Number(json.GetProperty("seconds"), key) > 0));
        Assert.Equal((300, 299, 2), (Number(json, "rows"), Number(json, "distinct"), Number(json, "dimension")));
        Assert.NotEmpty(Cells(Scratch("out.csv")));
        Assert.Contains("<svg", File.ReadAllText(Scratch("page.html")));
    }

    [Fact]
    public void Flags_reach_the_library_and_numbers_round_trip()
    {
        var options =
            new ThinOptions { Kernel = SteinKernel.Kgm(2, 0.3), Geometry = Geometry.Isotropic(2.5, standardize: false), Distinct = true };
        WeightedDraws expected = Stein.Thin(Gaussian, 200, options);
        JsonElement json = Json(
            ["thin", .. Inputs, .. "-m 200 --distinct --kernel kgm --order 2 --beta 0.3 --geometry 2.5 --no-standardize".Split(' ')]);
        Assert.Equal(expected.Indices.Select(index => (double)index), Numbers(json, "indices"));
        Assert.Equal(expected.Ksd, Number(json, "ksd"));
    }

    [Theory]
    [InlineData("weights")]
    [InlineData("weights --max-points 20")]
    [InlineData("weights --method calibrated")]
    [InlineData("thin -m 400")]
    public void Ksd_confirms_a_saved_result(string command)
    {
        JsonElement result = Json([.. command.Split(' '), .. Inputs, "--out", Scratch("kept.csv")]);
        Close.Relative(Number(result, "ksd"), Number(Json(["ksd", .. Inputs, "--weights", Scratch("kept.csv")]), "ksd"), 1e-7);
    }

    [Fact]
    public void A_saved_geometry_scores_other_draws_with_the_same_kernel()
    {
        double[] cumulative = Numbers(Json(["ksd", .. Inputs, "--cumulative", "--save-geometry", Scratch("kernel.json")]), "cumulative");
        double[] points = Gaussian.Points[..200].ToArray(), scores = Gaussian.Scores[..200].ToArray();
        JsonElement head = Json(
            "ksd", Table("x.csv", "a,b", points), "--scores", Table("s.csv", "a,b", scores), "--geometry", Scratch("kernel.json"));
        Close.Relative(cumulative[99], Number(head, "ksd"), 1e-12);
        AssertRefused(
            "kernel.json", "ksd", Table("x.csv", "b,a", points), "--scores", Scratch("s.csv"), "--geometry", Scratch("kernel.json"));
    }

    [Fact]
    public void Calibrated_weights_are_written_even_when_there_are_too_many_to_measure()
    {
        double[] points = [.. Normal.Samples(new Random(3), 0, 1).Take(12_000)];
        string[] files = [Table("x.csv", "x", points), "--scores", Table("s.csv", "x", [.. points.Select(x => -x)])];
        JsonElement json = Json(["weights", .. files, "--method", "calibrated", "--out", Scratch("w.csv"), "--report", Scratch("w.html")]);
        Assert.All(["ksd", "gap"], key => Assert.Equal(JsonValueKind.Null, json.GetProperty(key).ValueKind));
        Assert.EndsWith(".log_weight", File.ReadLines(Scratch("w.csv")).First());
        Close.Absolute(1, Cells(Scratch("w.csv")).Sum(row => Math.Exp(row[^1]) * row[0] * row[0]), 1e-6);
    }

    [Theory]
    [InlineData("")]
    [InlineData("--gradient-free")]
    public void Representative_picks_need_neither_scores_nor_log_p(string flags)
    {
        string[] line = ["thin", Inputs[0], .. Words($"-m 40 --method representative {flags}")];
        JsonElement json = Json([.. line, "--report", Scratch("page.html")]);
        double[] points = Gaussian.Points.ToArray();
        Close.Absolute(points.Chunk(2).Average(row => row[0]), Numbers(json, "indices").Average(row => points[2 * (int)row]), 0.02);
        Assert.Equal(JsonValueKind.Null, json.GetProperty("ksd").ValueKind);
        Assert.DoesNotContain("KSD", Run(line).Output);
        AssertRefused("--save-geometry needs scores", [.. line, "--save-geometry", Scratch("kernel.json")]);
    }

    [Fact]
    public void A_time_limit_of_zero_still_gives_valid_weights()
    {
        JsonElement json = Json(["weights", .. Inputs, "--time-limit", "0"]);
        Assert.Equal("out_of_time", json.GetProperty("status").GetString());
        Close.Relative(1, Numbers(json, "weights").Sum(), 1e-12);
    }

    [Fact]
    public void Variants_work_from_a_file_of_log_densities()
    {
        double[] logDensities = [.. Gaussian.Points.ToArray().Chunk(2).Select(x => -(x[0] * x[0] + x[1] * x[1]) / 2)];
        string[] file = ["--log-density", Table("lp.csv", "lp__", logDensities)];
        var draws = new Draws(Gaussian.Points, Gaussian.Scores, 2, logDensities);
        Assert.Equal(
            Stein.Thin(draws, 9, new() { GradientFree = new() }).Ksd,
            Number(Json(["thin", Inputs[0], "-m", "9", "--gradient-free", .. file]), "ksd"));
        Assert.Equal(
            Stein.Thin(draws, 9, new() { Regularization = new() }).Ksd,
            Number(Json(["thin", .. Inputs, "-m", "9", "--regularize", .. file]), "ksd"));
    }

    [Fact]
    public void A_given_precision_reproduces_the_ill_conditioned_reference_chain()
    {
        string folder = Prerequisite.Shared("reference/chains/earnings-earn_height");
        string[] inputs =
        [
            $"{folder}/draws.npy", "--scores", $"{folder}/scores.npy",
            "--precision", $"{folder}/precision.csv", "--center", $"{folder}/center.csv", "--kernel", "kgm",
        ];
        JsonElement expected = JsonElement.Parse(File.ReadAllText($"{folder}/expected.json")).GetProperty("kgm3");
        Close.Relative(Number(expected, "uniform_ksd"), Number(Json(["ksd", .. inputs]), "ksd"), 1e-7);
        Close.Relative(Number(expected, "optimal_ksd"), Number(Json(["weights", .. inputs]), "ksd"), 1e-5);
        Assert.Equal(Numbers(expected, "first_100_picks"), Numbers(Json(["thin", .. inputs, "-m", "100"]), "indices"));
    }

    [Fact]
    public void Stan_s_diagnostic_files_need_nothing_else_and_carry_over_to_its_output()
    {
        JsonElement expected = JsonElement.Parse(File.ReadAllText(Prerequisite.Shared("formats/stan_diagnostic/expected.json")));
        JsonElement json = Json(
        [
            "thin", .. StanFiles("diagnostic"), "-m", "20", "--geometry", "id",
            "--constrained", .. StanFiles("output"), "--out", Scratch("kept.csv"),
        ]);
        Assert.Equal(Numbers(expected, "indices"), Numbers(json, "indices"));
        Assert.All(Cells(Scratch("kept.csv")), row => Assert.InRange(row[2] + row[3], 0, 1));
        Close.Relative(Number(expected, "ksd"), Number(Json(["ksd", .. StanFiles("diagnostic"), "--geometry", "id"]), "ksd"), 1e-9);
    }

    [Fact]
    public void A_summary_of_diagnostic_files_names_its_scale()
    {
        string[] command = ["thin", .. StanFiles("diagnostic"), "-m", "5"];
        Assert.Contains(" unconstrained; --constrained", Run(command).Output);
        Assert.Contains(" constrained, except in plots", Run([.. command, "--constrained", .. StanFiles("output")]).Output);
        Assert.DoesNotContain("constrained", Run(["weights", .. Inputs]).Output);
    }
}
