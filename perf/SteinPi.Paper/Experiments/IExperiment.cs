namespace SteinPi.Paper;

/// <summary>One of the paper's tables or figures.</summary>
internal interface IExperiment
{
    /// <summary>The slow work. Experiments that ask for the same unit share its result.</summary>
    IEnumerable<Unit> Units { get; }

    Section Report(Results results);
}
