using System.Runtime.InteropServices;
using System.Text;

namespace SteinPi.Native;

/// <summary>How a call to BridgeStan ended. Disposing frees its message.</summary>
/// <param name="library">Whose message it is.</param>
/// <param name="failed">Whether the call failed. Any non-zero code means so: 2.0 returns 1 in places, not −1.</param>
/// <param name="message">What the call left in its last argument.</param>
internal readonly unsafe ref struct BridgeStanOutcome(BridgeStanLibrary library, bool failed, byte* message)
{
    public bool Failed => failed;

    public string Message => Text.IsEmpty ? "BridgeStan gave no reason" : Encoding.UTF8.GetString(Text).Trim();

    /// <summary>
    /// Whether the fault lies with the program or the machine rather than with the point. Stan tells a domain error by its C++ type,
    /// which the ABI drops, so the others are known by their wording.
    /// </summary>
    public bool IsFatal =>
        Mentions("accessing element out of range"u8)
        || Mentions("must match in size"u8)
        || Mentions("must be the same size"u8)
        || Mentions("not consistently sized"u8)
        || Mentions("must be consistently sized"u8)
        || Mentions("inconsistent size"u8)
        || Mentions("bad_alloc"u8)
        || Mentions("failed with unknown exception"u8);

    private ReadOnlySpan<byte> Text => MemoryMarshal.CreateReadOnlySpanFromNullTerminated(message);

    public void Dispose()
    {
        if (message is not null)
        {
            library.FreeError(message);
        }
    }

    private bool Mentions(ReadOnlySpan<byte> words) => Text.IndexOf(words) >= 0;
}
