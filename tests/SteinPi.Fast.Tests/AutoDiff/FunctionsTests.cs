using CsCheck;
using MathNet.Numerics;
using SteinPi.AutoDiff;
using SteinPi.Numerics;
using static SteinPi.AutoDiff.Functions;

namespace SteinPi.Tests;

public class FunctionsTests
{
    private static readonly Dictionary<string, Unary> s_unary = new()
    {
        ["Exp"] = new(Exp, Exp, Math.Exp),
        ["Expm1"] = new(Expm1, Expm1, x => Math.Exp(x) - 1),
        ["Log"] = new(Log, Log, Math.Log, 0.1),
        ["Log1p"] = new(Log1p, Log1p, x => Math.Log(1 + x), -0.9),
        ["Sqrt"] = new(Sqrt, Sqrt, Math.Sqrt, 0.1),
        ["Square"] = new(Square, Square, x => x * x),
        ["Abs"] = new(Abs, Abs, Math.Abs),
        ["Negate"] = new(x => -x, x => -x, x => -x),
        ["Sin"] = new(Sin, Sin, Math.Sin),
        ["Cos"] = new(Cos, Cos, Math.Cos),
        ["Atan"] = new(Atan, Atan, Math.Atan),
        ["Tanh"] = new(Tanh, Tanh, Math.Tanh),
        ["LogGamma"] = new(LogGamma, LogGamma, SpecialFunctions.GammaLn, 0.1, 30),
        ["InvLogit"] = new(InvLogit, InvLogit, SpecialFunctions.Logistic),
        ["Logit"] = new(Logit, Logit, SpecialFunctions.Logit, 0.1, 0.9),
        ["Log1pExp"] = new(Log1pExp, Log1pExp, x => Math.Log(1 + Math.Exp(x))),
        ["LogInvLogit"] = new(LogInvLogit, LogInvLogit, x => -Math.Log(1 + Math.Exp(-x))),
        ["Phi"] = new(Phi, Phi, x => SpecialFunctions.Erfc(-x / Math.Sqrt(2)) / 2),
        ["LogPhi"] = new(LogPhi, LogPhi, x => Math.Log(SpecialFunctions.Erfc(-x / Math.Sqrt(2)) / 2), -9),
    };

    private static readonly Dictionary<string, Binary> s_binary = new()
    {
        ["+"] = new((a, b) => a + b, (a, b) => a + b, (a, b) => a + b, (a, b) => a + b, (a, b) => a + b),
        ["-"] = new((a, b) => a - b, (a, b) => a - b, (a, b) => a - b, (a, b) => a - b, (a, b) => a - b),
        ["*"] = new((a, b) => a * b, (a, b) => a * b, (a, b) => a * b, (a, b) => a * b, (a, b) => a * b),
        ["/"] = new((a, b) => a / b, (a, b) => a / b, (a, b) => a / b, (a, b) => a / b, (a, b) => a / b),
        ["Pow"] = new(Pow, (a, b) => Pow(a, b), (a, b) => Pow(a, b), Pow, Math.Pow),
        ["Max"] = new(Max, (a, b) => Max(a, b), (a, b) => Max(a, b), Max, Math.Max),
        ["Min"] = new(Min, (a, b) => Min(a, b), (a, b) => Min(a, b), Min, Math.Min),
        ["LogSumExp"] =
            new(LogSumExp, (a, b) => LogSumExp(a, b), (a, b) => LogSumExp(a, b), LogSumExp, (a, b) => Math.Log(Math.Exp(a) + Math.Exp(b))),
    };

    public static TheoryData<string> UnaryNames => [.. s_unary.Keys];

    public static TheoryData<string> BinaryNames => [.. s_binary.Keys];

    [Theory]
    [MemberData(nameof(UnaryNames))]
    public void A_function_of_one_argument_has_the_right_value_and_derivatives(string name)
    {
        Unary f = s_unary[name];
        double[] x = Derivatives.Uniform(11, seed: 1, f.Lower, f.Upper);
        Model scalars = Model.Create(p => Total(p.Vector("x", x.Length), f.Scalar));
        Model vectors = Model.Create(p => Sum(f.Vector(p.Vector("x", x.Length))));
        foreach (Model model in (Model[])[scalars, vectors])
        {
            Close.Relative(x.Sum(f.Oracle), Derivatives.Evaluate(model, x)[0], 1e-13);
            Derivatives.Check(model, x, name);
        }
    }

