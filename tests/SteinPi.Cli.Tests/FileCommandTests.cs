using System.Text.Json;

namespace SteinPi.Tests;

/// <summary>The files of several samplers through the whole tool, and the files that it writes.</summary>
public class FileCommandTests : ToolFixture
{
    private static string Shapes => CLibrary.Build("bridgestan_shapes_mock.c", "");

    [Theory]
    [InlineData("ksd walkers/draws.npy --scores walkers/scores.npy --skip 5", 440, 2)]
    [InlineData("ksd walkers/draws.npy --scores walkers/scores.npy --skip 5 --first-axis chain", 180, 2)]
    [InlineData("ksd coda/CODAchain1.txt --scores coda/scores.csv", 30, 2)]
    [InlineData("ksd header-rows/draws.csv --scores header-rows/scores.csv --columns a b", 30, 2)]
    [InlineData("ksd multiplicity/chain.txt --scores multiplicity/scores.csv", 407, 2)]
    [InlineData("ksd padded/run.nc", 80, 2)]
    [InlineData("ksd variables/run.npz:mu,x --gradient-free", 150, 3)]
    public void A_sampler_s_file_has_its_known_shape(string line, int rows, int dimension)
    {
        JsonElement json = Json(Case(line));
        Assert.Equal((rows, dimension), (Number(json, "rows"), Number(json, "dimension")));
    }

    [Theory]
    [InlineData("axes/julia.nc")]
    [InlineData("axes/lp_transposed.nc")]
    [InlineData("multiplicity/chain.txt")]
    public void Log_p_meets_its_own_draws_with_its_own_sign(string file)
    {
        Json([.. Case($"weights {file} --gradient-free"), "--resample", "5000", "--out", Scratch("plain.csv")]);
        double[] values = [.. Cells(Scratch("plain.csv")).SelectMany(row => row)];
        Close.Absolute(0, values.Average(), 0.02);
        Close.Absolute(1, values.Average(x => x * x), 0.06);
    }

    [Theory]
    [InlineData("weights jacobian/output.csv --gradient-free", "'rate' may have a bound")]
    [InlineData("weights jacobian/run.nc --gradient-free", "'rate' may have a bound")]
    [InlineData("weights variables/run.npz --gradient-free", ":mu,x")]
    [InlineData("ksd walkers/draws.npy --scores walkers/scores_chain_first.npy", "(8, 60)")]
    public void What_would_be_misread_is_refused(string line, string message) => AssertRefused(message, Case(line));

    [Fact]
    public void Recorded_divergences_are_counted() =>
        Assert.Contains("569 of the 1,000", Run(Case("ksd boundary/diagnostic_?.csv")).Errors);

    [Fact]
    public void Stan_s_own_files_get_the_right_labels()
    {
        Json([.. Case("thin shapes/diagnostic.csv -m 100"), "--out", Scratch("kept.csv")]);
        AssertArrayMeans(Scratch("kept.csv"));
    }

    [Fact]
    public void Counts_of_repeats_give_the_result_of_the_whole_chain_and_indices_count_rows()
    {
        double[][] rows = [.. Gaussian.Points.ToArray().Chunk(2).Skip(1).Select((row, i) => (double[])[1 + (i % 3), .. row])];
        double[] whole = [.. rows.SelectMany(row => Enumerable.Repeat(row[1..], (int)row[0])).SelectMany(row => row)];
        string[] Arguments(string name, string header, double[] values, IEnumerable<double> points) =>
            [Table($"{name}.csv", header, values), "--scores", Table($"{name}-scores.csv", "a,b", [.. points.Select(x => -x)])];
        string[] counted = Arguments("counted", "weight,a,b", [.. rows.SelectMany(row => row)], rows.SelectMany(row => row[1..]));
        Assert.Equal(Number(Json(["ksd", .. Arguments("whole", "a,b", whole, whole)]), "ksd"), Number(Json(["ksd", .. counted]), "ksd"));

        JsonElement json = Json(["weights", .. counted, "--out", Scratch("weighted.csv")]);
        Assert.Equal(Cells(Scratch("weighted.csv")).Select(row => row[0]), Numbers(json, "indices").Select(index => rows[(int)index][1]));
        Close.Relative(Number(json, "ksd"), Number(Json(["ksd", .. counted, "--weights", Scratch("weighted.csv")]), "ksd"), 1e-6);
    }

