using SteinPi.Inference;
using SteinPi.Numerics;
using SteinPi.Sampling;

namespace SteinPi.Benchmarks;

/// <summary>Warmed-up chains that take and record the same number of steps on every call.</summary>
internal sealed class MalaRun : IDisposable
{
    private readonly Context _context = new();
    private readonly Sampler _sampler;
    private readonly Plan _plan;

    public MalaRun(Target target, SampleOptions options)
    {
        _context.Begin(options.Threads);
        _plan = new(options with { Sampler = SamplerKind.Mala }, target.Dimension, target.Names.Count);
        _sampler = new(_context, target.Prepare(_context, []), _plan.Chains);
        _sampler.WarmUp();
    }

    /// <summary>The target's part in a step: a gradient, and for Π a Hessian-vector product or a second gradient.</summary>
    public static double EvaluateTarget(Target target, Invariant invariant, int steps)
    {
        Span<double> point = stackalloc double[target.Dimension], result = stackalloc double[target.Dimension];
        double sum = 0;
        for (int step = 0; step < steps; step++)
        {
            sum += target.LogDensity(point, result);
            sum += invariant != Invariant.Pi || target.TryHessianVectorProduct(point, point, result) ? 0 : target.LogDensity(point, result);
        }

        return sum;
    }

    public int Run()
    {
        using Arena.Scope scope = _context.Arena.Open();
        Sampler sampler = _sampler;
        return sampler.Draw(sampler.MakeTrace(_plan.Draws, _plan.KeepsRejected), _plan.Draws).Steps;
    }

    public void Dispose() => _context.Dispose();
}
