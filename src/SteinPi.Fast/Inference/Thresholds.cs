namespace SteinPi.Inference;

/// <summary>
/// Every figure that chooses between methods, with its reason. Those that only warn are in <see cref="Diagnostics.Check"/>.
/// </summary>
internal static class Thresholds
{
    // Warm-up, for each of up to four chains. More chains share the work, but each needs a quarter of it to forget its start.
    public const int MalaWarmup = 1000, NutsWarmup = 400, MostSharing = 4;

    // A short length scale rewards distinct draws in the bulk, and has little use for the proposals that long steps throw into the tails.
    public const double ShortKernelAcceptance = 0.85;

    // Stan's default. Less gains little speed, and loses necks.
    public const double NutsAcceptance = 0.8;

    // A draw's row costs about this many gradients to keep and post-process, so a step of NUTS takes as many trajectories as fit.
    public const double GradientsInStep = 32;

    // From this many chains on they start in 16 superchains, which is what lets nested R-hat see that starts are not forgotten.
    public const int Superchains = 16, FewestForSuperchains = 64;

    // The parts of a time limit that are kept for what follows warm-up and sampling, so that a run that is cut short has a result.
    public const double AfterWarmup = 0.6, AfterDraws = 0.25;

    // What it takes, on a slow core, to constrain, summarise plainly and copy one number of a draw. That much is never cut short.
    public const double NanosecondsForNumber = 12;

    // Chains on an improper posterior only need to show it.
    public const int ImproperDraws = 20;

    // Drawing again costs several times the first run, and needs the memory of both.
    public const int MostRemedies = 2, RemedyMemory = 4;

    // Fewer draws than this leave any sampler in doubt, so the doubt says nothing against it.
    public const int FewestToJudge = 3000;

    // Rejections in a row, times the squared acceptance rate, that mark a place where MALA's step is far too long. It is 30 as tuned.
    // A long run meets longer stays by chance, and they matter less, so the limit grows as the root of the draws.
    public const double LongestStay = 10;

    // Quick's aim, in standard deviations: about what a good default run of Stan gives.
    public const double QuickRmsError = 0.02, QuickWorstError = 0.05;

    // Quick's chains fill the lanes. NUTS needs few steps to learn from so many.
    public const int QuickChains = 16, QuickWarmup = 50, QuickMalaWarmup = 200, QuickDraws = 48, QuickClimbs = 2;

    // The effective draws at which Vehtari et al. find that a standard error can be believed.
    public const double FewestToStop = 400;

    // Calibration that gains little, yet moves a mean by this many plain errors, rests on rare draws such as those in a valley.
    public const double SurpriseToGoOn = 2;

    // A posterior that needs longer chains than this is not one for a quick fit, which then says that it fell short.
    public const int MostQuickDraws = 2048;

    // Quadratic identities remove most of the error of a nearly normal posterior. Past this many features they cost more than draws.
    public const int QuickFeatures = 100, QuickRowsForFeature = 5;

    // Features cost their square for each row. The default run can afford these, and more would only add digits that nobody needs.
    public const double RowsForFeature = 6.25;
    public const int MostFeatures = 640;

    // Rejected proposals double the memory and the post-processing of a long run, whose errors are negligible without them.
    public const int MostStatesWithExtras = 1 << 18;

    // Draws around the mode: enough for the Pareto tail to be judged, and beyond the last figure chains are the cheaper way.
    public const int ApproximationDraws = 512, MostApproximationDraws = 4096;

    // The t around the mode needs heavy tails. With 12 + d degrees it missed skewed tails, and its error bars covered as little as 60%.
    public const double ApproximationDegrees = 3, DegreesForCoordinate = 0.3;

    // A reference that is only a start, or one end of a bridge, can be nearer to normal.
    public const double ModeDegrees = 12;

    // Importance weights will do if this efficient, and with a tail of finite variance; or with no weight large enough to matter, since
    // the tail's shape is mere noise when the weights are nearly equal.
    public const double LeastEfficiency = 0.4, LargestParetoK = 0.5, HarmlessWeight = 5;

    // More points than this part outside the support mean a boundary, where Stein's identities fail.
    public const double MostOutside = 0.01;

    // An update tries this many of the earlier draws first. It may be a little less precise than a fresh fit, which stopped as soon as it
    // could, or it would seldom keep them.
    public const int UpdateRows = 1024;
    public const double UpdateSlack = 1.2;

    // Effective draws that can start chains, and that can fit their metric too.
    public const double FewestToStart = 32, FewestToFit = 150;

    // Steps that only settle the step size, for chains that start among draws of their posterior.
    public const int SettlingSteps = 4;

    // Tempering: independent groups enough for a standard error, with no fewer rows than resolve a mass to about 0.01.
    public const int Groups = 32, TemperedSteps = 5, FewestTemperedRows = 4000;

    // The reference's shares that are spread evenly over the modes, in case Laplace misjudged one, and over the space between them.
    public const double EvenShare = 0.1, WideShare = 0.03;

    // The evidence: a bridge's draws are cheap, so it goes far beyond what a Bayes factor needs. Tempering's are not.
    public const double WantedEvidenceError = 0.001, TemperedEvidenceError = 0.03;
    public const int MostBridgeDraws = 1 << 18, MostEvidenceGradients = 6_000_000;

    // With weights less efficient than this a bridge's error is understated. So is that of tempering, once a few groups carry it all.
    public const double LeastOverlap = 0.02, DoubtfulEvidenceError = 0.3;

    // How draws grow towards a precision: a little more than seems needed, and seldom, since each time costs an estimate.
    public const double SafetyMargin = 1.3, LeastGrowth = 1.5, MostGrowth = 8;

    // A row costs more to post-process than a trajectory to run, so a quick fit aims at rows that are worth this many draws.
    public const double LeastWorthOfRow = 1;

    // Beyond these the whitened geometry scales each coordinate alone. MALA's weights rest on it, so it stays dense longer there.
    public const int LargestDenseGeometryForNuts = 256, LargestDenseGeometry = 2048;

    // In more dimensions optimal weights gain nothing, and passes over pairs would take longer than NUTS did.
    public const int WidestForPairs = 256;

    // A pass over all pairs takes at most so many rows, and so many of their coordinates.
    public const int MostRowsInDiscrepancy = 50_000, MostNumbersInDiscrepancy = 1 << 24;
}
