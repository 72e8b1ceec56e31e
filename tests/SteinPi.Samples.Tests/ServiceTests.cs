using System.Net;
using System.Text.Json;
using Microsoft.AspNetCore.Builder;
using SteinPi.LoadRun;
using SteinPi.Service;

namespace SteinPi.Tests;

/// <summary>Each test starts its own server on a free loopback port, with room for one fit and one in the queue.</summary>
public sealed class ServiceTests : IAsyncLifetime
{
    private static readonly double[] s_x = [-2, -1.5, -1, -0.6, -0.3, 0, 0.2, 0.5, 0.9, 1.3, 1.6, 2];
    private static readonly int[] s_y = [0, 0, 1, 0, 0, 1, 0, 1, 1, 0, 1, 1];

    private readonly WebApplication _app = Server.Build("--port", "0", "--fits", "1", "--queue", "1");
    private readonly HttpClient _client = new(new SocketsHttpHandler { UseProxy = false });

    public async ValueTask InitializeAsync()
    {
        await _app.StartAsync();
        _client.BaseAddress = new(_app.Urls.Single());
    }

    public ValueTask DisposeAsync()
    {
        _client.Dispose();
        return _app.DisposeAsync();
    }

    [Fact]
    public void It_listens_on_loopback() => Assert.Equal("127.0.0.1", _client.BaseAddress.Host);

    [Fact]
    public async Task A_fit_agrees_with_quadrature()
    {
        (HttpStatusCode code, JsonElement answer) = await Post(Small());

        Assert.Equal(HttpStatusCode.OK, code);
        Assert.Equal(["intercept", "slope.1"], answer.GetProperty("names").Deserialize<string[]>());
        for (int k = 0; k < 2; k++)
        {
            double mean = Expect(theta => theta[k]), sd = Math.Sqrt(Expect(theta => theta[k] * theta[k]) - mean * mean);
            Assert.Equal(mean, answer.GetProperty("mean")[k].GetDouble(), 0.03 * sd);
            Assert.Equal(sd, answer.GetProperty("sd")[k].GetDouble(), 0.05 * sd);
            Assert.InRange(answer.GetProperty("meanSe")[k].GetDouble(), 1e-9, 0.03 * sd);

            double error = answer.GetProperty("positiveSe")[k].GetDouble();
            Assert.InRange(error, 1e-9, 0.03);
            Assert.Equal(Expect(theta => theta[k] > 0 ? 1 : 0), answer.GetProperty("positive")[k].GetDouble(), 4 * error);
            double[] interval = answer.GetProperty("interval")[k].Deserialize<double[]>();
            Assert.Equal(0.9, Expect(theta => theta[k] > interval[0] && theta[k] < interval[1] ? 1 : 0), 0.03);
        }
    }

    [Fact]
    public async Task A_bad_request_gets_400_and_the_cause()
    {
        (string Body, string Cause)[] cases =
        [
            ("", "JSON"),
            ("null", "object"),
            ("""{"x": [[1]], "y": [1]""", "$"),
            ("""{"x": [[1]]}""", "'y'"),
            ("""{"x": null, "y": [1]}""", "null"),
            ("""{"x": [[1]], "y": [1], "sead": 1}""", "sead"),
            ("""{"x": [["one"]], "y": [1]}""", "$.x[0][0]"),
            ("""{"x": [], "y": []}""", "rows of x"),
            ("""{"x": [null], "y": [1]}""", "x[0]"),
            ("""{"x": [[1], null], "y": [1, 0]}""", "x[1]"),
            ("""{"x": [[1], [1, 2]], "y": [1, 0]}""", "x[1]"),
            ("""{"x": [[1], [1e999]], "y": [1, 0]}""", "x[1]"),
            ("""{"x": [[1], [2]], "y": [1]}""", "y has 1"),
            ("""{"x": [[1], [2]], "y": [1, 2]}""", "y[1]"),
            ("""{"x": [[1]], "y": [1], "draws": 1000000}""", "draws"),
            ("""{"x": [[1]], "y": [1], "deadlineMilliseconds": 0}""", "deadlineMilliseconds"),
        ];
        foreach ((string body, string cause) in cases)
        {
            (HttpStatusCode code, JsonElement problem) = await Post(body);
            Assert.Equal((body, HttpStatusCode.BadRequest), (body, code));
            Assert.Contains(cause, problem.GetProperty("detail").GetString(), StringComparison.Ordinal);
        }
    }

