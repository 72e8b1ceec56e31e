using System.Diagnostics;

namespace SteinPi.Benchmarks;

/// <summary>How long calls go on after they are told to stop, at moments spread over their phases.</summary>
internal sealed class CancellationComparison : IComparison
{
    private const int Dimension = 10;

    public string Name => "cancellation";

    public string Summary => "The delay from a cancellation or a deadline to the return [--moments 8] [--threads] [--only TEXT] [--each]";

    public int Run(Arguments arguments)
    {
        int moments = arguments.Count("moments", 8), threads = arguments.Count("threads", Environment.ProcessorCount);
        using var workspace = new Workspace();
        string setting = $"d = {Dimension}, {threads} threads, {Stein.DescribeBlas().Name}";
        Table.Header(setting, "stopped by", "within the first, ms", "median ms", "worst ms");
        string only = arguments.Text("only") ?? "";
        foreach (Call call in Calls(workspace, threads).Where(call => call.Name.Contains(only, StringComparison.Ordinal)))
        {
            // Once untimed, so that the JIT's pauses are not taken for ours.
            AfterCancelling(call, call.Horizon);
            double[] times = [.. Enumerable.Range(1, moments).Select(moment => call.Horizon * Math.Pow((double)moment / moments, 2))];
            Print(call, "token", times, time => AfterCancelling(call, time));
            if (call.TakesDeadline)
            {
                AfterDeadline(call, times[0]);
                Print(call, "deadline", times, time => AfterDeadline(call, time));
            }
        }

        return 0;

        void Print(Call call, string cause, double[] times, Func<double, double> measure)
        {
            double[] delays = Array.ConvertAll(times, time => Math.Max(measure(time), 0));
            Table.Row(call.Name, cause, call.Horizon, Measure.Median(delays), delays.Max());
            foreach ((double time, double delay) in arguments.Has("each") ? times.Zip(delays) : [])
            {
                Table.Row("", "", time, delay, "");
            }
        }
    }

    private static Call[] Calls(Workspace workspace, int threads)
    {
        Draws small = Inputs.NormalDraws(4000, Dimension), large = Inputs.NormalDraws(1_000_000, Dimension);
        Target model = Inputs.Logistic(rows: 100, Dimension);
        int[] picks = new int[10_000];
        double[] weights = new double[large.Count], mean = new double[Dimension], sd = new double[Dimension];
        var thin = new ThinOptions { Threads = threads };

        Call Thin(string size, Draws draws, double horizon) =>
            new($"Thin {size}", horizon, false, (_, token) => workspace.Thin(draws.View, picks, thin, token));
        Call Discrepancy(string size, Draws draws, double horizon) =>
            new($"KSD of {size}", horizon, false, (_, token) => workspace.Discrepancy(draws.View, thin, token));
        Call Weigh(string size, Draws draws, double horizon, int? most = null) => new($"Weigh {size}", horizon, true, (limit, token) =>
            workspace.Weigh(
                draws.View, weights.AsSpan(0, draws.Count), new() { Threads = threads, TimeLimit = limit, MaxPoints = most }, token));
        Call Sample(string size, int steps, double horizon) => new($"Sample {size}", horizon, true, (limit, token) =>
            workspace.Sample(model, mean, sd, new() { Threads = threads, TimeLimit = limit, Draws = steps }, token));

        return
        [
            Thin("4,000", small, 50),
            Thin("10⁶", large, 300),
            Discrepancy("4,000", small, 8),
            Discrepancy("10⁶", large, 300),
            Weigh("4,000", small, 200),
            Weigh("10⁶", large, 600),
            Weigh("10⁶ to 500 points", large, 600, most: 500),
            Sample("4 × 1,000", 1000, 200),
            Sample("4 × 250,000", 250_000, 1500),
        ];
    }

    /// <summary>The milliseconds from the token's cancellation to the return. It is negative if the call ended first.</summary>
    private static double AfterCancelling(Call call, double milliseconds)
    {
        using var source = new CancellationTokenSource();
        long cancelled = 0;
        var canceller = new Thread(() =>
        {
            Thread.Sleep(TimeSpan.FromMilliseconds(milliseconds));
            cancelled = Stopwatch.GetTimestamp();
            source.Cancel();
        });
        canceller.Start();
        long returned = Return<OperationCanceledException>(() => call.Run(null, source.Token));
        canceller.Join();
        return Stopwatch.GetElapsedTime(cancelled, returned).TotalMilliseconds;
    }

    private static double AfterDeadline(Call call, double milliseconds)
    {
        long started = Stopwatch.GetTimestamp();
        long returned = Return<TimeoutException>(() => call.Run(TimeSpan.FromMilliseconds(milliseconds), default));
        return Stopwatch.GetElapsedTime(started, returned).TotalMilliseconds - milliseconds;
    }

    /// <summary>The moment at which a call ends, by returning or by throwing what it should.</summary>
    private static long Return<TExpected>(Action call)
        where TExpected : Exception
    {
        try
        {
            call();
        }
        catch (TExpected)
        {
        }

        return Stopwatch.GetTimestamp();
    }

    /// <param name="Name">What it does.</param>
    /// <param name="Horizon">The latest moment to stop it at, in milliseconds: late enough for it to be in its main loop.</param>
    /// <param name="TakesDeadline">Whether it has a time limit as well as a token.</param>
    /// <param name="Run">Makes the call.</param>
    private sealed record Call(string Name, double Horizon, bool TakesDeadline, Action<TimeSpan?, CancellationToken> Run);
}
