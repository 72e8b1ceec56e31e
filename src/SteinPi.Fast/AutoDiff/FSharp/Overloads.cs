using System.ComponentModel;
using static System.ComponentModel.EditorBrowsableState;

// When a method has only one overload of its arity, F# fixes the type of each argument from its parameter before reading the argument.
// In Normal(y, x * b, 1.0) it then demands that * return a Reals. With a second overload, it reads the argument first and converts it.
// These are those second overloads. Nothing is meant to fit them, and being generic they leave C#'s method groups their natural types.
#pragma warning disable CS1591

namespace SteinPi.AutoDiff;

public static partial class Densities
{
    [EditorBrowsable(Never)] public static void Normal<T>(T[,,] y, Reals mean, Reals sd) { }
    [EditorBrowsable(Never)] public static void LogNormal<T>(T[,,] y, Reals location, Reals scale) { }
    [EditorBrowsable(Never)] public static void StudentT<T>(T[,,] y, Reals degrees, Reals location, Reals scale) { }
    [EditorBrowsable(Never)] public static void Cauchy<T>(T[,,] y, Reals location, Reals scale) { }
    [EditorBrowsable(Never)] public static void Laplace<T>(T[,,] y, Reals location, Reals scale) { }
    [EditorBrowsable(Never)] public static void Logistic<T>(T[,,] y, Reals location, Reals scale) { }
    [EditorBrowsable(Never)] public static void Uniform<T>(T[,,] y, Reals lower, Reals upper) { }
    [EditorBrowsable(Never)] public static void Exponential<T>(T[,,] y, Reals rate) { }
    [EditorBrowsable(Never)] public static void Gamma<T>(T[,,] y, Reals shape, Reals rate) { }
    [EditorBrowsable(Never)] public static void InverseGamma<T>(T[,,] y, Reals shape, Reals scale) { }
    [EditorBrowsable(Never)] public static void Weibull<T>(T[,,] y, Reals shape, Reals scale) { }
    [EditorBrowsable(Never)] public static void Beta<T>(T[,,] y, Reals a, Reals b) { }
    [EditorBrowsable(Never)] public static void Bernoulli<T>(T[,,] y, Reals probability) { }
    [EditorBrowsable(Never)] public static void BernoulliLogit<T>(T[,,] y, Reals logOdds) { }
    [EditorBrowsable(Never)] public static void Binomial<T>(T[,,] y, Reals trials, Reals probability) { }
    [EditorBrowsable(Never)] public static void BinomialLogit<T>(T[,,] y, Reals trials, Reals logOdds) { }
    [EditorBrowsable(Never)] public static void Poisson<T>(T[,,] y, Reals rate) { }
    [EditorBrowsable(Never)] public static void PoissonLog<T>(T[,,] y, Reals logRate) { }
    [EditorBrowsable(Never)] public static void NegativeBinomial<T>(T[,,] y, Reals mean, Reals dispersion) { }
    [EditorBrowsable(Never)] public static void NegativeBinomialLog<T>(T[,,] y, Reals logMean, Reals dispersion) { }
    [EditorBrowsable(Never)] public static void BetaBinomial<T>(T[,,] y, Reals trials, Reals a, Reals b) { }
    [EditorBrowsable(Never)] public static void ZeroInflated<T>(T[,,] y, Reals zeroProbability, RealVector logProbabilities) { }
    [EditorBrowsable(Never)] public static void Categorical<T>(T[,,] y, RealVector probabilities) { }
    [EditorBrowsable(Never)] public static void OrderedLogistic<T>(T[,,] y, Reals location, RealVector cutpoints) { }
    [EditorBrowsable(Never)] public static void MultivariateNormal<T>(T[,,] y, Reals mean, RealVector covariance) { }
}

