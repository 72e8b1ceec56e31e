namespace SteinPi;

/// <summary>How a call ended. Its result is valid in every case.</summary>
public enum SteinStatus
{
    /// <summary>A method with a fixed amount of work, such as thinning, did all of it.</summary>
    Completed,

    /// <summary>The certificate shows that the weights are within the requested gap of the optimum.</summary>
    Converged,

    /// <summary>Rounding prevents the requested gap. The weights are the best that were found.</summary>
    Stalled,

    /// <summary>The time limit came first. The weights are the best so far.</summary>
    OutOfTime,

    /// <summary>The caller asked to stop early. The weights are the best so far.</summary>
    Interrupted,
}
