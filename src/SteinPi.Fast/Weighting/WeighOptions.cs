using System.Text.Json.Serialization;
using SteinPi.Numerics;

namespace SteinPi;

/// <summary>The settings of weighing.</summary>
public record WeighOptions : SteinOptions
{
    private const long DefaultMemoryLimit = 2_000_000_000;

    /// <summary>The gap at which to stop. By default 10⁻⁶, or 10⁻² for <see cref="WeighingMode.MatrixFree"/>.</summary>
    /// <remarks>With neither this nor <see cref="TimeLimit"/>, a sample too large for memory gets a few minutes' work.</remarks>
    public double? Tolerance { get; init => field = value is { } gap ? Require.Positive(gap, nameof(Tolerance)) : null; }

    /// <summary>The most draws that may have a weight. By default all of them.</summary>
    public int? MaxPoints { get; init => field = value is { } count ? Require.Positive(count, nameof(MaxPoints)) : null; }

    /// <summary>The most bytes of scratch memory for the whole call. By default 2 GB.</summary>
    public long MemoryLimit
    {
        get;
        init => field = value > 0
            ? value
            : throw new ArgumentOutOfRangeException(nameof(MemoryLimit), $"MemoryLimit must be positive, not {value}.");
    } = DefaultMemoryLimit;

    /// <summary>When to return the best weights so far, as <see cref="SteinStatus.OutOfTime"/>. By default never.</summary>
    public TimeSpan? TimeLimit { get; init => field = Require.TimeLimit(value, nameof(TimeLimit)); }

    /// <summary>Asks for the best weights so far, as <see cref="SteinStatus.Interrupted"/>. The call's own token throws instead.</summary>
    [JsonIgnore]
    public CancellationToken StopEarly { get; init; }

    /// <summary>Weights to start from, one for each draw, such as an earlier result with zeros for new draws. By default none.</summary>
    /// <remarks>They need not sum to 1, and may be the very buffer that receives the result.</remarks>
    public ReadOnlyMemory<double> WarmStart { get; init; }
}