public static partial class Pointwise
{
    [EditorBrowsable(Never)] public static void Normal<T>(T[,,] y, Reals mean, Reals sd) { }
    [EditorBrowsable(Never)] public static void LogNormal<T>(T[,,] y, Reals location, Reals scale) { }
    [EditorBrowsable(Never)] public static void StudentT<T>(T[,,] y, Reals degrees, Reals location, Reals scale) { }
    [EditorBrowsable(Never)] public static void Cauchy<T>(T[,,] y, Reals location, Reals scale) { }
    [EditorBrowsable(Never)] public static void Laplace<T>(T[,,] y, Reals location, Reals scale) { }
    [EditorBrowsable(Never)] public static void Logistic<T>(T[,,] y, Reals location, Reals scale) { }
    [EditorBrowsable(Never)] public static void Uniform<T>(T[,,] y, Reals lower, Reals upper) { }
    [EditorBrowsable(Never)] public static void Exponential<T>(T[,,] y, Reals rate) { }
    [EditorBrowsable(Never)] public static void Gamma<T>(T[,,] y, Reals shape, Reals rate) { }
    [EditorBrowsable(Never)] public static void InverseGamma<T>(T[,,] y, Reals shape, Reals scale) { }
    [EditorBrowsable(Never)] public static void Weibull<T>(T[,,] y, Reals shape, Reals scale) { }
    [EditorBrowsable(Never)] public static void Beta<T>(T[,,] y, Reals a, Reals b) { }
    [EditorBrowsable(Never)] public static void Bernoulli<T>(T[,,] y, Reals probability) { }
    [EditorBrowsable(Never)] public static void BernoulliLogit<T>(T[,,] y, Reals logOdds) { }
    [EditorBrowsable(Never)] public static void Binomial<T>(T[,,] y, Reals trials, Reals probability) { }
    [EditorBrowsable(Never)] public static void BinomialLogit<T>(T[,,] y, Reals trials, Reals logOdds) { }
    [EditorBrowsable(Never)] public static void Poisson<T>(T[,,] y, Reals rate) { }
    [EditorBrowsable(Never)] public static void PoissonLog<T>(T[,,] y, Reals logRate) { }
    [EditorBrowsable(Never)] public static void NegativeBinomial<T>(T[,,] y, Reals mean, Reals dispersion) { }
    [EditorBrowsable(Never)] public static void NegativeBinomialLog<T>(T[,,] y, Reals logMean, Reals dispersion) { }
    [EditorBrowsable(Never)] public static void BetaBinomial<T>(T[,,] y, Reals trials, Reals a, Reals b) { }
    [EditorBrowsable(Never)] public static void ZeroInflated<T>(T[,,] y, Reals zeroProbability, RealVector logProbabilities) { }
}

public static partial class LogCdf
{
    [EditorBrowsable(Never)] public static void Normal<T>(T[,,] y, Reals mean, Reals sd) { }
    [EditorBrowsable(Never)] public static void LogNormal<T>(T[,,] y, Reals location, Reals scale) { }
    [EditorBrowsable(Never)] public static void StudentT<T>(T[,,] y, Reals degrees, Reals location, Reals scale) { }
    [EditorBrowsable(Never)] public static void Cauchy<T>(T[,,] y, Reals location, Reals scale) { }
    [EditorBrowsable(Never)] public static void Laplace<T>(T[,,] y, Reals location, Reals scale) { }
    [EditorBrowsable(Never)] public static void Logistic<T>(T[,,] y, Reals location, Reals scale) { }
    [EditorBrowsable(Never)] public static void Uniform<T>(T[,,] y, Reals lower, Reals upper) { }
    [EditorBrowsable(Never)] public static void Exponential<T>(T[,,] y, Reals rate) { }
    [EditorBrowsable(Never)] public static void Gamma<T>(T[,,] y, Reals shape, Reals rate) { }
    [EditorBrowsable(Never)] public static void InverseGamma<T>(T[,,] y, Reals shape, Reals scale) { }
    [EditorBrowsable(Never)] public static void Weibull<T>(T[,,] y, Reals shape, Reals scale) { }
    [EditorBrowsable(Never)] public static void Beta<T>(T[,,] y, Reals a, Reals b) { }
    [EditorBrowsable(Never)] public static void Binomial<T>(T[,,] y, Reals trials, Reals probability) { }
    [EditorBrowsable(Never)] public static void Poisson<T>(T[,,] y, Reals rate) { }
    [EditorBrowsable(Never)] public static void NegativeBinomial<T>(T[,,] y, Reals mean, Reals dispersion) { }
}

