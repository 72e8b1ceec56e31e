using System.Reflection;
using SteinPi.AutoDiff;
using static SteinPi.AutoDiff.Functions;

namespace SteinPi.Tests;

/// <summary>The expected values were computed from the definitions in 70-digit arithmetic, with mpmath.</summary>
public class TailsTests
{
    [Theory]
    [InlineData("Normal", -1.0128860278196, -0.45125151248278, new double[] { 0.3, 1, 2 })]
    [InlineData("Normal", -469.46273732291, -1.3029379131781e-204, new double[] { -60, 1, 2 })]
    [InlineData("Normal", -500000000014.73, 0, new double[] { -1e6, 0, 1 })]
    [InlineData("Normal", -268.55631425686, -2.3306370062206e-117, new double[] { -45, 1, 2 })]
    [InlineData("Normal", -0.69314718055995, -0.69314718055995, new double[] { 0, 0, 1 })]
    [InlineData("LogNormal", -0.49643469035099, -0.9382730545448, new double[] { 2, 0.5, 0.7 })]
    [InlineData("LogNormal", -2391.0085275343, 0, new double[] { 1e-30, 0, 1 })]
    [InlineData("LogNormal", -1.9025496140294e-98, -225.01014422467, new double[] { 100000.0, 1, 0.5 })]
    [InlineData("StudentT", -0.69314718055995, -0.69314718055995, new double[] { 0, 3, 0, 2.5 })]
    [InlineData("StudentT", -0.94273554869765, -0.49357644023553, new double[] { 0.4, 4, 1, 2 })]
    [InlineData("StudentT", -0.048909803615967, -3.0421326497423, new double[] { 7, 2, 1, 2 })]
    [InlineData("StudentT", -55.164318792812, -1.1026577908436e-24, new double[] { -1e8, 3, 0, 1 })]
    [InlineData("StudentT", -0.006229105407455, -5.0816354867669, new double[] { 2.5, 1e6, 0, 1 })]
    [InlineData("StudentT", -280.56036145635, -1.4262090197656e-122, new double[] { -40, 300, 0, 1 })]
    [InlineData("StudentT", -0.65478263283912, -0.7330424889734, new double[] { 0.1, 0.2, 0, 1 })]
    [InlineData("StudentT", -0.12224636064805, -2.1622175048085, new double[] { 1.2, 1e9, 0, 1 })]
    [InlineData("StudentT", -0.0013508099647815, -6.6077262214857, new double[] { 3, 1e12, 0, 1 })]
    [InlineData("StudentT", -6.6077262215103, -0.0013508099647482, new double[] { -3, 1e18, 0, 1 })]
    [InlineData("StudentT", -2.2787085952903, -0.10804899566097, new double[] { -3, 1, 0, 1 })]
    [InlineData("Cauchy", -0.86270051208687, -0.54821751757517, new double[] { 0.5, 1, 2 })]
    [InlineData("Cauchy", -28.775751001778, -3.1830988618384e-13, new double[] { -1e12, 0, 1 })]
    [InlineData("Cauchy", -0.081187420516172, -2.5513140473574, new double[] { 9, 1, 2 })]
    [InlineData("Laplace", -0.94314718055995, -0.49331383991265, new double[] { 0.5, 1, 2 })]
    [InlineData("Laplace", 0, -1000.1931471806, new double[] { 2000, 1, 2 })]
    [InlineData("Logistic", -0.82593941987884, -0.57593941987884, new double[] { 0.5, 1, 2 })]
    [InlineData("Logistic", -1000.5, 0, new double[] { -2000, 1, 2 })]
    [InlineData("Uniform", -0.98082925301173, -0.47000362924574, new double[] { 0.5, -1, 3 })]
    [InlineData("Exponential", -0.28315495392293, -1.4, new double[] { 0.7, 2 })]
    [InlineData("Exponential", -67.978940501153, -3e-30, new double[] { 1e-30, 3 })]
    [InlineData("Exponential", 0, -1800, new double[] { 900, 2 })]
    [InlineData("Weibull", -0.86804785070978, -0.54433105395182, new double[] { 2, 1.5, 3 })]
    [InlineData("Weibull", -1154.7582823998, 0, new double[] { 1e-100, 5, 2 })]
    [InlineData("Weibull", 0, -15625, new double[] { 50, 3, 2 })]
    [InlineData("Weibull", -1.689775614075, -0.20402857733684, new double[] { 0.01, 0.3, 2 })]
    [InlineData("Gamma", -1.1291016497509, -0.3905620875659, new double[] { 2, 3, 1 })]
    [InlineData("Gamma", -0.1331337796637, -2.0822292679157, new double[] { 5, 3, 1 })]
    [InlineData("Gamma", -1435.4148767285, 0, new double[] { 1e-20, 30, 2 })]
    [InlineData("Gamma", 0, -1988.882579275, new double[] { 2000, 2.5, 1 })]
    [InlineData("Gamma", -0.67234366035721, -0.71439269860578, new double[] { 1000.5, 1000, 1 })]
    [InlineData("Gamma", -0.18764139742807, -1.7655766731658, new double[] { 1030, 1000, 1 })]
    [InlineData("Gamma", -0.00056022355238478, -7.4874547519065, new double[] { 0.5, 0.001, 1 })]
    [InlineData("Gamma", -0.051069180942702, -3, new double[] { 3, 1, 1 })]
    [InlineData("Gamma", -1.3073225255451e-05, -11.244950829553, new double[] { 3, 0.001, 1 })]
    [InlineData("InverseGamma", -0.3905620875659, -1.1291016497509, new double[] { 2, 3, 4 })]
    [InlineData("InverseGamma", -3984.1045479004, 0, new double[] { 0.001, 3, 4 })]
    [InlineData("InverseGamma", -4.9999999966667e-19, -42.139678855119, new double[] { 1e9, 2, 1 })]
    [InlineData("Beta", -1.0546911016102, -0.4281709456438, new double[] { 0.3, 2, 3 })]
    [InlineData("Beta", -0.027576767770234, -3.6045383056802, new double[] { 0.8, 2, 3 })]
    [InlineData("Beta", -1836.6256566847, 0, new double[] { 1e-40, 20, 3 })]
    [InlineData("Beta", 0, -2766.3242597151, new double[] { 0.999999, 0.5, 200 })]
    [InlineData("Beta", -0.29910512986228, -1.35278784097, new double[] { 0.41, 400, 600 })]
    [InlineData("Beta", -0.40538591968174, -1.0987706843359, new double[] { 0.5, 0.01, 0.02 })]
    [InlineData("Beta", -1.3862943611199, -0.28768207245178, new double[] { 0.25, 1, 1 })]
    [InlineData("Beta", -7.6103273337011e-21, -46.324780768299, new double[] { 0.01, 2, 5000.5 })]
    [InlineData("Binomial", -0.9616003808698, -0.48172097253185, new double[] { 3, 10, 0.4 })]
    [InlineData("Binomial", -1832.5814637483, 0, new double[] { 0, 2000, 0.6 })]
    [InlineData("Binomial", -0.022463321318804, -3.8070820992573, new double[] { 5100, 10000, 0.5 })]
    [InlineData("Binomial", -1e-90, -207.23265836946, new double[] { 9, 10, 1e-09 })]
    [InlineData("Poisson", -0.27763124086276, -1.4170675689617, new double[] { 3, 2.5 })]
    [InlineData("Poisson", -1e-12, -27.631021115929, new double[] { 0, 1e-12 })]
    [InlineData("Poisson", -887.08613543352, 0, new double[] { 2, 900 })]
    [InlineData("Poisson", 0, -1568.9436411232, new double[] { 400, 3 })]
    [InlineData("Poisson", -1.1673848969875, -0.37277477487867, new double[] { 10000, 10050 })]
    [InlineData("NegativeBinomial", -0.3068502510225, -1.3309004197981, new double[] { 3, 2.5, 1.5 })]
    [InlineData("NegativeBinomial", -9.999999975e-09, -18.420680751452, new double[] { 0, 1e-08, 2 })]
    [InlineData("NegativeBinomial", -8.0858670018999e-212, -486.0579219916, new double[] { 3000, 4, 0.7 })]
    [InlineData("NegativeBinomial", -0.24190547726272, -1.5377238846699, new double[] { 5, 4, 1e9 })]
    [InlineData("NegativeBinomial", -59.794145290168, -1.075802750631e-26, new double[] { 2, 500, 20 })]
    [InlineData("NegativeBinomial", -1.4350506400769, -0.27194430484799, new double[] { 2, 4, 1e9 })]
    [InlineData("NegativeBinomial", -0.24190547686463, -1.5377238861245, new double[] { 5, 4, 1e13 })]
    [InlineData("NegativeBinomial", -1.4350506425384, -0.27194430407874, new double[] { 2, 4, 1e14 })]
    [InlineData("NegativeBinomial", -1.4350506425385, -0.27194430407873, new double[] { 2, 4, 1e18 })]
    public void Both_tails_are_accurate(string name, double below, double above, double[] arguments)
    {
        Check(typeof(LogCdf), name, below, arguments);
        Check(typeof(LogCcdf), name, above, arguments);
    }

