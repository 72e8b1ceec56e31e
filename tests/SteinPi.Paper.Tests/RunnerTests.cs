using SteinPi.Paper;

namespace SteinPi.Tests;

public sealed class RunnerTests : IDisposable
{
    private readonly TemporaryFolder _folder = new();
    private readonly List<string> _computed = [];

    public void Dispose() => _folder.Dispose();

    [Fact]
    public void Resumes_after_the_last_finished_unit()
    {
        Unit first = Counting("first"), second = Counting("second");
        Assert.Throws<IOException>(() => Run(first, second with { Compute = _ => throw new IOException() }));
        Results results = Run(first, second, second);
        Assert.Equal(["first", "second"], _computed);
        Assert.Equal([new("first", 1, 0.1 + 0.2), new("second", 1, 0.1 + 0.2)], results.Of(first, second));
    }

    [Fact]
    public void Opens_no_source_when_everything_is_stored()
    {
        Unit unit = Counting("task");
        Run(unit);
        Assert.Single(Run(unit with { Subject = unit.Subject with { Open = () => throw new IOException() } }).Of(unit));
    }

    [Fact]
    public void Computes_again_under_other_settings_after_damage_or_on_request()
    {
        Run(Counting("task"));
        Run(Counting("task", "seed 2"));
        Assert.Equal(2, _computed.Count);

        Array.ForEach(Directory.GetFiles(_folder.Root), path => File.WriteAllText(path, File.ReadAllText(path)[..^9]));
        Run(Counting("task"));
        Assert.Equal(3, _computed.Count);

        new Runner(new(_folder.Root), TextWriter.Null, 1).Run([Counting("task")], resume: false);
        Assert.Equal(4, _computed.Count);
    }

    private Results Run(params Unit[] units) => new Runner(new(_folder.Root), TextWriter.Null, 1).Run(units, resume: true);

    private Unit Counting(string task, string settings = "seed 1") => new(new("subject", settings, Source), task, _ =>
    {
        _computed.Add(task);
        return [new(task, 1, 0.1 + 0.2)];
    });

    private static Source Source() => null;
}
