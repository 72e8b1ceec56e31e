using SteinPi.Warnings;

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

    public static Treatment Of(SampleOptions options, Posterior posterior)
    {
        bool Has(Concern concern) => posterior.WarningDetails.Any(warning => warning.Code == concern.Code);
        bool isEven = posterior.Unconstrained.Weights is var weights && weights.All(weight => weight == weights[0]);
        return options.Method switch
        {
            SampleMethod.None => Equal,
            _ when options.Method == SampleMethod.Importance || Has(Concern.NotPostProcessed) => Importance,

            // A fallback that runs out of time keeps every draw.
            SampleMethod.Thin when !isEven || weights.Count != options.ThinCount => Importance,
            SampleMethod.Thin when Has(Concern.IdentitiesFailed) || Has(Concern.PicksReplaced) => Representative,
            SampleMethod.Thin => options.ThinningMethod == ThinningMethod.Representative ? Representative : Picks,
            _ when Has(Concern.IdentitiesFailed) => Importance,
            SampleMethod.Weights when !Has(Concern.WeightsReplaced) && !Has(Concern.CalibratedForSize) => Optimal,
            _ => Calibrated,
        };
    }

    public string Describe(int count) => IsThinned ? $"{count:N0} {Noun}" : $"{Noun} on {count:N0} draws";
}
