using CsCheck;
using SteinPi.IO;
using SteinPi.IO.Internals;

namespace SteinPi.Tests;

public class PairingTests : Scratch
{
    private const string Named = "mu,\"z[1,2]\",\"z[2,2]\"\n0.1,0.2,0.3\n1.1,1.2,1.3\n";

    [Theory]
    [InlineData("\"z[2,2]\",extra,mu,\"z[1,2]\"\n3,nan,1,2\n6,nan,4,5\n", 1)]
    [InlineData("Z.1.2,MU,Z.2.2\n2,1,3\n5,4,6\n", 0)]
    [InlineData("grad_z.2.2,grad_mu,grad_z.1.2\n3,1,2\n6,4,5\n", 0)]
    [InlineData("1,2,3\n4,5,6\n", 0)]
    [InlineData("lp__,g_a,g_b,g_c\n0,1,2,3\n0,4,5,6\n", 1)]
    [InlineData("V1,V2,V3\n1,2,3\n4,5,6\n", 1)]
    public void Scores_are_matched_by_name_or_else_by_position(string scores, int warnings)
    {
        DrawsTable table = ReadPair(Save(Named), Save(scores, "scores.csv"));
        Assert.Equal([1, 2, 3, 4, 5, 6], table.Scores.ToArray());
        Assert.Equal(warnings, table.Info.Warnings.Count);
    }

    [Theory]
    [InlineData("mu,z.1.2,tau\n1,2,3\n4,5,6\n", "'z[2,2]'")]
    [InlineData("g_tau,g_mu,g_z.1.2\n1,2,3\n4,5,6\n", "'z[2,2]'")]
    [InlineData("1.5,2\n4,5\n", "2 columns")]
    [InlineData("1,2,3\n", "1 row, but")]
    [InlineData("1,2,3\n1,2,3\n1,2,3\n1,2,3\n", "4 rows, but")]
    [InlineData("1,2,3\n4,inf,6\n", "line 2, column 2")]
    public void Scores_that_do_not_pair_are_refused(string scores, string cause) =>
        Refused(() => ReadPair(Save(Named), Save(scores, "scores.csv")), "scores.csv", cause);

    [Theory]
    [InlineData("z", new double[] { 2, 3, 5, 6 })]
    [InlineData("z[2,2],mu", new double[] { 3, 1, 6, 4 })]
    [InlineData("z.1.2", new double[] { 2, 5 })]
    [InlineData("3,1-2", new double[] { 3, 1, 2, 6, 4, 5 })]
    public void Columns_are_chosen_in_draws_and_scores_alike(string columns, double[] scores) =>
        Assert.Equal(scores, ReadPair(Save(Named), Save("1,2,3\n4,5,6\n", "scores.csv"), new() { Columns = [columns] }).Scores.ToArray());

    [Fact]
    public void A_first_column_that_counts_is_a_parameter_if_it_has_a_score()
    {
        double[] grid = [.. Enumerable.Range(0, 30).SelectMany(i => new[] { i, 0.5 })];
        Assert.Equal(grid, ReadPair(Save(Samples.Csv(grid, 2)), Save(Samples.Csv(grid.Select(x => -x), 2), "scores.csv")).Points.ToArray());
    }

    [Fact]
    public void An_unknown_column_is_refused_with_the_choices() =>
        Refused(() => Read(Save(Named), NoScores with { Columns = ["nu"] }), "'nu'", "'mu'");

    [Fact]
    public void Later_files_are_matched_by_name_and_may_share_one_file_of_scores()
    {
        string[] draws = [Save("a,b\nnan,0\n1,2.5\n", "1.csv"), Save("b,a\n0,0\n4.5,3\n6.5,5\n", "2.csv")];
        var options = new ReadOptions { ScoreFiles = [Save("0,0\n-1,-2\n0,0\n-3,-4\n-5,-6\n", "scores.csv")], Skip = 1 };
        DrawsTable table = DrawsFile.Read(draws, options);
        Assert.Equal([1, 2.5, 3, 4.5, 5, 6.5], table.Points.ToArray());
        Assert.Equal([-1, -2, -3, -4, -5, -6], table.Scores.ToArray());
        Assert.Equal(new DrawOrigin(2, 1, 2), table.Info.Locate(2));
        Assert.EndsWith("2.csv, line 3", table.Info.Describe(1));
        Refused(() => DrawsFile.Read(draws, options with { Skip = 3 }), "--skip 3 leaves no draws");
        Assert.Throws<ArgumentException>(() => DrawsFile.Read(draws, new() { ScoreFiles = [.. draws, draws[0]] }));
    }

    [Fact]
    public void Skip_applies_to_each_chain_of_one_file_even_when_they_are_interleaved()
    {
        DrawsTable table = Read(Save("chain,draw,x\n0,0,0.5\n1,0,1.5\n0,1,2.5\n1,1,3.5\n1,2,4.5\n"), NoScores with { Skip = 1 });
        Assert.Equal([2.5, 3.5, 4.5], table.Points.ToArray());
        Assert.Equal([1, 2], table.Info.ChainLengths);
        Assert.Equal([new(0, 0, 1), new(1, 1, 1), new DrawOrigin(2, 1, 2)], Enumerable.Range(0, 3).Select(i => table.Info.Locate(i)));
    }

