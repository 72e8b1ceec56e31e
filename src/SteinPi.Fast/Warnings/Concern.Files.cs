namespace SteinPi.Warnings;

// What reading and writing files met with. Here {1} to {3} may be the names of files.
internal sealed partial class Concern
{
    public static Concern RecordedDivergences { get; } = new(
        WarningCode.RecordedDivergences,
        "The sampler recorded a divergence at {1:N0} of the {2:N0} draws. It may have missed a part of the posterior, or met a boundary " +
        "that the model does not declare, and weights can mend neither.",
        "Reparameterise the model or declare its bounds, and sample again.");

    public static Concern ShortRun { get; } = new(
        WarningCode.ShortRun,
        "{1} has {2:N0} of the {3:N0} draws that its header promises.",
        "Check that the sampler finished.");

    public static Concern PaddedRun { get; } = new(
        WarningCode.PaddedRun,
        "{1} is padded with NaN, as an interrupted run is, so only its {2:N0} finished draws of {3:N0} were used.",
        "Check that the sampler finished.");

    public static Concern ChainsSkipped { get; } = new(
        WarningCode.ChainsSkipped,
        "[Skip = |--skip ]{1} drops the whole of {2}.",
        "Skip fewer draws to keep them.");

    public static Concern HeaderGuessed { get; } = new(
        WarningCode.HeaderGuessed,
        "{1} was taken for column numbers, as pandas writes them.",
        "If it is a draw, give [Header = false|--header no].");

    public static Concern EncodingGuessed { get; } = new(
        WarningCode.EncodingGuessed,
        "The names in {1} are not UTF-8 and were read as Windows-1252.",
        "If they look wrong, give [Encoding|--encoding].",
        WarningSeverity.Note);

    public static Concern AxesGuessed { get; } = new(
        WarningCode.AxesGuessed,
        "The values in {1} do not show which of its first two axes counts the steps. " +
        "By its shape it was taken for {2:N0} chains of {3:N0}.",
        "To settle it, give [FirstAxis|--first-axis chain or --first-axis step].");

    public static Concern WeightIsParameter { get; } = new(
        WarningCode.WeightColumn,
        "The column {0} of {1} was taken for a parameter.",
        "If it weights the rows, leave it out with [Columns|--columns].");

    public static Concern TitleDropped { get; } = new(
        WarningCode.TitleDropped,
        "At the top of {1}, a title or units of {2} was left out.",
        "Correct the file if that was meant as names or numbers.",
        WarningSeverity.Note);

    public static Concern LowEnergyChange { get; } = new(
        WarningCode.LowBfmi,
        "The energy of {1} changes too slowly: E-BFMI is {2:F2}, and should be above {3}. The tails may not have been explored.",
        "Reparameterise the model, as by non-centring a hierarchy, and sample again.");

    public static Concern RecordedDepth { get; } = new(
        WarningCode.RecordedTreeDepth,
        "The sampler reached its largest tree depth at {1:N0} of the {2:N0} draws. That costs efficiency, and biases nothing.",
        "Rescale or reparameterise the model.",
        WarningSeverity.Note);

    public static Concern Approximate { get; } = new(
        WarningCode.ApproximateDraws,
        "{1} holds draws of an approximation, from {2}. Errors, R-hat and ESS describe that, and not how far it is from the posterior.",
        "Sample the posterior itself, or start from these with [Stein.UpdateDraws|steinpi update].");

    public static Concern HeatedChain { get; } = new(
        WarningCode.HeatedChain,
        "{1} was sampled at a temperature of {2:G3}, so its draws are wider than the posterior's.",
        "Cool the chain to a temperature of 1 first, or sample at that.",
        WarningSeverity.Unreliable);

    public static Concern OtherGradients { get; } = new(
        WarningCode.OtherGradients,
        "The gradients in {1} are not the model's, for {0}. The run had another model, other data or other transforms (Stan 2.37 " +
        "changed that of a simplex), so neither the calibrated nor the plain estimates can be trusted.",
        "Give the model the run's output files, which are constrained; or leave it out and give those " +
        "[to DrawsFile.ReadMatching|with --constrained].",
        WarningSeverity.Unreliable);

    public static Concern WeightsNotUsed { get; } = new(
        WarningCode.WeightsNotUsed,
        "The weights in {1} are not counts of repeats, and were not used: its rows are taken as equally weighted draws.",
        "Resample the draws by their weights first.");

    public static Concern VariablesAssumed { get; } = new(
        WarningCode.VariablesAssumed,
        "{1} holds only the transformed variables, so {0} came from the posterior, where some may be derived and not sampled.",
        "Leave any derived ones out with [Columns|--columns].");

