using System.Runtime.CompilerServices;
using SteinPi.Numerics;

namespace SteinPi.Sampling;

/// <summary>The preconditioned Metropolis-adjusted Langevin algorithm.</summary>
internal readonly struct Mala(Block<double> memory, int d) : ITransition
{
    private readonly Block<double> _noise = memory.Slice(0, d), _move = memory.Slice(d, d);

    public static int MemoryLength(int d) => 2 * d;

    /// <summary>The best step size for a standard normal target (Roberts and Rosenthal 1998).</summary>
    public static double BestStepSize(int d) => 1.65 * Math.Pow(d, -1.0 / 6);

    /// <summary>One step of the paper's Algorithm 1.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public Transition Step(ref Chain chain, ref InvariantDensity density)
    {
        ref State current = ref chain.Current, proposal = ref chain.Other;
        Propose(ref chain, density.Metric);
        if (!density.TryEvaluate(ref proposal))
        {
            chain.Tally.Add(Outcome.NonFinite, accepted: 0);
            return new(Outcome.NonFinite, 0, 0);
        }

        double logRatio = proposal.LogDensity - current.LogDensity + (proposal.LogTilt - current.LogTilt) + LogProposalRatio(chain);
        double probability = logRatio < 0 ? Math.Exp(logRatio) : logRatio >= 0 ? 1 : 0;
        if (chain.Random.NextUniform() >= probability)
        {
            chain.Tally.Add(Outcome.Rejected, accepted: 0);
            return new(Outcome.Rejected, probability, OtherShare: probability);
        }

        (current, proposal) = (proposal, current);
        chain.Tally.Add(Outcome.Accepted, accepted: 1);
        return new(Outcome.Accepted, probability, OtherShare: 1 - probability);
    }

    /// <summary>x′ = x + Rᵀ(½h²·drift + h·ξ)</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Propose(ref Chain chain, in Metric metric)
    {
        Span<double> noise = _noise, move = _move, drift = chain.Current.Drift;
        double h = chain.StepSize;
        chain.Random.FillNormal(noise);
        for (int k = 0; k < move.Length; k++)
        {
            move[k] = h * (0.5 * h * drift[k] + noise[k]);
        }

        metric.Displace(move, chain.Other.Point);
        Vectors.AddScaled(1, chain.Current.Point, chain.Other.Point);
    }

    /// <summary>log q(x | x′) − log q(x′ | x), from the noise that would take the chain back.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double LogProposalRatio(in Chain chain)
    {
        ReadOnlySpan<double> noise = _noise, here = chain.Current.Drift, there = chain.Other.Drift;
        double sum = 0;
        for (int k = 0; k < noise.Length; k++)
        {
            double back = noise[k] + 0.5 * chain.StepSize * (here[k] + there[k]);
            sum += noise[k] * noise[k] - back * back;
        }

        return 0.5 * sum;
    }
}
