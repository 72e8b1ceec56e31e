using SteinPi.AutoDiff;
using static SteinPi.AutoDiff.Densities;

namespace SteinPi.Models;

/// <summary>A hidden Markov model of a basketball drive, with two states and two observed series u and v.</summary>
internal abstract class HmmDrive : Model
{
    private readonly double[] _u, _v;
    private readonly DataMatrix _alpha;

    private HmmDrive(StanData data, double lowest)
    {
        data.RequireIfPresent("K", 2);
        _u = data.GetReals("u", data.GetInt("N", lower: 1), lowest);
        _v = data.GetReals("v", _u.Length, lowest);
        _alpha = data.GetMatrix("alpha", 2, 2, lower: double.Epsilon);
    }

    protected override Real LogDensity(Parameters p)
    {
        RealVector theta1 = p.Simplex("theta1", 2), theta2 = p.Simplex("theta2", 2), phi = Declare(p, "phi"), lambda = Declare(p, "lambda");
        RealVector priorMeans = [0, 3];
        Real prior = Dirichlet(theta1, [_alpha[0, 0], _alpha[0, 1]]) + Dirichlet(theta2, [_alpha[1, 0], _alpha[1, 1]])
            + Normal(phi, priorMeans, 1) + Normal(lambda, priorMeans, 1);
        return prior + HiddenMarkov([LogEmissions(phi[0], lambda[0]), LogEmissions(phi[1], lambda[1])], [theta1, theta2], [1, 1]);
    }

    protected abstract RealVector Declare(Parameters p, string name);

    protected abstract RealVector LogEmissions(Real phi, Real lambda);

    /// <summary>Exponential emissions, with rates φ and λ.</summary>
    internal sealed class WithExponentials(StanData data) : HmmDrive(data, lowest: 0)
    {
        protected override RealVector Declare(Parameters p, string name) => p.PositiveOrdered(name, 2);

        protected override RealVector LogEmissions(Real phi, Real lambda) =>
            Pointwise.Exponential(_u, phi) + Pointwise.Exponential(_v, lambda);
    }

    /// <summary>Normal emissions, with means φ and λ.</summary>
    internal sealed class WithNormals(StanData data) : HmmDrive(data, lowest: double.MinValue)
    {
        private readonly double _tau = data.GetReal("tau", lower: double.Epsilon), _rho = data.GetReal("rho", lower: double.Epsilon);

        protected override RealVector Declare(Parameters p, string name) => p.Ordered(name, 2);

        protected override RealVector LogEmissions(Real phi, Real lambda) =>
            Pointwise.Normal(_u, phi, _tau) + Pointwise.Normal(_v, lambda, _rho);
    }
}
