using SteinPi.Models;

namespace SteinPi.Benchmarks;

internal sealed class MalaComparison : IComparison
{
    public string Name => "mala";

    public string Summary =>
        "A MALA step beside its target's cost, and two chains on one and two threads [--d 10] [--steps 2e4] [--rounds 15]";

    public int Run(Arguments arguments)
    {
        int d = arguments.Count("d", 10), steps = arguments.Count("steps", 20_000), rounds = arguments.Count("rounds", 15);
        var single =
            new SampleOptions { Chains = 1, Draws = steps, Threads = 1, Invariant = Invariant.Pi, Kernel = SteinKernel.Langevin() };
        Table.Header($"normal target, d = {d}", "ns a step", "of which the target", "added");
        CompareStep("P", new(d), single with { Invariant = Invariant.P }, rounds);
        CompareStep("Π, exact product", new(d), single, rounds);
        CompareStep("Π, finite difference", new(d, hasProduct: false), single, rounds);
        CompareStep("Π for KGM3, exact product", new(d), single with { Kernel = SteinKernel.Kgm(3) }, rounds);

        Console.WriteLine();
        Table.Header("two chains on Π", "ms on one thread", "ms on two", "speed-up");
        SampleOptions pair = single with { Chains = 2, KeepRejected = false };
        CompareThreads("normal", new StandardNormal(d), pair with { Draws = 5 * steps }, rounds);
        CompareThreads(
            "garch11", BuiltInModels.Create("garch11", BuiltInModels.ExampleData("garch11")!), pair with { Draws = steps / 10 }, rounds);
        return 0;
    }

    private static void CompareThreads(string name, Target target, SampleOptions options, int rounds)
    {
        using MalaRun serial = new(target, options), parallel = new(target, options with { Threads = 2 });
        double[] seconds = Measure.Interleaved(
            rounds, () => Measure.Seconds(() => serial.Run()), () => Measure.Seconds(() => parallel.Run()));
        Table.Row($"{name}, {options.Draws} steps", 1e3 * seconds[0], 1e3 * seconds[1], seconds[0] / seconds[1]);
    }

    private static void CompareStep(string name, StandardNormal target, SampleOptions options, int rounds)
    {
        using var run = new MalaRun(target, options);
        double[] seconds = Measure.Interleaved(
            rounds,
            () => Measure.Seconds(() => run.Run()),
            () => Measure.Seconds(() => MalaRun.EvaluateTarget(target, options.Invariant, options.Draws)));
        double step = 1e9 * seconds[0] / options.Draws, own = 1e9 * seconds[1] / options.Draws;
        Table.Row(name, step, own, step - own);
    }
}