public static partial class LogCcdf
{
    [EditorBrowsable(Never)] public static void Normal<T>(T[,,] y, Reals mean, Reals sd) { }
    [EditorBrowsable(Never)] public static void LogNormal<T>(T[,,] y, Reals location, Reals scale) { }
    [EditorBrowsable(Never)] public static void StudentT<T>(T[,,] y, Reals degrees, Reals location, Reals scale) { }
    [EditorBrowsable(Never)] public static void Cauchy<T>(T[,,] y, Reals location, Reals scale) { }
    [EditorBrowsable(Never)] public static void Laplace<T>(T[,,] y, Reals location, Reals scale) { }
    [EditorBrowsable(Never)] public static void Logistic<T>(T[,,] y, Reals location, Reals scale) { }
    [EditorBrowsable(Never)] public static void Uniform<T>(T[,,] y, Reals lower, Reals upper) { }
    [EditorBrowsable(Never)] public static void Exponential<T>(T[,,] y, Reals rate) { }
    [EditorBrowsable(Never)] public static void Gamma<T>(T[,,] y, Reals shape, Reals rate) { }
    [EditorBrowsable(Never)] public static void InverseGamma<T>(T[,,] y, Reals shape, Reals scale) { }
    [EditorBrowsable(Never)] public static void Weibull<T>(T[,,] y, Reals shape, Reals scale) { }
    [EditorBrowsable(Never)] public static void Beta<T>(T[,,] y, Reals a, Reals b) { }
    [EditorBrowsable(Never)] public static void Binomial<T>(T[,,] y, Reals trials, Reals probability) { }
    [EditorBrowsable(Never)] public static void Poisson<T>(T[,,] y, Reals rate) { }
    [EditorBrowsable(Never)] public static void NegativeBinomial<T>(T[,,] y, Reals mean, Reals dispersion) { }
}

public static partial class Functions
{
    [EditorBrowsable(Never)] public static void Concat<T>(T[,,] a, Reals b) { }
}

public static partial class LogInterval
{
    [EditorBrowsable(Never)] public static void Normal<T>(T[,,] lower, Reals upper, Reals mean, Reals sd) { }
    [EditorBrowsable(Never)] public static void LogNormal<T>(T[,,] lower, Reals upper, Reals location, Reals scale) { }
    [EditorBrowsable(Never)] public static void StudentT<T>(T[,,] lower, Reals upper, Reals degrees, Reals location, Reals scale) { }
    [EditorBrowsable(Never)] public static void Cauchy<T>(T[,,] lower, Reals upper, Reals location, Reals scale) { }
    [EditorBrowsable(Never)] public static void Laplace<T>(T[,,] lower, Reals upper, Reals location, Reals scale) { }
    [EditorBrowsable(Never)] public static void Logistic<T>(T[,,] lower, Reals upper, Reals location, Reals scale) { }
    [EditorBrowsable(Never)] public static void Uniform<T>(T[,,] lower, Reals upper, Reals least, Reals most) { }
    [EditorBrowsable(Never)] public static void Exponential<T>(T[,,] lower, Reals upper, Reals rate) { }
    [EditorBrowsable(Never)] public static void Gamma<T>(T[,,] lower, Reals upper, Reals shape, Reals rate) { }
    [EditorBrowsable(Never)] public static void InverseGamma<T>(T[,,] lower, Reals upper, Reals shape, Reals scale) { }
    [EditorBrowsable(Never)] public static void Weibull<T>(T[,,] lower, Reals upper, Reals shape, Reals scale) { }
    [EditorBrowsable(Never)] public static void Beta<T>(T[,,] lower, Reals upper, Reals a, Reals b) { }
    [EditorBrowsable(Never)] public static void Binomial<T>(T[,,] lower, Reals upper, Reals trials, Reals probability) { }
    [EditorBrowsable(Never)] public static void Poisson<T>(T[,,] lower, Reals upper, Reals rate) { }
    [EditorBrowsable(Never)] public static void NegativeBinomial<T>(T[,,] lower, Reals upper, Reals mean, Reals dispersion) { }
}
