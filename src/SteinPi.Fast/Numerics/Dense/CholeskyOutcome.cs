namespace SteinPi.Numerics;

/// <summary>How a Cholesky factorisation ended.</summary>
/// <param name="FailedColumn">
/// The first column whose pivot was not positive, or −1. The leading square before it holds its factor; the rest is spoilt.
/// </param>
/// <param name="Abandoned">Whether <see cref="Context.ShouldStop"/> ended it early, which spoils the matrix.</param>
internal readonly record struct CholeskyOutcome(int FailedColumn = -1, bool Abandoned = false)
{
    public bool Succeeded => FailedColumn < 0 && !Abandoned;
}
