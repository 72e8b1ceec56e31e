namespace SteinPi.Warnings;

// What reading and writing files met with. Here {1} to {3} may be the names of files.
internal sealed partial class Concern
{
    public static Concern RecordedDivergences { get; } = new(
        "recorded_divergences",
        "The sampler recorded a divergence at {1:N0} of the {2:N0} draws. It may have missed a part of the posterior, or met a boundary " +
        "that the model does not declare, and weights can mend neither.",
        "Reparameterise the model or declare its bounds, and sample again.");

    public static Concern ShortRun { get; } = new(
        "short_run",
        "{1} has {2:N0} of the {3:N0} draws that its header promises.",
        "Check that the sampler finished.");

    public static Concern PaddedRun { get; } = new(
        "padded_run",
        "{1} is padded with NaN, as an interrupted run is, so only its {2:N0} finished draws of {3:N0} were used.",
        "Check that the sampler finished.");

    public static Concern ChainsSkipped { get; } = new(
        "chains_skipped",
        "[Skip = |--skip ]{1} drops the whole of {2}.",
        "Skip fewer draws to keep them.");

    public static Concern HeaderGuessed { get; } = new(
        "header_guessed",
        "{1} was taken for column numbers, as pandas writes them.",
        "If it is a draw, give [Header = false|--header no].");

    public static Concern EncodingGuessed { get; } = new(
        "encoding_guessed",
        "The names in {1} are not UTF-8 and were read as Windows-1252.",
        "If they look wrong, give [Encoding|--encoding].");

    public static Concern AxesGuessed { get; } = new(
        "axes_guessed",
        "The values in {1} do not show which of its first two axes counts the steps. " +
        "By its shape it was taken for {2:N0} chains of {3:N0}.",
        "To settle it, give [FirstAxis|--first-axis chain or --first-axis step].");

    public static Concern WeightIsParameter { get; } = new(
        "weight_column",
        "The column {0} of {1} was taken for a parameter.",
        "If it weights the rows, leave it out with [Columns|--columns].");

    public static Concern WeightsNotUsed { get; } = new(
        "weights_not_used",
        "The weights in {1} are not counts of repeats, and were not used: its rows are taken as equally weighted draws.",
        "Resample the draws by their weights first.");

    public static Concern VariablesAssumed { get; } = new(
        "variables_assumed",
        "{1} holds only the transformed variables, so {0} came from the posterior, where some may be derived and not sampled.",
        "Leave any derived ones out with [Columns|--columns].");

    public static Concern LabelsUncertain { get; } = new(
        "labels_uncertain",
        "The elements of {0} in {1} may be wrongly labelled. Stan's unconstrained names are right for a matrix, but not for an array " +
        "of vectors or of several dimensions, and the file does not say which it holds.",
        "Keep the run's output file in the same folder[|, or give --model].");

    public static Concern LabelsCorrected { get; } = new(
        "labels_corrected",
        "The model finds the draws far more probable if their columns bear Stan's own unconstrained names, which mislabel an array's " +
        "elements. They were read so, and the results have the right labels.",
        "Do not rely on the labels in the file.");

    public static Concern ExtraScores { get; } = new(
        "extra_scores",
        "{1} has more columns than {2}. The extra ones were not used.",
        "Check that the files belong together.");

    public static Concern PairedByPosition { get; } = new(
        "paired_by_position",
        "The columns of {1} are not named as in {2}, so they were paired by position.",
        "Check that their order is the same.");

    public static Concern RowsUnmatched { get; } = new(
        "rows_unmatched",
        "No column of {1} rises and falls with the draws of {2}, so it may hold other draws.",
        "Give the files of one run, in the same order.");

    public static Concern ScoresNegated { get; } = new(
        "scores_negated",
        "The scores look negated: their covariance with the draws averages {1:+0.00;-0.00}, and should be near -1.",
        "They were used as given; they must be the gradient of log p.");

    public static Concern ScoresMisfit { get; } = new(
        "scores_misfit",
        "The scores do not fit the draws: their covariance with the draws averages {1:+0.00;-0.00}, and should be near -1.",
        "They may belong to other draws or be on another scale, or the chains may not have mixed.");

    public static Concern SomeScoresMisfit { get; } = new(
        "some_scores_misfit",
        "The scores of {1} do not fit the draws: each one's covariance with its coordinate is far from -1.",
        "They may be negated, belong to other columns or be on another scale, or the chains may not have mixed.");

    public static Concern ScoresOnOtherScale { get; } = new(
        "scores_scale",
        "The draws are constrained values, and a sampler's gradients are unconstrained: the two agree only if no parameter has bounds.",
        "Otherwise give Stan's diagnostic files[|, or --model].");

    public static Concern LogDensityOnOtherScale { get; } = new(
        "log_density_scale",
        "A sampler's log p is that of its unconstrained parameters, so it suits the values in {1} only if no parameter has bounds.",
        "If none has, say so with [Space|--space unconstrained]. Otherwise give the unconstrained draws[|, or --model].");

    public static Concern ScaleAssumed { get; } = new(
        "scale_assumed",
        "The draws are taken as unconstrained, though they have the names of the model's parameters and keep within its bounds.",
        "Say which they are with [Space|--space constrained or --space unconstrained].");

    public static Concern NotInvertible { get; } = new(
        "not_invertible",
        "Constraining loses a part of {0}, as it loses the length of a unit vector, so the sampler's own points cannot be recovered and " +
        "the results may be biased.",
        "Give the unconstrained draws, such as Stan's diagnostic files.");

    public static Concern ScoresUnpaired { get; } = new(
        "scores_unpaired",
        "The draws are constrained but the scores are not, so the two files do not pair up.",
        "Give [the model to the method|thin, weights or ksd --model] instead.");

    public static Concern LogDensityNegated { get; } = new(
        "log_density_negated",
        "log p looks negated: it rises towards the tails of the draws. It was used as given.",
        "Change its sign, or name its column minuslogpost.");

    public static Concern Serialized { get; } = new(
        "serialized_model",
        "{1} was built without STAN_THREADS=true, so its calls are serialised: threads take turns.",
        "Rebuild it for speed.");

    public static Concern FieldsJoined { get; } = new(
        "fields_joined",
        "NumPy refuses a record array with these {2:N0} names, so {1} has all the values in one field, 'draws'.",
        "Write an .npz file, which keeps the names.");
}
