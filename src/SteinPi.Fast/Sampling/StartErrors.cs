namespace SteinPi.Sampling;

/// <summary>Why a run could not begin.</summary>
internal static class StartErrors
{
    public static ArgumentException NotFinite(int chain) =>
        new($"The target's log density or its gradient is not finite at the start of chain {chain} (counting from 0).");

    public static ArgumentException NoneFound(int attempts) =>
        new($"The target's log density or its gradient is not finite at the start: neither at zero nor at {attempts} random points " +
            "between −2 and 2. Check the model and its data, or give a start.");

    public static Exception NoDraws(bool interrupted) => interrupted
        ? new OperationCanceledException("The run was stopped before the chains had drawn anything.")
        : new TimeoutException("The time limit passed before the chains had drawn anything.");
}