    public static Concern LabelsUncertain { get; } = new(
        WarningCode.LabelsUncertain,
        "The elements of {0} in {1} may be wrongly labelled. Stan's unconstrained names are right for a matrix, but not for an array " +
        "of vectors or of several dimensions, and the file does not say which it holds.",
        "Keep the run's output file in the same folder[|, or give --model].");

    public static Concern LabelsCorrected { get; } = new(
        WarningCode.LabelsCorrected,
        "The model finds the draws far more probable if their columns bear Stan's own unconstrained names, which mislabel an array's " +
        "elements. They were read so, and the results have the right labels.",
        "Do not rely on the labels in the file.",
        WarningSeverity.Note);

    public static Concern ExtraScores { get; } = new(
        WarningCode.ExtraScores,
        "{1} has more columns than {2}. The extra ones were not used.",
        "Check that the files belong together.");

    public static Concern PairedByPosition { get; } = new(
        WarningCode.PairedByPosition,
        "The columns of {1} are not named as in {2}, so they were paired by position.",
        "Check that their order is the same.");

    public static Concern RowsUnmatched { get; } = new(
        WarningCode.RowsUnmatched,
        "No column of {1} rises and falls with the draws of {2}, so it may hold other draws.",
        "Give the files of one run, in the same order.",
        WarningSeverity.Unreliable);

    public static Concern ScoresNegated { get; } = new(
        WarningCode.ScoresNegated,
        "The scores look negated: their covariance with the draws averages {1:+0.00;-0.00}, and should be near -1.",
        "They were used as given; they must be the gradient of log p.",
        WarningSeverity.Unreliable);

    public static Concern ScoresMisfit { get; } = new(
        WarningCode.ScoresMisfit,
        "The scores do not fit the draws: their covariance with the draws averages {1:+0.00;-0.00}, and should be near -1.",
        "They may belong to other draws or be on another scale, or the chains may not have mixed.");

    public static Concern SomeScoresMisfit { get; } = new(
        WarningCode.SomeScoresMisfit,
        "The scores of {1} do not fit the draws: each one's covariance with its coordinate is far from -1.",
        "They may be negated, belong to other columns or be on another scale, or the chains may not have mixed.");

    public static Concern ScoresOnOtherScale { get; } = new(
        WarningCode.ScoresScale,
        "The draws are constrained values, and a sampler's gradients are unconstrained: the two agree only if no parameter has bounds.",
        "Otherwise give Stan's diagnostic files[|, or --model].");

    public static Concern LogDensityOnOtherScale { get; } = new(
        WarningCode.LogDensityScale,
        "A sampler's log p is that of its unconstrained parameters, so it suits the values in {1} only if no parameter has bounds.",
        "If none has, say so with [Space|--space unconstrained]. Otherwise give the unconstrained draws[|, or --model].");

    public static Concern ScaleAssumed { get; } = new(
        WarningCode.ScaleAssumed,
        "The draws are taken as unconstrained, though they have the names of the model's parameters and keep within its bounds.",
        "Say which they are with [Space|--space constrained or --space unconstrained].");

    public static Concern NotInvertible { get; } = new(
        WarningCode.NotInvertible,
        "Constraining loses a part of {0}, as it loses the length of a unit vector, so the sampler's own points cannot be recovered and " +
        "the results may be biased.",
        "Give the unconstrained draws, such as Stan's diagnostic files.",
        WarningSeverity.Unreliable);

    public static Concern ScoresUnpaired { get; } = new(
        WarningCode.ScoresUnpaired,
        "The draws are constrained but the scores are not, so the two files do not pair up.",
        "Give [the model to the method|thin, weights or ksd --model] instead.");

    public static Concern LogDensityNegated { get; } = new(
        WarningCode.LogDensityNegated,
        "log p looks negated: it rises towards the tails of the draws. It was used as given.",
        "Change its sign, or name its column minuslogpost.",
        WarningSeverity.Unreliable);

    public static Concern Serialized { get; } = new(
        WarningCode.SerializedModel,
        "{1} was built without STAN_THREADS=true, so its calls are serialised: threads take turns.",
        "Rebuild it for speed.",
        WarningSeverity.Note);

    public static Concern FieldsJoined { get; } = new(
        WarningCode.FieldsJoined,
        "NumPy refuses a record array with these {2:N0} names, so {1} has all the values in one field, 'draws'.",
        "Write an .npz file, which keeps the names.",
        WarningSeverity.Note);
}
