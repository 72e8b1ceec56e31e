namespace SteinPi.Sampling;

/// <summary>How a move ended.</summary>
internal enum Ending
{
    Accepted,
    Rejected,

    /// <summary>At a point where the density or its gradient is not finite.</summary>
    NonFinite,

    /// <summary>Where even the shortest step lost track of the energy.</summary>
    Divergent,

    /// <summary>At the largest tree, before the trajectory had turned.</summary>
    CutShort,
}

/// <summary>Counts of a leg.</summary>
/// <param name="Steps">The draws.</param>
/// <param name="Moves">The proposals or trajectories, of which a step of NUTS may take several.</param>
/// <param name="Accepted">The accepted proposals, or the sum of the trajectories' probabilities.</param>
/// <param name="NonFinite">Moves with that ending.</param>
/// <param name="Divergent">Likewise.</param>
/// <param name="CutShort">Likewise.</param>
/// <param name="Gradients">A Hessian-vector product counts two.</param>
internal record struct Tally(long Steps, long Moves, double Accepted, long NonFinite, long Divergent, long CutShort, long Gradients)
{
    public readonly double AcceptanceRate => Accepted / Moves;

    public static Tally operator +(Tally a, Tally b) => new(
        a.Steps + b.Steps, a.Moves + b.Moves, a.Accepted + b.Accepted, a.NonFinite + b.NonFinite, a.Divergent + b.Divergent,
        a.CutShort + b.CutShort, a.Gradients + b.Gradients);

    public void Add(Ending ending, double accepted)
    {
        (Moves, Accepted) = (Moves + 1, Accepted + accepted);
        NonFinite += ending == Ending.NonFinite ? 1 : 0;
        Divergent += ending == Ending.Divergent ? 1 : 0;
        CutShort += ending == Ending.CutShort ? 1 : 0;
    }
}
