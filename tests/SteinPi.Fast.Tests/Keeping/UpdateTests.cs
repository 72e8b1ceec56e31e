using SteinPi.AutoDiff;

namespace SteinPi.Tests;

public class UpdateTests
{
    private static readonly Posterior s_first = Stein.Sample(new Conjugate(100, 5).Model, SampleOptions.Quick);

    [Fact]
    public void A_little_more_data_only_reweighs()
    {
        var more = new Conjugate(101, 5);
        Posterior updated = Stein.Update(s_first, more.Model);
        Assert.Equal((DrawSource.Reweighed, true), (updated.Report.Source, updated.IsReliable));
        Assert.InRange(updated.Report.Gradients, 1, 1024);
        Assert.InRange(more.Error(updated), 0, 1e-4);
    }

    [Theory]
    [InlineData(400, 0)]
    [InlineData(101, 200)]
    public void Much_more_data_or_an_outlier_needs_new_draws(int rows, double outlier)
    {
        var other = new Conjugate(rows, 5, row => row == 100 ? outlier : 0);
        Posterior updated = Stein.Update(s_first, other.Model);
        Assert.NotEqual(DrawSource.Reweighed, updated.Report.Source);
        Assert.InRange(other.Error(updated), 0, 0.01);
    }

    [Fact]
    public void A_moving_window_through_files_neither_drifts_nor_grows()
    {
        byte[] file = StorageTests.Bytes(s_first);
        for (int step = 1, size = file.Length; step <= 200; step++)
        {
            var window = new Conjugate(100, 5, row => (row % 37 == 0 ? 12 : 0) + (row > 200 ? 3 : 0), first: step);
            Posterior updated =
                Stein.Update(Posterior.Load(new MemoryStream(file)), window.Model, SampleOptions.Quick with { Seed = step });
            file = StorageTests.Bytes(updated);
            Assert.True(updated.IsReliable);
            Assert.InRange(window.Error(updated), 0, 0.01);
            Assert.InRange(file.Length, 0, 2 * size);
        }
    }

    [Fact]
    public void Another_sampler_s_draws_serve_with_or_without_their_densities()
    {
        var more = new Conjugate(101, 5);
        Draws draws =
            Stein.RunChains(new Conjugate(100, 5).Model, new() { Sampler = SamplerKind.Nuts, Invariant = Invariant.P, Draws = 250 });
        Posterior reweighed = Stein.UpdateDraws(draws, more.Model), restarted =
            Stein.UpdateDraws(new(draws.Points, default, 5), more.Model);
        Assert.Equal((DrawSource.Reweighed, DrawSource.Moved), (reweighed.Report.Source, restarted.Report.Source));
        Assert.InRange(Math.Max(more.Error(reweighed), more.Error(restarted)), 0, 0.01);
    }

    [Fact]
    public void The_pooled_path_updates_and_gives_plain_draws()
    {
        var more = new Conjugate(102, 5);
        using var workspace = new Workspace();
        (var mean, double[] draws) = (new Estimate[5], new double[5 * 2000]);
        Assert.Equal(DrawSource.Reweighed, workspace.Update(s_first, more.Model, mean, new Estimate[5], [], draws).Source);
        Close.Absolute(more.Mean[1], mean[1].Value, 1e-5);
        Close.Absolute(more.Mean[1], draws.Chunk(5).Average(draw => draw[1]), 0.005);
    }

    [Fact]
    public void Changed_names_are_an_error()
    {
        Model renamed = Model.Create(p => Densities.Normal(p.Vector("gamma", 5), 0, 1));
        Assert.Contains(
            "was 'beta.1' and is now 'gamma.1'", Assert.Throws<ArgumentException>(() => Stein.Update(s_first, renamed)).Message);
    }
}