    [Fact]
    public async Task An_oversized_request_is_refused_unread()
    {
        // The client waits for leave to send the body, so the refusal does not race with the upload.
        using var client = new HttpClient(new SocketsHttpHandler { UseProxy = false, Expect100ContinueTimeout = Timeout.InfiniteTimeSpan });
        client.DefaultRequestHeaders.ExpectContinue = true;
        using var body = new StringContent(Small().PadLeft(Server.LargestRequestBytes + 1));
        using HttpResponseMessage response = await client.PostAsync(new Uri(_client.BaseAddress, "/fit"), body);

        Assert.Equal(HttpStatusCode.RequestEntityTooLarge, response.StatusCode);
    }

    [Fact]
    public async Task A_deadline_cuts_a_long_fit_short()
    {
        // On a machine that is busy enough, a short deadline passes before the first draw.
        (HttpStatusCode code, JsonElement answer) = (HttpStatusCode.ServiceUnavailable, default);
        for (int deadline = 200; code == HttpStatusCode.ServiceUnavailable; deadline *= 2)
        {
            (code, answer) = await Post(Large(deadline));
        }

        Assert.Equal((HttpStatusCode.OK, "outOfTime"), (code, answer.GetProperty("status").GetString()));
        Assert.Equal(21, answer.GetProperty("mean").GetArrayLength());
        Assert.NotEmpty(answer.GetProperty("warnings").EnumerateArray());
    }

    [Fact]
    public async Task Load_beyond_the_queue_is_shed_and_clients_that_leave_free_their_places()
    {
        using var leave = new CancellationTokenSource();
        var requests = Enumerable.Range(0, 3).Select(_ => Post(Large(30_000), leave.Token)).ToArray();

        Assert.Equal(HttpStatusCode.ServiceUnavailable, (await await Task.WhenAny(requests)).Code);
        await leave.CancelAsync();
        await Assert.ThrowsAnyAsync<OperationCanceledException>(() => Task.WhenAll(requests));

        // The server learns a little later that they have gone.
        HttpStatusCode code = default;
        for (int attempt = 0; attempt < 100 && (code = (await Post(Small())).Code) == HttpStatusCode.ServiceUnavailable; attempt++)
        {
            await Task.Delay(50);
        }

        Assert.Equal(HttpStatusCode.OK, code);
    }

    [Fact]
    public async Task Eight_clients_get_the_answers_of_serial_calls()
    {
        using var service = new ServiceProcess();
        Load load = await Load.AskSeriallyAsync(service);
        Assert.Equal(0, (await load.SendAsync(requests: 256, clients: 8)).Wrong);
    }

    private static string Small() =>
        JsonSerializer.Serialize(new { x = s_x.Chunk(1), y = s_y, draws = 150, deadlineMilliseconds = 30_000 });

    /// <summary>Many seconds of work.</summary>
    private static string Large(int deadlineMilliseconds)
    {
        var random = new Random(1);
        int[] Integers(int count, int bound) => [.. Enumerable.Range(0, count).Select(_ => random.Next(bound))];
        (int[][] x, int[] y) = ([.. Integers(20 * 5000, 3).Chunk(20)], Integers(5000, 2));
        return JsonSerializer.Serialize(new { x, y, chains = 8, warmup = 5000, draws = 5000, deadlineMilliseconds });
    }

    /// <summary>A posterior expectation for the small request, on a grid over the intercept and the slope.</summary>
    private static double Expect(Func<double[], double> f)
    {
        static double Density(double[] theta) => Math.Exp(-theta[0] * theta[0] / 50 - theta[1] * theta[1] / 12.5)
            / s_x.Zip(s_y, (x, y) => 1 + Math.Exp((1 - 2 * y) * (theta[0] + theta[1] * x))).Aggregate((a, b) => a * b);
        double[] axis = [.. Enumerable.Range(-75, 150).Select(i => 0.1 * (i + 0.5))];
        double[][] grid = [.. from intercept in axis from slope in axis select new[] { intercept, slope }];
        return grid.Sum(theta => f(theta) * Density(theta)) / grid.Sum(Density);
    }

    private async Task<(HttpStatusCode Code, JsonElement Body)> Post(string json, CancellationToken cancellationToken = default)
    {
        using var body = new StringContent(json);
        using HttpResponseMessage response = await _client.PostAsync("/fit", body, cancellationToken);
        return (response.StatusCode, JsonElement.Parse(await response.Content.ReadAsStringAsync(cancellationToken)));
    }
}
