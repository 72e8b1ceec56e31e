using MathNet.Numerics.Distributions;
using SteinPi.IO;

namespace SteinPi.Tests;

/// <summary>Stan's files, whose values, labels and densities may belong to either scale.</summary>
public class ScaleTests : Scratch
{
    private const string Header = "# stan_version_major = 2\n# id = 1\n# seed = 7\n";
    private const int Rows = 60;

    private static readonly string[] s_pairs = ["1.1", "2.1", "1.2", "2.2", "1.3", "2.3"];

    private static ReadOptions Relying => NoScores with { RequireLogDensities = true, ReliesOnLogDensities = true };

    [Theory]
    [InlineData(2)]
    [InlineData(10)]
    [InlineData(50)]
    public void A_log_density_with_the_Jacobian_of_a_bound_is_refused(double shape)
    {
        string path = Output([.. Gamma.Samples(new Random(1), shape, shape).Take(2000)], x => (shape * Math.Log(x)) - (shape * x));
        Refused(() => Read(path, Relying), "'x' may have a bound", "--space unconstrained");
        Assert.Equal(["log_density_scale"], Codes(Read(path, NoScores with { RequireLogDensities = true })));
        Assert.Empty(Read(path, Relying with { Space = ParameterSpace.Unconstrained }).Info.Warnings);

        // The same values as a plain table, such as R would export.
        Assert.Equal(["log_density_scale"], Codes(Read(Save(File.ReadAllText(path)[Header.Length..]), Relying)));
    }

    [Fact]
    public void So_is_that_of_an_interval() => Refused(
        () => Read(Output([.. Beta.Samples(new Random(1), 4, 4).Take(2000)], x => 4 * Math.Log(x * (1 - x))), Relying), "may have a bound");

    [Theory]
    [InlineData(0)]
    [InlineData(6)]
    [InlineData(-100)]
    public void Without_a_bound_it_is_used_with_a_warning(double mean)
    {
        string path = Output([.. Samples.Gaussian(2000).Select(z => z + mean)], x => -(x - mean) * (x - mean) / 2);
        Assert.Equal(["log_density_scale"], Codes(Read(path, Relying)));
        Assert.Empty(Read(Save(File.ReadAllText(path)[Header.Length..]), Relying).Info.Warnings);
    }

    [Fact]
    public void A_negated_log_density_gets_a_warning() =>
        Assert.Contains("log_density_negated", Codes(Read(Output(Samples.Gaussian(200), x => x * x / 2), Relying)));

    [Fact]
    public void Output_files_are_known_by_their_content_when_their_ids_agree()
    {
        string[] diagnostics = [Diagnostic("d1.csv", seed: 1), Diagnostic("d2.csv", seed: 2)];
        string[] outputs = [Shapes("o1.csv", seed: 1), Shapes("o2.csv", seed: 2)];
        DrawsInfo draws = DrawsFile.Read(diagnostics).Info;
        Assert.Equal(1, DrawsFile.ReadMatching(outputs, draws, [70]).Rows);
        Refused(() => DrawsFile.ReadMatching([outputs[1], outputs[0]], draws, [70]), "o2.csv, line 5", "lp__", "d1.csv, line 5");
    }

    [Fact]
    public void Files_without_a_density_are_known_by_how_their_values_move()
    {
        double[] values = Samples.Gaussian(Rows);
        DrawsInfo draws = Read(Save(Samples.Csv(values, 1))).Info;
        DrawsFile.ReadMatching([Save(Samples.Csv(values.Select(x => -Math.Exp(x)), 1), "same.csv")], draws, [0]);
        Assert.Empty(draws.Warnings);
        DrawsFile.ReadMatching([Save(Samples.Csv(Samples.Gaussian(Rows, seed: 2), 1), "other.csv")], draws, [0]);
        Assert.Equal("rows_unmatched", Assert.Single(draws.WarningDetails).Code);
    }

    [Fact]
    public void An_output_file_in_the_same_folder_shows_which_labels_are_right()
    {
        string path = Diagnostic("gradients.csv", seed: 1);
        Shapes("another-chain.csv", seed: 2);
        Assert.Equal(["av", "m"], Assert.Single(Read(path).Info.WarningDetails, warning => warning.Code == "labels_uncertain").Parameters);

        Shapes("this-chain.csv", seed: 1);
        DrawsTable table = Read(path);
        Assert.DoesNotContain("labels_uncertain", Codes(table));
        Assert.Equal(table.Info.Names.Select(Mean), table.Points[..12].ToArray().Select(x => Math.Round(x)));
    }

    [Fact]
    public void The_scores_of_log_prob_meet_the_values_of_the_same_elements()
    {
        string names = string.Join(',', Names.Select(name => $"g_{name}"));
        IEnumerable<double> rows = Draws(seed: 1).SelectMany(row => Stored(row).Select(x => Math.Round(x) - x).Prepend(0));
        DrawsTable table = ReadPair(Shapes("output.csv", seed: 1), Save($"lp__,{names}\n{Samples.Csv(rows, 13)}", "scores.csv"));
        Assert.Equal(table.Points.ToArray().Select(x => Math.Round(x) - x), table.Scores.ToArray());
    }

    [Fact]
    public void A_geometry_saved_under_Stan_s_labels_serves_the_right_ones()
    {
        GeometryFile.Save(PathOf("kernel.json"), Stein.FitGeometry(Read(Diagnostic("d.csv", seed: 1)).ToDraws()), Names);
        Assert.Equal(12, GeometryFile.Load(PathOf("kernel.json"), Stored(Names)).Dimension);
        Refused(() => GeometryFile.Load(PathOf("kernel.json"), [.. Names.Reverse()]), "was fitted to");
    }

    /// <summary>array[2] vector[3] av and matrix[2, 3] m, as Stan names them.</summary>
    private static string[] Names => [.. s_pairs.Select(pair => $"av.{pair}"), .. s_pairs.Select(pair => $"m.{pair}")];

    private static double Mean(string name) => (name[0] == 'm' ? -1 : 1) * ((10 * (name[^3] - '0')) + name[^1] - '0');

    private static T[] Stored<T>(T[] named) => [named[0], named[2], named[4], named[1], named[3], named[5], .. named[6..]];

    private static IEnumerable<double[]> Draws(int seed) =>
        Samples.Gaussian(12 * Rows, seed).Chunk(12).Select(noise => Names.Zip(noise, (name, z) => Mean(name) + (z / 20)).ToArray());

    private string Shapes(string file, int seed) =>
        Save($"{Header}lp__,{string.Join(',', Names)}\n{Samples.Csv(Draws(seed).SelectMany(row => row.Prepend(row[0] * 20)), 13)}", file);

    private string Diagnostic(string file, int seed)
    {
        string names = string.Join(',', ((string[])["", "p_", "g_"]).SelectMany(prefix => Names.Select(name => prefix + name)));
        IEnumerable<double> rows = Draws(seed).SelectMany(row =>
            (double[])[row[0] * 20, .. Stored(row), .. new double[12], .. Stored(row).Select(x => 400 * (x - Math.Round(x)))]);
        return Save($"{Header}lp__,{names}\n{Samples.Csv(rows, 37)}", file);
    }

    private string Output(double[] values, Func<double, double> logDensity) =>
        Save($"{Header}lp__,x\n{Samples.Csv(values.SelectMany(x => new[] { logDensity(x), x }), 2)}", "output.csv");
}
