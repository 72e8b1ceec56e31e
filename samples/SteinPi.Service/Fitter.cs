using System.Diagnostics;
using System.Threading.RateLimiting;
using Microsoft.Extensions.ObjectPool;
using SteinPi.AutoDiff;

namespace SteinPi.Service;

/// <summary>Runs a few fits at a time, each on one thread and a pooled workspace. Others wait in a bounded queue or are refused.</summary>
internal sealed class Fitter(int fits, int queue) : IDisposable
{
    private const long MemoryOfOneFit = 256 << 20;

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
        var options = new SampleOptions
        {
            Chains = request.Chains,
            Warmup = request.Warmup,
            Draws = request.Draws,
            Seed = request.Seed,
            TimeLimit = timeLimit,
            MemoryLimit = MemoryOfOneFit,

            // Requests, not the chains within one, keep the cores busy.
            Threads = 1,
        };
        double[] mean = new double[model.Names.Count], sd = new double[model.Names.Count];
        Workspace workspace = _workspaces.Get();
        try
        {
            SamplingReport report = workspace.Sample(model, mean, sd, options, clientGone);
            return new(report.Status, model.Names, mean, sd, IfKnown(report.Ksd), IfKnown(report.MaxRHat), [.. workspace.Warnings]);
        }
        finally
        {
            _workspaces.Return(workspace);
        }
    }

    private static double? IfKnown(double figure) => double.IsFinite(figure) ? figure : null;
}
