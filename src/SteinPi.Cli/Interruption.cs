using System.Runtime.InteropServices;

namespace SteinPi.Cli;

/// <summary>While this lives, the first Ctrl-C asks for the best result so far. A second ends the process as usual.</summary>
internal sealed class Interruption : IDisposable
{
    private readonly CancellationTokenSource _source = new();
    private PosixSignalRegistration? _registration;

    public CancellationToken Token => _source.Token;

    /// <summary>Call this once the input is read. Until then there is no result to save.</summary>
    public void Listen() => _registration = PosixSignalRegistration.Create(PosixSignal.SIGINT, signal =>
    {
        signal.Cancel = !_source.IsCancellationRequested;
        _source.Cancel();
    });

    public void Dispose()
    {
        _registration?.Dispose();
        _source.Dispose();
    }
}
