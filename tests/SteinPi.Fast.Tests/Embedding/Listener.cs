using System.Diagnostics.Metrics;

namespace SteinPi.Tests;

/// <summary>Hears the library's measurements from the thread that made it, and allocates nothing for each.</summary>
internal sealed class Listener : IDisposable
{
    private readonly MeterListener _listener = new();
    private readonly int _thread = Environment.CurrentManagedThreadId;

    public Listener()
    {
        _listener.InstrumentPublished = (instrument, listener) =>
        {
            if (instrument.Meter.Name == "SteinPi")
            {
                listener.EnableMeasurementEvents(instrument);
            }
        };
        _listener.SetMeasurementEventCallback<double>((instrument, value, tags, _) => Hear(instrument, value, tags));
        _listener.SetMeasurementEventCallback<long>((instrument, value, tags, _) => Hear(instrument, value, tags));
        _listener.Start();
    }

    public List<(string Instrument, double Value, object Operation)> Heard { get; } = new(4096);

    public void Dispose() => _listener.Dispose();

    private void Hear(Instrument instrument, double value, ReadOnlySpan<KeyValuePair<string, object>> tags)
    {
        if (Environment.CurrentManagedThreadId == _thread)
        {
            Heard.Add((instrument.Name, value, tags is [{ Key: "operation" } tag] ? tag.Value : null));
        }
    }
}
