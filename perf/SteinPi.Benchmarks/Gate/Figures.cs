namespace SteinPi.Benchmarks;

/// <summary>What one call of a workload costs.</summary>
/// <param name="Time">As a multiple of its yardstick's: the calibration loop, or the same call in another commit.</param>
/// <param name="Bytes">Managed allocations.</param>
/// <param name="Operations">Null where they were not counted.</param>
internal sealed record Figures(double Time, long Bytes, Operations? Operations);

/// <summary>The library's own counts.</summary>
internal sealed record Operations(long KernelEvaluations, long Factorizations, long GradientEvaluations)
{
    public bool IsWithin(double factor, Operations other) =>
        KernelEvaluations <= factor * other.KernelEvaluations
        && Factorizations <= factor * other.Factorizations
        && GradientEvaluations <= factor * other.GradientEvaluations;

    public override string ToString() => $"{KernelEvaluations} / {Factorizations} / {GradientEvaluations}";
}
