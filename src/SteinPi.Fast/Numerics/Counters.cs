namespace SteinPi.Numerics;

/// <summary>Exact operation counts of one call. They are the same at any thread count, so the regression gate compares them.</summary>
internal struct Counters
{
    public long KernelEvaluations;
    public long Factorisations;
    public long GradientEvaluations;
    public long Rejections;
}
