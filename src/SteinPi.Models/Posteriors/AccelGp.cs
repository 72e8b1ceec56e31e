using SteinPi.AutoDiff;
using static SteinPi.AutoDiff.Densities;
using static SteinPi.AutoDiff.Functions;

namespace SteinPi.Models;

/// <summary>A regression whose mean and log standard deviation are each a basis-function approximation to a Gaussian process.</summary>
internal sealed class AccelGp : Model
{
    private readonly double[] _y;
    private readonly Process _mean, _logSd;

    public AccelGp(StanData data)
    {
        data.RequireIfPresent("prior_only", 0);
        _y = data.GetReals("Y", data.GetInt("N", lower: 1));
        _mean = new Process(data, "1", _y.Length);
        _logSd = new Process(data, "sigma_1", _y.Length);
    }

    protected override Real LogDensity(Parameters p)
    {
        Real intercept = p.Real("Intercept"), prior = StudentT(intercept, 3, -13, 36);
        RealVector mean = intercept + _mean.Declare(p, ref prior);
        Real interceptSigma = p.Real("Intercept_sigma");
        RealVector logSd = interceptSigma + _logSd.Declare(p, ref prior);
        return prior + StudentT(interceptSigma, 3, 0, 10) + Normal(_y, mean, Exp(logSd));
    }

    private sealed class Process
    {
        private readonly string _scaleName, _lengthName, _weightsName;
        private readonly DataMatrix _basis;
        private readonly double[] _squaredFrequencies;

        public Process(StanData data, string suffix, int rows)
        {
            (_scaleName, _lengthName, _weightsName) = ($"sdgp_{suffix}", $"lscale_{suffix}", $"zgp_{suffix}");
            _basis = data.GetMatrix($"Xgp_{suffix}", rows, data.GetInt($"NBgp_{suffix}", lower: 1));
            double[] frequencies = Column.Of(data.GetMatrix($"slambda_{suffix}", _basis.Columns, 1), 0);
            _squaredFrequencies = frequencies * frequencies;
        }

        /// <summary>Declares the process's parameters, adds their priors, and returns its value at each row.</summary>
        public RealVector Declare(Parameters p, ref Real prior)
        {
            Real scale = p.Real(_scaleName, lower: 0), length = p.Real(_lengthName, lower: 0);
            RealVector weights = p.Vector(_weightsName, _basis.Columns);
            prior += StudentT(scale, 3, 0, 36) + Math.Log(2) + InverseGamma(length, 1.124909, 0.0177) + Normal(weights, 0, 1);
            RealVector rootSpectrum = scale * Sqrt(Math.Sqrt(2 * Math.PI) * length) * Exp(-0.25 * Square(length) * _squaredFrequencies);
            return _basis * (rootSpectrum * weights);
        }
    }
}