    [Theory]
    [MemberData(nameof(BinaryNames))]
    public void A_function_of_two_arguments_takes_scalars_vectors_and_data_of_any_length(string name)
    {
        Binary f = s_binary[name];
        Model pair = Model.Create(p => f.Scalar(p.Real("a"), p.Real("b")));
        Close.Relative(f.Oracle(0.7, 1.9), Derivatives.Evaluate(pair, [0.7, 1.9])[0], 1e-15);
        Derivatives.Check(pair, [0.7, 1.9], name);
        Derivatives.Check(pair, [1.9, 0.7], name);

        for (int n = 0; n < 19; n++)
        {
            double[] data = Derivatives.Uniform(n, seed: n, 0.5, 2);
            Derivatives.Same(
                p => WithScalars(p.Real("s", lower: 0), p.Vector("v", n + 2, lower: 0)),
                p => WithVectors(p.Real("s", lower: 0), p.Vector("v", n + 2, lower: 0)));

            Real WithVectors(Real s, RealVector v) => Sum(Sin(
                f.Vector(v[2..], v[1..^1]) + f.Left(v[1..^1], s) + f.Right(s, v[..n]) + f.Vector(data, v[2..]) + f.Left(data, s)));

            Real WithScalars(Real s, RealVector v) => Enumerable.Range(0, n).Aggregate((Real)0, (sum, i) => sum + Sin(
                f.Scalar(v[i + 2], v[i + 1]) + f.Scalar(v[i + 1], s) + f.Scalar(s, v[i])
                + f.Scalar(data[i], v[i + 2]) + f.Scalar(data[i], s)));
        }
    }

    [Theory]
    [InlineData(0, -800, 0, 1)]
    [InlineData(-1e5, 3, 3, 0)]
    [InlineData(900, 0, 900, 1)]
    [InlineData(double.NegativeInfinity, 2, 2, 0)]
    public void LogSumExp_of_distant_terms_has_finite_derivatives(double a, double b, double expected, double share)
    {
        Model[] models =
        [
            Model.Create(p => LogSumExp(p.Real("a"), p.Real("b"))),
            Model.Create(p => LogSumExp(p.Vector("x", 2))),
            Model.Create(p => Sum(LogSumExp(p.Vector("a", 1), p.Vector("b", 1)))),
        ];
        Assert.All(models, model =>
        {
            Assert.Equal([expected, share, 1 - share], Derivatives.Evaluate(model, [a, b]));
            Assert.Equal([0, 0], Derivatives.Product(model, [a, b], [1, -2]));
        });
    }

    [Fact]
    public void Functions_keep_their_accuracy_in_the_tails()
    {
        Close.Relative(1e-20, Log1p(1e-20).Value, 1e-15);
        Close.Relative(1e-20, Expm1(1e-20).Value, 1e-15);
        Close.Relative(Math.Exp(-50), Log1pExp(-50).Value, 1e-15);
        Close.Relative(Math.Exp(-500), InvLogit(-500).Value, 1e-15);
        Close.Relative(-804.6084420137538, LogPhi(-40).Value, 1e-15);
        Close.Relative(-7.61985302416047e-24, LogPhi(10).Value, 1e-13);
        Assert.Equal([0, 0, 2], (double[])[.. Derivatives.Evaluate(Squared(), [0]), .. Derivatives.Product(Squared(), [0], [1])]);
        Derivatives.Check(Squared(), [-3]);

        static Model Squared() => Model.Create(p => Pow(p.Real("x"), 2));
    }

    [Fact]
    public void Vector_exp_and_log_are_within_two_ulps_for_every_kind_of_double()
    {
        double[] edges = [0, -0.0, 1, -1, double.Epsilon, 1e-310, double.MaxValue, 709.78, 709.79, -745.1, -745.2, -708.5, 1e300, -1e300];
        Array.ForEach([.. edges, double.NaN, double.PositiveInfinity, double.NegativeInfinity], Compare);
        Gen.OneOf(Gen.Long.Select(BitConverter.Int64BitsToDouble), Gen.Double[-750, 750], Gen.Double[0.5, 2])
            .Holds(30_000, Compare);

        static void Compare(double x)
        {
            Near(Math.Exp(x), SimdMath.Exp<Simd512<double>>(x), x);
            Near(Math.Log(x), SimdMath.Log<Simd512<double>>(x), x);
            Near(Math.Exp(x), SimdMath.Exp<Simd128<double>>(x), x);
            Near(Math.Log(x), SimdMath.Log<Simd128<double>>(x), x);
        }

        static void Near<V>(double expected, V lanes, double x)
            where V : struct, ISimd<V, double>
        {
            double actual = V.Sum(SimdMath.Head(lanes, 1, 0)), ulp = Math.BitIncrement(Math.Abs(expected)) - Math.Abs(expected);
            Assert.True(expected.Equals(actual) || Math.Abs(expected - actual) <= 2 * ulp, $"At {x}: {actual}, not {expected}");
        }
    }

    [Fact]
    public void A_custom_function_is_differentiated_twice() => Derivatives.Same(
        p => Square(Sin(2 * p.Real("x"))),
        p =>
        {
            Real x = 2 * p.Real("x");
            return Square(Custom(x, Math.Sin(x.Value), Math.Cos(x.Value), -Math.Sin(x.Value)));
        });

    private static Real Total(RealVector x, Func<Real, Real> f)
    {
        Real total = 0;
        foreach (Real element in x)
        {
            total += f(element);
        }

        return total;
    }

    private sealed record Unary(
        Func<Real, Real> Scalar, Func<RealVector, RealVector> Vector, Func<double, double> Oracle, double Lower = -4, double Upper = 4);

    private sealed record Binary(
        Func<Real, Real, Real> Scalar,
        Func<RealVector, RealVector, RealVector> Vector,
        Func<RealVector, Real, RealVector> Left,
        Func<Real, RealVector, RealVector> Right,
        Func<double, double, double> Oracle);
}