    [Fact]
    public void Log_densities_come_from_a_file_or_a_column_and_only_when_asked_for()
    {
        Assert.True(Read(Save("x,lp__\n0.5,oops\n1.5,2\n")).LogDensities.IsEmpty);
        string path = Save("x,logp\n0.5,-1\n1.5,-2\n");
        DrawsTable table = Read(path, NoScores with { LogDensityColumn = "logp" });
        Assert.Equal(["x"], table.Info.Names);
        Assert.Equal([-1, -2], table.LogDensities.ToArray());
        Assert.Equal([-7, -8], Read(path, NoScores with { LogDensityFiles = [Save("-7\n-8\n", "lp.txt")] }).LogDensities.ToArray());
        Refused(() => Read(path, NoScores with { RequireLogDensities = true }), "'lp__'", "--log-density");
    }

    [Theory]
    [InlineData("right", null)]
    [InlineData("negated", "look negated")]
    [InlineData("foreign", "other draws")]
    [InlineData("one zero", "'x2'")]
    public void Doubtful_scores_get_a_warning_and_are_left_as_they_are(string kind, string? warning)
    {
        // The first third is burn-in, far from the target.
        double[] points = [.. Samples.Gaussian(30_000).Select((value, i) => i < 10_000 ? value + 50 : value)];
        double[] scores = kind switch
        {
            "negated" => points,
            "foreign" => Samples.Gaussian(points.Length, seed: 2),
            _ => [.. points.Select((value, i) => kind == "one zero" && i % 3 == 1 ? 0 : -value)],
        };
        DrawsTable table = ReadPair(Save(Samples.Npy("(10000, 3)", points)), Save(Samples.Npy("(10000, 3)", scores), "scores.npy"));
        Assert.True(scores.AsSpan().SequenceEqual(table.Scores.Span));
        Assert.Equal(warning is null ? 0 : 1, table.Info.Warnings.Count);
        Assert.All(table.Info.Warnings, text => Assert.Contains(warning, text));
    }

    [Theory]
    [InlineData("smp", "scr", 0)]
    [InlineData("smp", "smp", 1)]
    public void The_peers_example_pairs_without_a_warning_only_with_its_scores(string draws, string scores, int warnings)
    {
        string folder = Prerequisite.Shared("formats/stein_thinning");
        DrawsTable table = ReadPair($"{folder}/{draws}.csv", $"{folder}/{scores}.csv");
        Assert.Equal((500, 2, warnings), (table.Count, table.Dimension, table.Info.Warnings.Count));
    }

    [Fact]
    public void Batches_of_any_size_give_the_rows_of_every_chain_after_its_skip() =>
        Gen.Select(Gen.Int[3, 60].Array[1, 3], Gen.Int[1, 4], Gen.Int[0, 2], Gen.Int[1, 70]).Holds(40,
            sizes =>
            {
                (int[] lengths, int width, int skip, int batch) = sizes;
                double[][] chains = [.. lengths.Select((length, i) => Samples.Gaussian(length * width, i))];
                string[] paths =
                    [.. chains.Select((chain, i) => Save(Gzip(System.Text.Encoding.ASCII.GetBytes(Samples.Csv(chain, width))), $"{i}.gz"))];
                string scoreFile = Save(Samples.Npy($"({lengths.Sum()}, {width})", [.. chains.SelectMany(chain => chain).Select(x => -x)]));
                using var reader = new DrawsReader(paths, new() { ScoreFiles = [scoreFile], Skip = skip });
                double[] points = new double[batch * width], scores = new double[batch * width];
                List<(double, double)> read = [];
                while (reader.Read(points, scores) is > 0 and int rows)
                {
                    read.AddRange(points.Zip(scores).Take(rows * width));
                }

                Assert.Equal(chains.SelectMany(chain => chain.Skip(skip * width)).Select(x => (x, -x)), read);
            });

    [Fact]
    public void Rows_beyond_the_expected_number_are_joined_from_many_blocks()
    {
        double[] values = Samples.Counting(2_400_000);
        byte[] npy = Samples.Npy("(800000, 3)", values);
        string first = Save(Samples.Npy("(1, 3)", [7, 8, 9]), "first.npy"), second = Save(npy);
        using var buffer = new RowBuffer(3, expectedRows: 5);
        using var reader = new DrawsReader([first, second], NoScores);
        while (reader.Read(buffer.Reserve(), []) is > 0 and int rows)
        {
            buffer.Advance(rows);
        }

        Assert.True(buffer.Join().Span.SequenceEqual([7, 8, 9, .. values]));
    }

    [Fact]
    public void Later_batches_allocate_next_to_nothing()
    {
        using var reader = new DrawsReader([Save(Samples.Csv(Samples.Counting(600_000), 2))], NoScores with { Threads = 1 });
        double[] batch = new double[2000];
        reader.Read(batch, []);
        long before = GC.GetAllocatedBytesForCurrentThread();
        while (reader.Read(batch, []) > 0)
        {
        }

        Assert.InRange(GC.GetAllocatedBytesForCurrentThread() - before, 0, 10_000);
        Assert.Equal(300_000, reader.Info.Count);
    }

    [Fact]
    public void A_missing_file_a_folder_and_cancellation_have_their_own_exceptions()
    {
        Assert.Throws<FileNotFoundException>(() => Read(PathOf("absent.csv")));
        Assert.Throws<IOException>(() => Read(Folder));
        Assert.Throws<OperationCanceledException>(() => DrawsFile.Read([Save("1.5\n")], NoScores, new CancellationToken(canceled: true)));
    }
}
