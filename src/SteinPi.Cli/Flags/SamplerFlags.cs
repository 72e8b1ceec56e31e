using System.CommandLine;

namespace SteinPi.Cli.Flags;

/// <summary>The chains, and what becomes of their draws.</summary>
internal static class SamplerFlags
{
    private static readonly Option s_chains = Flag.Value("--chains", "N", "The number of chains. By default 4.");
    private static readonly Option s_draws = Flag.Value("--draws", "N", "The steps of each chain after warm-up. By default 1000.");
    private static readonly Option s_warmup = Flag.Value("--warmup", "N", "The steps of each chain in warm-up.");
    private static readonly Option s_seed = Flag.Value("--seed", "N", "The same seed gives the same result. By default 0.");
    private static readonly Option s_sampler = Flag.Value(
        "--sampler", "auto|mala|nuts|tempered", "How to draw. By default auto: MALA if it mixes, else NUTS; tempered for separated modes.");
    private static readonly Option s_quick = Flag.Switch(
        "--quick", "The least work that gives the means to 0.02 of their standard deviations. It chooses the chains and draws itself.");
    private static readonly Option s_stopAt = Flag.Value(
        "--stop-at", "FRACTION", "Draw on until every mean's standard error is below this fraction of its standard deviation.");
    private static readonly Option s_method = Flag.Value(
        "--method", "weights|calibrated|thin|representative|none|importance", "What to do with the draws. By default weights.");
    private static readonly Option s_count = Flag.Value("-m", "COUNT", "How many draws --method thin picks. By default 100.", "--count");
    private static readonly Option s_invariant = Flag.Value(
        "--invariant", "pi|p|power", "The chains' target: Π, the posterior or a power of it. By default Π; P for NUTS or calibrated.");
    private static readonly Option s_acceptance = Flag.Value("--acceptance", "RATE", "The acceptance rate that warm-up aims for.");
    private static readonly Option s_acceptedOnly = Flag.Switch("--accepted-only", "Give no weight to rejected proposals.");

    public static Option[] All =>
    [
        s_quick, s_chains, s_draws, s_stopAt, s_warmup, s_seed, s_sampler, StartFlag.Option, s_method, s_count, s_invariant,
        s_acceptance, s_acceptedOnly,
    ];

    /// <summary>Those that an update takes.</summary>
    public static Option[] OfUpdate => [s_stopAt, s_seed];

    public static SampleOptions ToOptions(FlagValues flags, bool isQuick = false)
    {
        if (flags.IsSet(s_quick))
        {
            flags.Refuse("cannot go with --quick, which chooses that itself. For more precision, see --stop-at", s_chains, s_draws);
        }

        SampleOptions usual = isQuick || flags.IsSet(s_quick) ? SampleOptions.Quick : new();
        SampleMethod method = ToMethod(flags);
        SampleOptions options = usual with
        {
            Chains = flags.Count(s_chains) ?? usual.Chains,
            Draws = flags.Count(s_draws) ?? usual.Draws,
            Warmup = flags.Count(s_warmup, least: 0),
            Seed = flags.Integer(s_seed) ?? usual.Seed,
            ThinningMethod = flags.Choice(s_method) == "representative" ? ThinningMethod.Representative : usual.ThinningMethod,
            ThinCount = flags.Count(s_count) ?? usual.ThinCount,
            StopAt = flags.Fraction(s_stopAt),
            Sampler = flags.Choice(s_sampler) is { } sampler ? Enum.Parse<SamplerKind>(sampler, ignoreCase: true) : usual.Sampler,
            TargetAcceptance = flags.Fraction(s_acceptance),
            KeepRejected = !flags.IsSet(s_acceptedOnly),
        };

        // The library may choose another method for NUTS, unless the user has asked for one or for settings of one.
        if (((Option[])[s_method, s_count, SolverFlags.MaxPoints, SolverFlags.Tolerance]).Any(flags.IsSet))
        {
            options = options with { Method = method };
        }

        // Plain averages are right only on P.
        return (flags.Choice(s_invariant) ?? (method == SampleMethod.None ? "p" : null)) is { } invariant
            ? options with { Invariant = Enum.Parse<Invariant>(invariant, ignoreCase: true) }
            : options;
    }

    private static SampleMethod ToMethod(FlagValues flags)
    {
        SampleMethod method = flags.Choice(s_method) switch
        {
            "calibrated" => SampleMethod.Calibrated,
            "thin" or "representative" => SampleMethod.Thin,
            "none" => SampleMethod.None,
            "importance" => SampleMethod.Importance,
            null when flags.IsSet(s_count) => SampleMethod.Thin,
            _ => SampleMethod.Weights,
        };
        if (method != SampleMethod.Thin)
        {
            flags.Refuse("applies only to --method thin. For few weighted draws, see --max-points", s_count);
        }

        if (method != SampleMethod.Weights)
        {
            flags.Refuse("applies only to --method weights", SolverFlags.MaxPoints, SolverFlags.Tolerance);
        }

        return method;
    }
}
