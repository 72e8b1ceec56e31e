namespace SteinPi.Cli.Output;

/// <summary>What became of a sampler's draws, which after a fallback is not what was asked for.</summary>
/// <param name="Method">The word that <c>--method</c> has for it.</param>
/// <param name="Noun">What the result consists of.</param>
/// <param name="Label">What to call the draws in a report.</param>
internal sealed record Treatment(string Method, string Noun, string Label)
{
    public static Treatment Optimal { get; } = new("weights", "optimal weights", "Weighted");

    public static Treatment Calibrated { get; } = new("calibrated", "calibrated weights", "Weighted");

    public static Treatment Importance { get; } = new("importance", "importance weights", "Weighted");

    public static Treatment Equal { get; } = new("none", "equal weights", "Unweighted");

    public static Treatment Picks { get; } = new("thin", "picks", "Thinned");

    public static Treatment Representative { get; } = new("representative", "representative picks", "Thinned");

    public bool IsThinned => this == Picks || this == Representative;

    public static Treatment Of(SamplingReport report) => report.Method switch
    {
        SampleMethod.None => Equal,
        SampleMethod.Importance => Importance,
        SampleMethod.Thin => report.ThinningMethod == ThinningMethod.Representative ? Representative : Picks,
        SampleMethod.Weights => Optimal,
        _ => Calibrated,
    };

    public string Describe(int count) => IsThinned ? $"{count:N0} {Noun}" : $"{Noun} on {count:N0} draws";
}
