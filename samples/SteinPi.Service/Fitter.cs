using System.Diagnostics;
using System.Threading.RateLimiting;
using Microsoft.Extensions.ObjectPool;
using SteinPi.AutoDiff;

namespace SteinPi.Service;

/// <summary>Runs a few fits at a time, each on one thread and a pooled workspace. Others wait in a bounded queue or are refused.</summary>
internal sealed class Fitter(int fits, int queue) : IDisposable
{
    private const long MemoryOfOneFit = 256 << 20;

    private static readonly double[] s_interval = [0.05, 0.95];

    private readonly ObjectPool<Workspace> _workspaces = Workspace.CreatePool();
    private readonly ConcurrencyLimiter _turns = new(new() { PermitLimit = fits, QueueLimit = queue });

    /// <summary>Fits a checked request. Time in the queue counts towards its deadline.</summary>
    /// <exception cref="TimeoutException">The queue is full, or the deadline came before the first draw.</exception>
    public async Task<FitResponse> FitAsync(FitRequest request, CancellationToken clientGone)
    {
        long arrived = Stopwatch.GetTimestamp();
        var deadline = TimeSpan.FromMilliseconds(request.DeadlineMilliseconds);
        using RateLimitLease turn = await WaitForTurnAsync(deadline, clientGone);
        TimeSpan left = deadline - Stopwatch.GetElapsedTime(arrived);
        return turn.IsAcquired && left > TimeSpan.Zero
            ? Fit(request, left, clientGone)
            : throw new TimeoutException("The service is too busy to start this fit before its deadline.");
    }

    /// <summary>Compiles every path that a fit may take, so that the first request meets its deadline too.</summary>
    public static void WarmUp()
    {
        var random = new Variates(seed: 0);
        double[][] x = [.. Enumerable.Range(0, 50).Select(_ => new[] { random.Normal(0, 1), random.Normal(0, 1) })];
        int[] y = [.. x.Select(row => random.BernoulliLogit(row[0]))];
        Stein.WarmUp(new LogisticRegression(DataMatrix.FromRows(x), y), SampleOptions.Quick with { Threads = 1 });
    }

    public void Dispose()
    {
        _turns.Dispose();
        (_workspaces as IDisposable)?.Dispose();
    }

    private async ValueTask<RateLimitLease> WaitForTurnAsync(TimeSpan deadline, CancellationToken clientGone)
    {
        using var patience = CancellationTokenSource.CreateLinkedTokenSource(clientGone);
        patience.CancelAfter(deadline);
        try
        {
            return await _turns.AcquireAsync(cancellationToken: patience.Token);
        }
        catch (OperationCanceledException) when (!clientGone.IsCancellationRequested)
        {
            throw new TimeoutException("The deadline passed while the fit was in the queue.");
        }
    }

    private FitResponse Fit(FitRequest request, TimeSpan timeLimit, CancellationToken clientGone)
    {
        var model = new LogisticRegression(DataMatrix.FromRows(request.X), request.Y);
        SampleOptions options = request.ToOptions() with
        {
            Probabilities = s_interval,
            TimeLimit = timeLimit,
            MemoryLimit = MemoryOfOneFit,

            // Requests, not the chains within one, keep the cores busy.
            Threads = 1,
        };
        int values = model.Names.Count, coefficients = model.ParameterCount;
        Estimate[] mean = new Estimate[values], sd = new Estimate[values], quantiles = new Estimate[values * s_interval.Length];
        using WorkspaceLease lease = Workspace.Rent(_workspaces);
        SamplingReport report = lease.Workspace.Sample(model, mean, sd, quantiles, options, clientGone);

        // The model's derived indicators follow its coefficients, and their means are the probabilities.
        return new(
            report.Status,
            [.. model.Names.Take(coefficients)],
            Values(mean[..coefficients]),
            Errors(mean[..coefficients]),
            Values(sd[..coefficients]),
            [.. quantiles.Chunk(s_interval.Length).Take(coefficients).Select(Values)],
            Values(mean[coefficients..]),
            Errors(mean[coefficients..]),
            IfKnown(report.Ksd),
            IfKnown(report.MaxRHat),
            lease.Workspace.IsReliable,
            [.. lease.Workspace.Warnings]);
    }

    private static double?[] Values(Estimate[] estimates) => Array.ConvertAll(estimates, estimate => IfKnown(estimate.Value));

    private static double?[] Errors(Estimate[] estimates) => Array.ConvertAll(estimates, estimate => IfKnown(estimate.StandardError));

    private static double? IfKnown(double figure) => double.IsFinite(figure) ? figure : null;
}
