using SteinPi.AutoDiff;
using static SteinPi.AutoDiff.Densities;
using static SteinPi.AutoDiff.Functions;

namespace SteinPi.Models;

/// <summary>Prey u and predators v, with du/dt = (α − βv)·u and dv/dt = (δu − γ)·v, counted with log-normal errors.</summary>
internal sealed class LotkaVolterra : Model
{
    private readonly double[] _times, _prey, _predators;

    public LotkaVolterra(StanData data)
    {
        _times = [0, .. data.GetReals("ts", data.GetInt("N", lower: 1), lower: 0)];
        if (!_times.Order().SequenceEqual(_times))
        {
            throw data.Error("ts", "must be in increasing order");
        }

        double[] initial = data.GetReals("y_init", 2, lower: double.Epsilon);
        DataMatrix counts = data.GetMatrix("y", _times.Length - 1, 2, lower: double.Epsilon);
        _prey = [initial[0], .. Column.Of(counts, 0)];
        _predators = [initial[1], .. Column.Of(counts, 1)];
    }

    protected override Real LogDensity(Parameters p)
    {
        RealVector theta = p.Vector("theta", 4, lower: 0);
        RealVector initial = p.Vector("z_init", 2, lower: 0), sigma = p.Vector("sigma", 2, lower: 0);
        RealVector priorMeans = [1, 0.05, 1, 0.05], priorSds = [0.5, 0.05, 0.5, 0.05];
        Real prior = Normal(theta, priorMeans, priorSds) + LogNormal(initial, Math.Log(10), 1) + LogNormal(sigma, -1, 1);
        RealVector logZ = Ode.Solve(GrowthRates, Log(initial), start: 0, _times, theta, tolerance: 1e-8);
        return prior + LogNormal(_prey, logZ[.._times.Length], sigma[0]) + LogNormal(_predators, logZ[_times.Length..], sigma[1]);
    }

    // Solving for log u and log v keeps the populations positive, and is smoother, so it takes fewer steps.
    private static void GrowthRates(double time, ReadOnlySpan<Real> logZ, ReadOnlySpan<Real> theta, Span<Real> rates)
    {
        (Real alpha, Real beta, Real gamma, Real delta) = (theta[0], theta[1], theta[2], theta[3]);
        rates[0] = alpha - (beta * Exp(logZ[1]));
        rates[1] = (delta * Exp(logZ[0])) - gamma;
    }
}
