using System.Text.Json.Serialization;
using SteinPi.Numerics;

namespace SteinPi;

/// <summary>The settings that every operation shares.</summary>
public record SteinOptions
{
    /// <summary>The kernel family. By default Langevin with β = ½.</summary>
    [JsonConverter(typeof(SettingConverter<SteinKernel>))]
    public SteinKernel Kernel { get; init => field = value ?? throw new ArgumentNullException(nameof(Kernel)); } = SteinKernel.Langevin();

    /// <summary>The kernel's coordinates and length scales. By default <see cref="Geometry.Whitened"/>.</summary>
    [JsonConverter(typeof(SettingConverter<Geometry>))]
    public Geometry Geometry { get; init => field = value ?? throw new ArgumentNullException(nameof(Geometry)); } = Geometry.Whitened();

    /// <summary>Set this to work from log densities alone, without scores.</summary>
    public GradientFree? GradientFree { get; init; }

    /// <summary>The most threads to use, those of BLAS included. By default the processors that this process may use.</summary>
    /// <remarks>Results do not depend on it. With 1, everything runs on the calling thread.</remarks>
    public int Threads { get; init => field = Require.Positive(value, nameof(Threads)); } = Environment.ProcessorCount;

    /// <summary>
    /// <c>mkl</c>, <c>openblas</c>, <c>managed</c> or a library's path. By default the environment variable <c>STEINPI_BLAS</c>,
    /// or else the first of those that is found.
    /// </summary>
    public string? Blas { get; init; }

    /// <summary>Hears, on the calling thread, how far a long call has come.</summary>
    [JsonIgnore]
    public IProgress<SteinProgress>? Progress { get; init; }

    /// <summary>The names of the draws' coordinates, for warnings and summaries. By default <c>x.1</c> to <c>x.d</c>.</summary>
    public IReadOnlyList<string>? Names { get; init; }

    /// <summary>
    /// Whether to test the draws against Stein's identities, and weights or picks against calibrated estimates. It takes linear time
    /// and allocates nothing; turn it off only for a tight budget on a model that you know. By default true.
    /// </summary>
    public bool CheckResult { get; init; } = true;

    internal IReadOnlyList<string> NamesOf(int dimension) => Names is null ? NameLookup.Numbered(dimension)
        : Names.Count == dimension ? Names
        : throw new ArgumentException($"Names must hold {dimension} names, one for each coordinate, not {Names.Count}.");
}
