using System.CommandLine;
using SteinPi.Cli;
using SteinPi.Cli.Flags;
using SteinPi.Cli.Input;

namespace SteinPi.Tests;

public class DrawsSourceTests : ToolFixture
{
    [Fact]
    public void A_summary_needs_no_scores_and_gets_each_chain_together_with_its_quantities()
    {
        string draws = Write("mixed.csv", "chain,weight,x\na,1,0.5\nb,2,1.5\na,1,2.5\n");
        string quantities = Write("quantities.csv", "y\n10.5\n11.5\ninf\n");
        Batch batch = Source(draws, "--constrained", quantities).ReadAll();
        Assert.Equal([(0, 0, 1), (1, 1, 2), (0, 3, 1)], batch.Runs());
        Assert.Equal([0.5, 2.5, 1.5, 1.5], batch.ByChain().Draws.Points.ToArray());
        Assert.Equal([10.5, double.PositiveInfinity, 11.5, 11.5], batch.ByChain().Quantities.Values.ToArray());
    }

    [Fact]
    public void Batches_have_the_quantities_of_their_own_draws_and_too_many_are_refused()
    {
        double[] values = [.. Enumerable.Range(0, 280_000).Select(i => i + 0.5)];
        string draws = Table("long.csv", "a,b", values);
        Batch[] Read(double[] quantities) => [.. Source(draws, "--constrained", Table("other.csv", "c", quantities)).ReadBatches()];
        Batch[] batches = Read(values[..140_000]);
        Assert.Equal([0, batches[0].Draws.Count], batches.Select(batch => batch.First));
        Assert.Equal(values[..140_000], batches.SelectMany(batch => batch.Quantities.Values.ToArray()));
        Assert.Contains("140,001 draws, not 140,000", Assert.Throws<InvalidDataException>(() => Read(values[..140_001])).Message);
    }

    [Fact]
    public void Only_a_sampler_s_own_output_may_have_values_that_are_not_finite()
    {
        const string Rows = "lp__,mu,y\n0,0.5,nan\n0,1.5,2\n";
        string output = Write("stan.csv", $"# num_warmup = 0\n{Rows}");
        Assert.Equal([0.5, double.NaN, 1.5, 2], Source(output).ReadAll().Quantities.Values.ToArray());
        Assert.Throws<InvalidDataException>(() => Source(Write("plain.csv", Rows)).ReadAll());
    }

    private static DrawsSource Source(params string[] arguments)
    {
        var command = new Command("summary") { InputFlags.Draws, OutputFlags.Constrained };
        var terminal = new Terminal(TextWriter.Null, TextWriter.Null, interactive: false);
        return DrawsSource.ForSummary(new Job(command.Parse(arguments), terminal));
    }
}
