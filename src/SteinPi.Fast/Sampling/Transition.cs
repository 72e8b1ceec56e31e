namespace SteinPi.Sampling;

/// <summary>What became of a proposal.</summary>
internal enum Outcome
{
    Accepted,
    Rejected,

    /// <summary>Rejected because the density or its gradient is not finite there.</summary>
    NonFinite,
}

/// <summary>One step of a chain, with the probability that its proposal had of being accepted.</summary>
internal readonly record struct Transition(Outcome Outcome, double Probability);

/// <summary>Counts of steps.</summary>
internal record struct Tally(long Steps, long Accepted, long NonFinite)
{
    public readonly double AcceptanceRate => (double)Accepted / Steps;

    public static Tally operator +(Tally a, Tally b) => new(a.Steps + b.Steps, a.Accepted + b.Accepted, a.NonFinite + b.NonFinite);

    public void Add(Outcome outcome) => this += new Tally(1, outcome == Outcome.Accepted ? 1 : 0, outcome == Outcome.NonFinite ? 1 : 0);
}
