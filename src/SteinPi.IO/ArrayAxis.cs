namespace SteinPi.IO;

/// <summary>What the first axis of an array of draws counts, where it has one axis for the chains and one for their steps.</summary>
public enum ArrayAxis
{
    /// <summary>The shape is (chain, draw, parameter), as in ArviZ and NumPyro.</summary>
    Chain,

    /// <summary>The shape is (step, walker, parameter), as in emcee.</summary>
    Step,
}
