using System.Runtime.CompilerServices;

namespace SteinPi.IO.Internals;

/// <summary>
/// A seekable stream that stops a parser which a damaged file has sent round a loop of references: it fails once the file has been
/// read many times over, or the stack is nearly full.
/// </summary>
internal sealed class BudgetedInput(Stream inner) : ReadOnlyStream(inner)
{
    private const int Passes = 20;
    private const int LeastBudget = 8 << 20;
    private const int CostOfCall = 8;

    private long _budget = LeastBudget + (Passes * inner.Length);

    public override bool CanSeek => true;

    public override long Length { get; } = inner.Length;

    public override long Position { get => Inner.Position; set => Inner.Position = value; }

    /// <summary>Restores the budget, between steps of which each is known to end.</summary>
    public void Renew() => _budget = LeastBudget + (Passes * Length);

    public override long Seek(long offset, SeekOrigin origin) => Inner.Seek(offset, origin);

    public override int Read(Span<byte> buffer)
    {
        RuntimeHelpers.EnsureSufficientExecutionStack();
        _budget -= buffer.Length + CostOfCall;
        return _budget >= 0 ? Inner.Read(buffer) : throw new InvalidOperationException("The file's structure loops.");
    }
}
