namespace SteinPi.IO.Internals;

/// <summary>Column names that have a meaning of their own.</summary>
internal static class ColumnNames
{
    public const string Chain = ".chain";
    public const string Iteration = ".iteration";
    public const string Draw = ".draw";
    public const string LogWeight = ".log_weight";
    public const string Weight = ".weight";
    public const string MinusLogPosterior = "minuslogpost";

    private static readonly string[] s_negations = ["minuslog", "minusln", "neglog", "negln", "negativelog", "-log", "-ln"];

    private static readonly string[] s_transforms =
    [
        "log_exp_m1", "log", "logodds", "interval", "lowerbound", "upperbound", "simplex", "stickbreaking", "sumto1", "zerosum", "ordered",
        "circular", "chain", "cholesky-cov-packed", "cholesky-cov", "cholesky_corr",
    ];

    public static bool IsChain(string name) => name.ToUpperInvariant() is ".CHAIN" or "CHAIN" or "CHAIN__";

    /// <summary>Names that mean a chain if the column holds words or whole numbers.</summary>
    public static bool SuggestsChain(string name) => IsChain(name) || name.ToLowerInvariant() is "chain_id" or "walker";

    /// <summary>Stan's sampler columns, the posterior package's reserved ones, and the row labels of R and pandas.</summary>
    public static bool IsBookkeeping(string name) =>
        name.ToLowerInvariant() is Chain or Iteration or Draw or LogWeight or Weight or "...1"
        || name.EndsWith("__", StringComparison.Ordinal)
        || name.StartsWith("Unnamed: ", StringComparison.Ordinal);

    /// <summary>Names that mean a row number if the column holds whole numbers.</summary>
    public static bool SuggestsIndex(string name) => IsChain(name)
        || name.ToLowerInvariant() is "index" or "idx" or "id" or "row" or "iter" or "iteration" or "draw" or "sample" or "step";

    /// <summary>What MrBayes and BEAST call their counters.</summary>
    public static bool SuggestsCounter(string name) => name.ToLowerInvariant() is "gen" or "generation" or "state" or "cycle";

    public static bool SuggestsWeight(string name) => name.ToLowerInvariant() is "weight" or "weights" or "multiplicity";

    public static bool IsDivergence(string name) => name is "divergent__" or "n_divergent__" or "diverging" or "divergent";

    /// <summary>The densities that Cobaya, MrBayes, JAGS and others write, and what GetDist marks as derived.</summary>
    public static bool IsStatistic(string name) => IsNegated(name) || IsDivergence(name) || name.EndsWith('*')
        || name.StartsWith("chi2__", StringComparison.Ordinal)
        || name is "logL" or "logL_birth" || name.ToLowerInvariant() is "chi2" or "lnl" or "lnpr" or "nlive" or "deviance" or "lprior"
            or "log_prob" or "lnprob" or "log_posterior" or "logpost" or "log_density" or "log_likelihood" or "log_prior";

    /// <summary>Whether a name says that its log density has the opposite sign.</summary>
    public static bool IsNegated(string name) => name is "potential_energy" or "neg_lp" or "nll"
        || (name is ['m' or 'M' or 'n' or 'N' or '-', ..] && name.Replace("_", "").Replace(" ", "") is var joined
            && Array.Exists(s_negations, start => joined.StartsWith(start, StringComparison.OrdinalIgnoreCase)));

    /// <summary>The variable of which PyMC's <c>sigma_log__</c> is a transform, or null if the name is not of that kind.</summary>
    public static string? Untransformed(string name) =>
        Stem(name) is [.. var start, '_', '_']
        && Array.Find(s_transforms, transform => start.EndsWith($"_{transform}", StringComparison.Ordinal)) is string found
            ? start[..^(found.Length + 1)]
            : null;

    /// <summary>A name without its subscripts.</summary>
    public static string Stem(string name)
    {
        int end = name.IndexOf('[') is > 0 and int bracket ? bracket : name.IndexOf('.', name.AsSpan().TrimEnd("0123456789.").Length);
        return end > 0 ? name[..end] : name;
    }

    /// <summary>Whether a spreadsheet would evaluate the text, or a reader take it for a comment. An apostrophe guards it.</summary>
    public static bool NeedsGuard(string text) => text.AsSpan().TrimStart().TrimStart('\'') is ['=' or '+' or '-' or '@' or '#', ..];

    /// <summary>One spelling for <c>theta[1,2]</c>, Stan's <c>theta.1.2</c> and R's <c>theta.1.2.</c>.</summary>
    public static string Canonical(string name) =>
        name.Replace('[', '.').Replace(',', '.').Replace("]", "").Replace(" ", "").Replace("ß", "ss").TrimEnd('.');
}