    [Theory]
    [InlineData("BetaBinomial", -3.5221197744995, new double[] { 3, 10, 2, 0.5 })]
    [InlineData("BetaBinomial", -1.3466008799794, new double[] { 3, 10, 1e15, 2e15 })]
    [InlineData("BetaBinomial", -0.49600445454167, new double[] { 0, 5000, 0.01, 0.02 })]
    [InlineData("BetaBinomial", -87.324068435958, new double[] { 40, 100, 30, 2000 })]
    [InlineData("NegativeBinomial", -1.5428872736056, new double[] { 3, 2.5, 1e15 })]
    [InlineData("NegativeBinomial", -1.543574357296, new double[] { 3, 2.5, 2000 })]
    [InlineData("NegativeBinomial", -1220.7345624187, new double[] { 700, 2.5, 13 })]
    [InlineData("StudentT", -1.7370857137646, new double[] { 1, 1e15, 0, 2 })]
    [InlineData("StudentT", -1.7372055039831, new double[] { 1, 3000, 0, 2 })]
    public void A_density_stays_accurate_on_the_way_to_its_limit(string name, double expected, double[] arguments) =>
        Check(typeof(Densities), name, expected, arguments);

    [Fact]
    public void The_normal_curvature_survives_far_out() =>
        Close.Relative(-1 + 1e-12, Derivatives.Product(Model.Create(p => LogCdf.Normal(p.Real("y"), 0, 1)), [-1e6], [1])[0], 1e-14);

