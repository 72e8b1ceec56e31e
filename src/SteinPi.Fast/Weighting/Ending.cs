namespace SteinPi.Weighting;

/// <summary>Why a solver ended.</summary>
internal enum Ending
{
    /// <summary>The gap is met, or rounding prevents it.</summary>
    Finished,

    /// <summary>The optimum needs more points than the solver may hold.</summary>
    Full,

    /// <summary>The context's stop, or the end of the <see cref="Allowance"/>.</summary>
    Stopped,
}
