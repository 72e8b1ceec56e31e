using SteinPi.AutoDiff;

namespace SteinPi.Models;

/// <summary>PosteriorDB's models, under its names: the 32 behind the paper's Table 1, and seven hierarchical ones.</summary>
public static class BuiltInModels
{
    private static readonly Entry[] s_entries =
    [
        new("GLMM_Poisson_model", "Counts on a cubic trend, with a random effect for each year", data => new GlmmPoisson(data)),
        new("accel_gp", "Regression whose mean and spread are approximate Gaussian processes", data => new AccelGp(data)),
        new("arK", "Autoregression of order K", data => new ArK(data)),
        new("arma11", "ARMA(1, 1) time series", data => new Arma11(data)),
        new("blr", "Linear regression of y on a matrix X, with normal priors", data => new Blr(data)),
        new("diamonds", "Linear regression of Y on a centred matrix X", data => new Diamonds(data)),
        new("earn_height", "Earnings on height", Over(Regressions.EarnHeight)),
        new("eight_schools_centered", "Hierarchical normal means, centred", data => new EightSchools(data, centered: true)),
        new("eight_schools_noncentered", "Hierarchical normal means, non-centred", data => new EightSchools(data, centered: false)),
        new("garch11", "GARCH(1, 1) volatility of a time series", data => new Garch11(data), Garch11.Simulate),
        new("gp_regr", "Gaussian process regression", data => new GpRegr(data)),
        new("hmm_drive_0", "Two-state hidden Markov model of two exponential series", data => new HmmDrive.WithExponentials(data)),
        new("hmm_drive_1", "Two-state hidden Markov model of two normal series", data => new HmmDrive.WithNormals(data)),
        new("hmm_example", "Two-state hidden Markov model of one normal series", data => new HmmExample(data)),
        new("irt_2pl", "Item response with hierarchical abilities, difficulties and discriminations", data => new Irt2Pl(data)),
        new("kidscore_interaction", "Child's score on mother's schooling, IQ and their product", Over(Regressions.KidScoreInteraction)),
        new("kidscore_interaction_c", "As kidscore_interaction, centred on the means", Over(Regressions.KidScoreInteractionC)),
        new("kidscore_interaction_c2", "As kidscore_interaction, centred on 0.5 and 100", Over(Regressions.KidScoreInteractionC2)),
        new("kidscore_interaction_z", "As kidscore_interaction, standardised", Over(Regressions.KidScoreInteractionZ)),
        new("kidscore_mom_work", "Child's score on mother's pattern of work", Over(Regressions.KidScoreMomWork)),
        new("kidscore_momhs", "Child's score on mother's schooling", Over(Regressions.KidScoreMomHs)),
        new("kidscore_momhsiq", "Child's score on mother's schooling and IQ", Over(Regressions.KidScoreMomHsIq)),
        new("kidscore_momiq", "Child's score on mother's IQ", Over(Regressions.KidScoreMomIq)),
        new("logearn_interaction_z", "Log earnings on standardised height, sex and their product", Over(Regressions.LogEarnInteractionZ)),
        new("logearn_logheight_male", "Log earnings on log height and sex", Over(Regressions.LogEarnLogHeightMale)),
        new("logmesquite", "Log yield of mesquite bushes on their log dimensions", Over(Regressions.LogMesquite)),
        new("logmesquite_logva", "Log yield on canopy volume and area", Over(Regressions.LogMesquiteLogVa)),
        new("logmesquite_logvas", "Log yield on canopy volume, area, shape, height and density", Over(Regressions.LogMesquiteLogVas)),
        new("logmesquite_logvash", "Log yield on canopy volume, area, shape and height", Over(Regressions.LogMesquiteLogVash)),
        new("logmesquite_logvolume", "Log yield on canopy volume", Over(Regressions.LogMesquiteLogVolume)),
        new("lotka_volterra", "Predator and prey populations, by differential equations", data => new LotkaVolterra(data)),
        new("low_dim_gauss_mix", "Mixture of two normal distributions", data => new LowDimGaussMix(data)),
        new("lsat_model", "Rasch model of test answers, with an ability for each student", data => new Lsat(data)),
        new("mesquite", "Yield of mesquite bushes on their dimensions", Over(Regressions.Mesquite)),
        new("nes", "Party identification on ideology and demographics", Over(Regressions.Nes)),
        new("radon_hierarchical_intercept_centered", "Radon with county intercepts, centred", data => new Radon(data, true)),
        new("radon_hierarchical_intercept_noncentered", "Radon with county intercepts, non-centred", data => new Radon(data, false)),
        new("rats_model", "Growth curves with hierarchical intercepts and slopes", data => new Rats(data)),
        new("seeds_model", "Logistic regression of germination, with a random effect for each plate", data => new Seeds(data)),
    ];

    /// <summary>The names of the models, in ordinal order.</summary>
    public static IReadOnlyList<string> Names { get; } = [.. s_entries.Select(entry => entry.Name)];

    /// <summary>One line that says what a model is.</summary>
    /// <exception cref="ArgumentException">There is no such model.</exception>
    public static string Describe(string name) => Find(name).Description;

    /// <summary>Makes a model's posterior for some data.</summary>
    /// <exception cref="ArgumentException">There is no such model.</exception>
    /// <exception cref="InvalidDataException">A key is missing, or its value has the wrong shape or range.</exception>
    public static Model Create(string name, StanData data)
    {
        ArgumentNullException.ThrowIfNull(data);
        return Find(name).Create(data);
    }

    /// <summary>Simulated data to try a model on, the same on every run, or null if it has none. <c>garch11</c> has some.</summary>
    /// <exception cref="ArgumentException">There is no such model.</exception>
    public static StanData? ExampleData(string name) => Find(name).Example?.Invoke();

    private static Entry Find(string name)
    {
        ArgumentNullException.ThrowIfNull(name);
        if (Array.Find(s_entries, entry => entry.Name == name) is { } found)
        {
            return found;
        }

        // PosteriorDB names a posterior data-model.
        string stem = name[(name.LastIndexOf('-') + 1)..];
        string[] near = [.. Names.Where(other => other.Contains(stem, StringComparison.OrdinalIgnoreCase))];
        string advice = near.Length > 0 ? $"Did you mean {string.Join(" or ", near)}?" : $"The models are {string.Join(", ", Names)}.";
        throw new ArgumentException($"There is no built-in model '{name}'. {advice}", nameof(name));
    }

    private static Func<StanData, Model> Over(Func<Table, Regression> regression) => data => regression(new Table(data));

    private sealed record Entry(string Name, string Description, Func<StanData, Model> Create, Func<StanData>? Example = null);
}
