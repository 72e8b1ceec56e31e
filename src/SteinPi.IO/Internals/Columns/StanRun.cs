using System.Globalization;

namespace SteinPi.IO.Internals;

/// <summary>The settings that CmdStan (<c># thin = 2</c>) and RStan (<c># thin=2</c>) write above their tables.</summary>
internal sealed class StanRun
{
    private readonly Dictionary<string, string> _settings = [];
    private readonly bool _warmupHasEnded;

    public StanRun(IReadOnlyList<string> comments)
    {
        foreach (string comment in comments)
        {
            _warmupHasEnded |= comment.Contains("Adaptation terminated", StringComparison.Ordinal);
            if (comment.Split('=', 2, StringSplitOptions.TrimEntries) is [string key, string value])
            {
                // The data's file has the same key, and comes first.
                OutputName = key is "file" or "sample_file" ? value.Replace(" (Default)", "").Split('/', '\\')[^1] : OutputName;

                // "(Default)" may follow the value, and so may the delimiters with which a spreadsheet pads a line.
                _settings.TryAdd(key, value.Split([' ', ',', ';', '\t', '"'], 2)[0]);
            }
        }
    }

    public bool IsPresent => Has("stan_version_major") || Has("save_warmup") || Has("num_warmup") || (Has("warmup") && Has("iter"))
        || (Has("elbo_samples") && Has("output_samples"));

    /// <summary>RStan names no method, only the algorithm.</summary>
    public bool IsVariational =>
        IsPresent && (Get("method") == "variational" || (!Has("method") && Get("algorithm") is "meanfield" or "fullrank"));

    /// <summary>The name of the run's output file, or null.</summary>
    public string? OutputName { get; }

    /// <summary>What the draws come from, if that is not the posterior. Otherwise null.</summary>
    public string? Approximation => IsVariational ? "ADVI" : Get("method") switch
    {
        "pathfinder" => "Pathfinder",
        "laplace" => "Laplace's method",
        _ => null,
    };

    /// <summary>It seeds the model's transformed data too. Older releases wrote a large one as negative.</summary>
    public uint Seed => long.TryParse(Get("seed"), CultureInfo.InvariantCulture, out long seed) ? (uint)seed : 0;

    /// <summary>The depth at which trees were cut short, or 0 if the file does not say.</summary>
    public long LargestDepth => Math.Max(Number("max_depth"), Number("max_treedepth"));

    public bool IsLogProb => IsPresent && Get("method") == "log_prob";

    /// <summary>What tells this chain from its siblings, or null.</summary>
    public string? Identity => (Get("id") ?? Get("chain_id")) is string id && Get("seed") is string seed ? $"id {id}, seed {seed}" : null;

    /// <summary>The rows before the first draw: saved warm-up, or the mean of a variational fit.</summary>
    public long LeadingRows => IsVariational ? 1 : SavedWarmup ? Thinned(Warmup) : 0;

    /// <summary>The number of draws that a finished run has, or 0.</summary>
    public long PromisedDraws => IsSampler ? Thinned(Has("iter") ? Number("iter") - Warmup : Number("num_samples")) : 0;

    private bool IsSampler => IsPresent && Get("method") is null or "sample" or "sampling" && !IsVariational
        && Get("algorithm") is not ("LBFGS" or "BFGS" or "Newton");

    private long Warmup => Number(Has("num_warmup") ? "num_warmup" : "warmup");

    // Old RStan has no such setting and always saves. The fixed-parameter sampler ignores it.
    private bool SavedWarmup => IsSampler && !_warmupHasEnded
        && (Get("save_warmup") ?? (Has("iter") ? "1" : "0")).ToUpperInvariant() is "1" or "TRUE"
        && !string.Equals(Get("algorithm") ?? Get("sampler_t"), "fixed_param", StringComparison.OrdinalIgnoreCase);

    private bool Has(string key) => _settings.ContainsKey(key);

    private string? Get(string key) => _settings.GetValueOrDefault(key);

    private long Number(string key) => uint.TryParse(Get(key), CultureInfo.InvariantCulture, out uint number) ? number : 0;

    private long Thinned(long iterations)
    {
        long thin = Math.Max(1, Number("thin"));
        return (Math.Max(0, iterations) + thin - 1) / thin;
    }
}
