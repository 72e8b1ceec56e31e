using System.Net;
using System.Text.Json;
using System.Text.Json.Serialization;

namespace SteinPi.Service;

/// <summary>The HTTP side: <c>POST /fit</c>, on loopback only, since nothing here authenticates a caller.</summary>
internal static class Server
{
    public const int LargestRequestBytes = 1 << 20;

    private static readonly JsonSerializerOptions s_strictJson = new(JsonSerializerDefaults.Strict)
    {
        PropertyNamingPolicy = JsonNamingPolicy.CamelCase,
        Converters = { new JsonStringEnumConverter(JsonNamingPolicy.CamelCase) },
    };

    /// <param name="args"><c>--port</c> (0 for any), <c>--fits</c> to run at once, and <c>--queue</c> for how many may wait.</param>
    public static WebApplication Build(params string[] args)
    {
        WebApplicationBuilder builder = WebApplication.CreateEmptyBuilder(new() { Args = args });
        int fits = builder.Configuration.GetValue("fits", Environment.ProcessorCount), queue = builder.Configuration.GetValue("queue", 64);
        builder.WebHost.UseKestrelCore().ConfigureKestrel(kestrel =>
        {
            kestrel.Listen(IPAddress.Loopback, builder.Configuration.GetValue("port", 5080));
            kestrel.Limits.MaxRequestBodySize = LargestRequestBytes;

            // Bodies are read before they join the queue, so this is what bounds their memory.
            kestrel.Limits.MaxConcurrentConnections = fits + queue + 256;
        });
        builder.Logging.AddSimpleConsole().SetMinimumLevel(LogLevel.Warning);
        builder.Services.AddRoutingCore().AddSingleton(_ => new Fitter(fits, queue));

        // Each running fit holds a thread of the pool, and the server needs others to read, answer and refuse requests.
        ThreadPool.GetMinThreads(out int threads, out int completionThreads);
        ThreadPool.SetMinThreads(Math.Max(threads, fits + Environment.ProcessorCount), completionThreads);

        WebApplication app = builder.Build();
        app.MapPost("/fit", FitAsync);
        return app;
    }

    private static async Task<IResult> FitAsync(HttpRequest http, Fitter fitter, CancellationToken clientGone)
    {
        try
        {
            FitRequest request = await JsonSerializer.DeserializeAsync<FitRequest>(http.Body, s_strictJson, clientGone)
                ?? throw new JsonException("The body must be an object.");
            request.Check();
            return Results.Json(await fitter.FitAsync(request, clientGone), s_strictJson);
        }
        catch (Exception bad) when (bad is JsonException or ArgumentException)
        {
            return Results.Problem(bad.Message, statusCode: StatusCodes.Status400BadRequest);
        }
        catch (BadHttpRequestException unreadable)
        {
            return Results.Problem(unreadable.Message, statusCode: unreadable.StatusCode);
        }
        catch (TimeoutException late)
        {
            http.HttpContext.Response.Headers.RetryAfter = "1";
            return Results.Problem(late.Message, statusCode: StatusCodes.Status503ServiceUnavailable);
        }
    }
}
