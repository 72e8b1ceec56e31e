using System.Diagnostics;
using System.Net.Http.Headers;

namespace SteinPi.LoadRun;

/// <summary>A service of our own on a free loopback port. It has its own process, so the clients' memory is not counted as its.</summary>
internal sealed class ServiceProcess : IDisposable
{
    private const string Greeting = "Listening on ";

    private readonly Process _process;
    private readonly HttpClient _client;

    public ServiceProcess()
    {
        string program = Path.Combine(AppContext.BaseDirectory, OperatingSystem.IsWindows() ? "SteinPi.Service.exe" : "SteinPi.Service");
        _process = Process.Start(new ProcessStartInfo(program, ["--port", "0"]) { RedirectStandardOutput = true })!;
        string? line;
        while ((line = _process.StandardOutput.ReadLine())?.StartsWith(Greeting, StringComparison.Ordinal) == false)
        {
            Console.Error.WriteLine(line);
        }

        string address = line?[Greeting.Length..] ?? throw new InvalidOperationException("The service ended before it listened.");
        _client = new(new SocketsHttpHandler { UseProxy = false }) { BaseAddress = new(address), Timeout = TimeSpan.FromMinutes(6) };
        _ = _process.StandardOutput.BaseStream.CopyToAsync(Console.OpenStandardError());
    }

    public double ResidentMegabytes
    {
        get
        {
            _process.Refresh();
            return _process.WorkingSet64 / 1e6;
        }
    }

    /// <summary>Posts a request and returns the answer's text, which for a refusal is its description.</summary>
    public async Task<string> FitAsync(byte[] request)
    {
        using var body = new ByteArrayContent(request) { Headers = { ContentType = new MediaTypeHeaderValue("application/json") } };
        using HttpResponseMessage response = await _client.PostAsync("/fit", body);
        return await response.Content.ReadAsStringAsync();
    }

    public void Dispose()
    {
        _client.Dispose();
        _process.Kill();
        _process.Dispose();
    }
}