    [Fact]
    public void Wildcards_are_expanded_in_order_and_their_files_are_not_overwritten()
    {
        foreach (int chain in (int[])[2, 1])
        {
            Directory.CreateDirectory(Scratch($"run{chain}"));
            double[] points = Gaussian.Points.ToArray()[(chain * 100)..(chain * 200)];
            Table($"run{chain}/x.csv", "a,b", points);
            Table($"g{chain}.csv", "a,b", [.. points.Select(x => -x)]);
        }

        string[] named = ["ksd", Scratch("run1/x.csv"), Scratch("run2/x.csv"), "--scores", Scratch("g1.csv"), Scratch("g2.csv")];
        string[] patterns = ["ksd", Scratch("run*/x.csv"), "--scores", Scratch("g?.csv")];
        Assert.Equal(Number(Json(named), "ksd"), Number(Json(patterns), "ksd"));
        AssertRefused("overwrite", [.. patterns, "--out", Scratch("g2.csv")]);
        AssertRefused("no file matches", "ksd", Scratch("absent*.csv"));
    }

    [Fact]
    public void Sampled_draws_are_written_by_chain_and_iteration_or_resampled()
    {
        string[] sample = ["sample", CLibrary.StanModel(), "--data", Write("data.json", """{"location": 2}"""), "--draws", "200"];
        Json([.. sample, "--out", Scratch("weighted.csv")]);
        double[][] weighted = Cells(Scratch("weighted.csv"));
        Assert.Equal(weighted.OrderBy(row => (row[^4], row[^3])), weighted);

        Json([.. sample, "--out", Scratch("plain.csv"), "--resample", "4000"]);
        double[][] plain = Cells(Scratch("plain.csv"));
        Assert.Equal((4000, 4), (plain.Length, plain[0].Length));
        Assert.All(weighted.GroupBy(row => row[0]), state =>
            Close.Absolute(4000 * state.Sum(row => Math.Exp(row[^1])), plain.Count(row => row[0] == state.Key), state.Count()));
        AssertRefused("--resample needs --out", [.. sample, "--resample", "10"]);
    }

    [Fact]
    public void Derived_quantities_are_the_same_at_any_thread_count_and_leave_the_parameters_alone()
    {
        string[] model = [CLibrary.StanModel(), "--data", Write("data.json", """{"location": 2}""")];
        double[] Means(params string[] flags) => Numbers(Json(["sample", .. model, "--draws", "200", "--seed", "5", .. flags]), "mean");
        double[] means = Means("--derived", "--threads", "1", "--out", Scratch("all.csv"));
        Assert.Equal(means, Means("--derived", "--threads", "3"));
        Close.Vectors(Means(), means.AsSpan(0, 4), 1e-12);

        string[] thin = ["thin", Scratch("all.csv"), "--model", .. model, "--space", "constrained", "-m", "5"];
        Json([.. thin, "--derived", "--out", Scratch("kept.csv")]);
        Assert.All(Cells(Scratch("kept.csv")), row => Close.Relative(row[1] * row[1], row[4], 1e-12));
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void A_table_meets_a_model_s_arrays_rightly_under_either_labels(bool hasStanLabels)
    {
        using var model = StanModel.Load(Shapes);
        double[] mode = new double[model.Dimension];
        model.LogDensity(new double[model.Dimension], mode);
        double[] points = [.. Gaussian.Points.ToArray().Take(25 * mode.Length).Select((z, i) => mode[i % mode.Length] + (z / 5))];
        IEnumerable<string> stanLabels = model.Names.Take(16).Concat(model.UnconstrainedNames.Skip(16));
        string draws = Table("table.csv", string.Join(',', hasStanLabels ? stanLabels : model.UnconstrainedNames), points);
        var (_, _, errors) = Run("thin", draws, "--model", Shapes, "-m", "20", "--out", Scratch("kept.csv"));
        Assert.Equal(hasStanLabels, errors.Contains("Stan's own unconstrained names"));
        AssertArrayMeans(Scratch("kept.csv"));
    }

    [Fact]
    public void A_table_that_could_be_on_either_scale_gets_a_warning()
    {
        string draws = Table("theta.csv", "mu,alpha0,alpha1,beta1", [.. Gaussian.Points.ToArray().Select(z => 0.3 + (z / 50))]);
        Assert.Contains("taken as unconstrained", Run("ksd", draws, "--model", "garch11").Errors);
        Assert.DoesNotContain("taken as unconstrained", Run("ksd", draws, "--model", "garch11", "--space", "unconstrained").Errors);
    }

    private static string[] Case(string line) =>
        [.. line.Split().Select(word => word.Contains('/') ? Path.Join(Prerequisite.Shared("cases"), word) : word)];

    /// <summary>av.i.j has mean 10i + j, and m.i.j the negative.</summary>
    private static void AssertArrayMeans(string path)
    {
        (int Index, string Name)[] columns = [.. File.ReadLines(path).First().Split(',').Index().Where(name => name.Item[0] is 'a' or 'm')];
        Assert.Equal(12, columns.Length);
        Assert.All(columns, column => Close.Absolute(
            (column.Name[0] == 'm' ? -1 : 1) * ((10 * (column.Name[^3] - '0')) + column.Name[^1] - '0'),
            Cells(path).Average(row => row[column.Index]),
            0.4));
    }
}