    [Theory]
    [InlineData("Normal", double.NegativeInfinity)]
    [InlineData("LogNormal", 0)]
    [InlineData("Gamma", 0)]
    [InlineData("InverseGamma", 0)]
    [InlineData("Weibull", 0)]
    [InlineData("Weibull", -1)]
    [InlineData("Beta", 0)]
    [InlineData("NegativeBinomial", -1)]
    public void A_limit_beyond_the_support_adds_nothing_and_has_no_slope(string name, double below)
    {
        double[] withLimit = [below, 0.5], withInfinity = [0.5, double.PositiveInfinity];
        Real Tail(Type side, Reals y, Parameters p) => Call(side, name, y, p.Real("a", lower: 0), p.Real("b", lower: 0));
        Derivatives.Same(p => Tail(typeof(LogCcdf), 0.5, p), p => Tail(typeof(LogCcdf), withLimit, p));
        Derivatives.Same(p => Tail(typeof(LogCdf), 0.5, p), p => Tail(typeof(LogCdf), withInfinity, p));
        Assert.Equal(double.NegativeInfinity, Call(typeof(LogCdf), name, below, 1, 1).Value);
        Assert.Equal(double.NaN, Call(typeof(LogCcdf), name, below, 1, -1).Value);
        Assert.Equal(double.NaN, Call(typeof(LogCcdf), name, double.NaN, 1, 1).Value);
    }

    [Fact]
    public void Vectors_and_scalars_mix()
    {
        double[] y = [0.4, double.PositiveInfinity, -2];
        Real Total(Parameters p, bool looped)
        {
            (RealVector location, Real degrees, Real scale) = (p.Vector("m", 3), p.Real("nu", lower: 0), p.Real("s", lower: 0));
            return Square(looped
                ? LogCdf.StudentT(y[0], degrees, location[0], scale) + LogCdf.StudentT(y[2], degrees, location[2], scale)
                : LogCdf.StudentT(y, degrees, location, scale));
        }

        Derivatives.Same(p => Total(p, looped: true), p => Total(p, looped: false));
        Assert.Throws<BadDataException>(() => Derivatives.Value(() => LogCdf.Normal(y, y[1..], 1)));
    }

    [Fact]
    public void An_interval_is_the_difference_of_two_tails()
    {
        Real interval = LogDiffExp(LogCcdf.Exponential(400, 2), LogCcdf.Exponential(401, 2));
        Close.Relative(Math.Log(1 - Math.Exp(-2)) - 800, interval.Value, 1e-15);
        Assert.Equal(-1, LogDiffExp(-1, double.NegativeInfinity).Value);
        Assert.Equal(double.NaN, LogDiffExp(1, 2).Value);
        Derivatives.Check(Model.Create(p => Sum(LogDiffExp(2 + p.Vector("a", 5), p.Real("b")))), Derivatives.Uniform(6, 1, -0.5, 0.5));
    }

    private static Real Call(Type type, string name, params Reals[] arguments) => (Real)type
        .GetMethods(BindingFlags.Public | BindingFlags.Static)
        .Single(method => method.Name == name && !method.IsGenericMethod)
        .Invoke(null, [.. arguments.Cast<object>()]);

    /// <summary>The derivatives are of the result relative to its size, in steps relative to each argument's, to suit any scale.</summary>
    private static void Check(Type type, string name, double expected, double[] arguments)
    {
        Close.Relative(expected, Derivatives.Value(() => Call(type, name, [.. arguments.Select(x => (Reals)x)])), 1e-10, name);
        int counts = name switch { "Binomial" or "BetaBinomial" => 2, "Poisson" or "NegativeBinomial" => 1, _ => 0 };
        double Step(double x) => 0.1 * (x == 0 ? 1 : name == "Beta" && x < 1 ? Math.Min(x, 1 - x) : x);

        // Finite differences cannot resolve a probability this near 1, nor beat the rounding of log Γ at a shape in the hundreds.
        if (Math.Abs(expected) > 1e-6 && !arguments.Any(x => x is >= 400 and <= 1e5))
        {
            Model model = Model.Create(p =>
                Call(type, name, [.. arguments.Select((x, i) => (Reals)(i < counts ? x : x + (Step(x) * p.Real($"x{i}"))))]) / expected);
            Derivatives.Check(model, new double[model.Dimension], $"{type.Name}.{name}");
        }
    }
}
