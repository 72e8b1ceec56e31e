using System.Diagnostics;
using System.Text.Json;

namespace SteinPi.LoadRun;

/// <summary>One stretch of a load run.</summary>
/// <param name="Milliseconds">Each request's time as its client saw it, in increasing order.</param>
/// <param name="PerSecond">The requests answered in a second.</param>
/// <param name="Wrong">How many answers differed from the serial ones.</param>
internal sealed record Stretch(double[] Milliseconds, double PerSecond, int Wrong)
{
    public double Percentile(double percent) => Milliseconds[(int)Math.Ceiling(percent / 100 * Milliseconds.Length) - 1];
}

/// <summary>Small requests of varied shapes, with the answers that they got one at a time.</summary>
internal sealed class Load(ServiceProcess service, (byte[] Request, string Answer)[] cases)
{
    private const int Cases = 64;

    public static async Task<Load> AskSeriallyAsync(ServiceProcess service)
    {
        var cases = new (byte[] Request, string Answer)[Cases];
        for (int seed = 0; seed < Cases; seed++)
        {
            byte[] request = Simulate(seed);
            string answer = await service.FitAsync(request);
            cases[seed] = JsonElement.Parse(answer).TryGetProperty("mean", out _)
                ? (request, answer)
                : throw new InvalidOperationException($"The service refused a request: {answer}");
        }

        return new(service, cases);
    }

    /// <summary>Sends the requests round and round, from clients that each wait for one answer before they ask again.</summary>
    public async Task<Stretch> SendAsync(int requests, int clients)
    {
        double[] milliseconds = new double[requests];
        int wrong = 0;
        long began = Stopwatch.GetTimestamp();
        var options = new ParallelOptions { MaxDegreeOfParallelism = clients };
        await Parallel.ForAsync(0, requests, options, async (index, _) =>
        {
            (byte[] request, string expected) = cases[index % Cases];
            long sent = Stopwatch.GetTimestamp();
            string answer = await service.FitAsync(request);
            milliseconds[index] = Stopwatch.GetElapsedTime(sent).TotalMilliseconds;
            Interlocked.Add(ref wrong, answer == expected ? 0 : 1);
        });
        return new([.. milliseconds.Order()], requests / Stopwatch.GetElapsedTime(began).TotalSeconds, wrong);
    }

    private static byte[] Simulate(int seed)
    {
        var random = new Random(seed);
        int rows = 20 + seed % 21, columns = 1 + seed % 3;
        double[] Row(int _) => [.. Enumerable.Range(0, columns).Select(_ => Math.Round(4 * random.NextDouble() - 2, 2))];
        double[][] x = [.. Enumerable.Range(0, rows).Select(Row)];
        int[] y = [.. x.Select(row => random.NextDouble() < 1 / (1 + Math.Exp(-row[0])) ? 1 : 0)];

        // An answer that its deadline cut short would depend on the clock.
        return JsonSerializer.SerializeToUtf8Bytes(new { x, y, seed, deadlineMilliseconds = 300_000 });
    }
}
