using System.Runtime.CompilerServices;
using SteinPi.Numerics;
using SteinPi.Targets;

namespace SteinPi.Sampling;

/// <summary>A state with a momentum, which the metric has made standard normal.</summary>
internal struct Phase(Block<double> memory, int d)
{
    public const int VectorCount = State.Vectors + 2;

    public readonly Block<double> Momentum = memory.Slice(State.Vectors * d, d);

    /// <summary>The point in the coordinates of the metric's <see cref="Decentering"/>.</summary>
    public readonly Block<double> Position = memory.Slice((State.Vectors + 1) * d, d);

    public State State = new(memory, d);

    /// <summary>½|momentum|² − log π, as of the last <see cref="MeasureEnergy"/>.</summary>
    public double Energy { get; private set; }

    public void MeasureEnergy() =>
        Energy = 0.5 * Vectors.LongDot(Momentum, Momentum) - State.LogDensity - State.LogTilt - State.LogJacobian;

    public readonly void CopyTo(ref Phase other)
    {
        State.CopyTo(ref other.State);
        Momentum.Span.CopyTo(other.Momentum);
        Position.Span.CopyTo(other.Position);
        other.Energy = Energy;
    }
}

/// <summary>
/// Hamiltonian steps of a fixed length, each cut into 1, 2, 4 or more leapfrog steps: the fewest that keep the energy steady. This
/// is the rule of WALNUTS (Bou-Rabee et al. 2025). It takes a chain through a funnel's neck, and costs nothing elsewhere.
/// </summary>
internal struct Leapfrog(Block<double> memory, int d, PhaseLimit limit)
{
    public const int VectorCount = 2 * Phase.VectorCount + 1;

    // Both in nats. The finest cut is held only to the second, so that a chain can cross a jump in the density.
    private const double SteadyEnergy = 2;
    private const double DivergentEnergy = 1000;

    private const int MostPieces = 256;

    private readonly Block<double> _displacement = memory.Slice(2 * Phase.VectorCount * d, d);
    private Phase _ahead = new(memory, d), _back = new(memory.Slice(Phase.VectorCount * d, Phase.VectorCount * d), d);

    /// <summary>Whether the last step had to be cut.</summary>
    public bool WasCut { get; private set; }

    /// <summary>Moves a phase by a step, backwards if that is negative. Leaves it alone unless the outcome is accepted.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public Outcome Step(ref Phase phase, double length, ref InvariantDensity density)
    {
        int pieces = 1;
        Outcome outcome;
        while ((outcome = Integrate(phase, ref _ahead, length, pieces, ref density)) == Outcome.Divergent && pieces < MostPieces)
        {
            pieces *= 2;
        }

        // The chain is exact only if the same rule, applied from the far end, would retrace this step.
        WasCut = pieces > 1;
        for (int fewer = 1; fewer < pieces && outcome == Outcome.Accepted; fewer *= 2)
        {
            outcome = Integrate(_ahead, ref _back, -length, fewer, ref density) switch
            {
                Outcome.Divergent => Outcome.Accepted,
                Outcome.Abandoned => Outcome.Abandoned,
                _ => Outcome.Rejected,
            };
        }

        if (outcome == Outcome.Accepted)
        {
            (phase, _ahead) = (_ahead, phase);
        }

        return outcome;
    }

    /// <summary>The test is of the energy's range along the way, which is the same in both directions.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private readonly Outcome Integrate(in Phase from, ref Phase to, double length, int pieces, ref InvariantDensity density)
    {
        double h = length / pieces, lowest = from.Energy, highest = from.Energy;
        from.Position.Span.CopyTo(to.Position);
        from.Momentum.Span.CopyTo(to.Momentum);
        for (int piece = 0; piece < pieces; piece++)
        {
            if (limit.IsReached())
            {
                return Outcome.Abandoned;
            }

            Vectors.AddScaled(h / 2, piece == 0 ? from.State.Drift : to.State.Drift, to.Momentum);
            density.Metric.Displace(to.Momentum, _displacement);
            Vectors.AddScaled(h, _displacement, to.Position);
            density.Metric.Decentering.ToPoint(to.Position, to.State.Point);
            if (!density.TryEvaluate(ref to.State))
            {
                return Outcome.NonFinite;
            }

            Vectors.AddScaled(h / 2, to.State.Drift, to.Momentum);
            to.MeasureEnergy();
            (lowest, highest) = (Math.Min(lowest, to.Energy), Math.Max(highest, to.Energy));
            if (!(highest - lowest <= (pieces < MostPieces ? SteadyEnergy : DivergentEnergy)))
            {
                return Outcome.Divergent;
            }
        }

        return Outcome.Accepted;
    }
}
