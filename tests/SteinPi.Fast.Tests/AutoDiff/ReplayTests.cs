using SteinPi.AutoDiff;
using SteinPi.Numerics;
using SteinPi.Targets;
using static SteinPi.AutoDiff.Densities;
using static SteinPi.AutoDiff.Functions;

namespace SteinPi.Tests;

/// <summary>
/// The tape is the oracle. A routine is run bare here, since a traced model would hide a fault by falling back on the tape.
/// </summary>
public unsafe class ReplayTests
{
    private static readonly double[] s_data = [0.3, -1.2, 0.8, 2.1, 0.05, 1.4, -0.6, 0.9, 1.1], s_positive = [.. s_data.Select(Math.Exp)];
    private static readonly int[] s_counts = [0, 3, 1, 14, 2, 0, 7, 1, 30], s_labels = [0, 2, 1, 1, 0, 2, 2, 0, 1];
    private static readonly DataMatrix s_design = new(Derivatives.Uniform(9 * 6, seed: 3), 9, 6);

    private static readonly Dictionary<string, Func<Parameters, Real>> s_models = new()
    {
        ["regression"] = p => NegativeBinomialLog(s_counts, s_design * p.Vector("b", 6), p.Real("phi", lower: 0)),
        ["counts"] = p => p.Vector("a", 9, lower: 0) is var a ? BetaBinomial(s_counts, 30, a, 20 * a) + Poisson(s_counts, a) : 0,
        ["bounds"] = p => p.Real("a", 0, 1) is var a ? Beta(a, 2, 3) + Gamma(p.Vector("b", 3, a, 2 + a), 2, a) : 0,
        ["simplex"] = p => p.Simplex("w", 3) is var w ? Categorical(s_labels, w) + Dirichlet(w, p.Vector("c", 3, lower: 0)) : 0,
        ["ordered"] = p => OrderedLogistic(s_labels, p.SumToZero("z", 9), p.Ordered("c", 2)),
        ["softmax"] = p => CategoricalLogit(s_labels, s_design * p.Matrix("b", 6, 3)) + CategoricalLogit(s_labels, p.Vector("l", 3)),
        ["cholesky"] = p => p.CholeskyCorrelation("L", 3) is var l
            ? LkjCholesky(l, 2)
                + MultivariateNormalCholesky(new RealMatrix(s_data, 3, 3), p.Vector("m", 3), l.ScaleRows(p.Vector("s", 3, 0)))
            : 0,
        ["covariance"] = p => p.Matrix("a", 3, 5) is var a
            ? MultivariateNormal(s_data[..3], p.Real("m"), (a * a.Transpose()).Elements + new double[] { 1, 0, 0, 0, 1, 0, 0, 0, 1 })
            : 0,
        ["markov"] = p => HiddenMarkov(
            [Pointwise.Normal(s_data, p.Real("a"), 0.01), Pointwise.StudentT(s_data, p.Real("n", 1), 0, 1)],
            [p.Simplex("r", 2), p.Simplex("s", 2)], [0.5, 0.5]),
        ["recurrence"] = p => Normal(s_data, Recurrence(p.Real("first"), p.Real("c"), p.Vector("u", 8)), 1),
        ["tails"] = p => (p.Real("a", lower: 0), p.Real("b", lower: 0), p.Real("y", lower: 0)) is var (a, b, y)
            ? LogCdf.Gamma(s_positive, a, b) + LogCcdf.Gamma(y, a, b) + LogCcdf.Weibull(s_positive, a, b) + LogCdf.Normal(s_data, a, b)
                + LogCcdf.StudentT(s_data, a, y, b) + LogInterval.Logistic(s_data, 3, a, b)
            : 0,
        ["zero dose"] = p =>
            Pow((RealVector)new double[] { 0, 1, 4 } / p.Real("e", lower: 0), p.Real("h", lower: 0)) is var u ? Sum(u / (1 + u)) : 0,
        ["outside"] = p => Sum(LogSumExp(Pointwise.Normal(s_data, p.Real("m"), 1), Pointwise.Gamma(s_data, p.Real("k", lower: 0), 2))),
        ["choice"] = p => p.Vector("x", 5) is var x ? Sum(IfLess(x, 0, x * x, Sqrt(x))) + IfLess(x[0], x[1], Log(x[1] - x[0]), 1) : 0,
    };

    public static TheoryData<string> Names => [.. s_models.Keys];

    [Theory]
    [MemberData(nameof(Names))]
    public void Every_kind_of_operation_replays_as_the_tape_runs_it(string name) =>
        Compare(Model.Create(s_models[name]), seed: 1, isCareful: name == "choice");

    [Fact]
    public void Random_programs_replay_as_the_tape_runs_them()
    {
        for (int seed = 0; seed < 150; seed++)
        {
            Compare(RandomProgram(seed), seed, isCareful: seed % 3 == 0);
        }
    }

    [Theory]
    [InlineData(128)]
    [InlineData(256)]
    [InlineData(512)]
    public void A_lane_that_is_infinite_or_not_a_number_leaves_the_others_as_they_were(int width)
    {
        Model model = Model.Create(p => p.Vector("x", 2) is var x ? Log(x[0]) + Exponential(x[1], 2) + Pow(x[0], x[1]) + Sin(x[0]) : 0);
        using var context = new Context { Width = (SimdWidth)width };
        Target traced = model.Prepare(context, [1, 1]);
        double[] sound = Derivatives.Uniform(16, seed: 1, 0.1, 2), mixed = [.. sound];
        (mixed[2], mixed[7], mixed[12]) = (-1, -1, 1e9);
        (double[] expected, double[] actual) = (Evaluate(traced, sound), Evaluate(traced, mixed));

        Assert.Equal([double.NaN, double.NegativeInfinity], [actual[16 + 1], actual[16 + 3]]);
        Assert.All([0, 2, 4, 5, 7], lane => Assert.Equal(
            [expected[2 * lane], expected[(2 * lane) + 1], expected[16 + lane]],
                [actual[2 * lane], actual[(2 * lane) + 1], actual[16 + lane]]));
    }

    [Fact]
    public void A_point_that_branches_the_other_way_gets_the_tapes_answer()
    {
        Model model = Model.Create(p => p.Real("x") is var x && x > 0 ? -x * x : 3 * x);
        using var context = new Context();
        double[] x = [-2, -1, 1, 2];
        Assert.Equal([3, 3, -2, -4, -6, -3, -1, -4], Evaluate(model.Prepare(context, [1]), x));
    }

    [Fact]
    public void Data_that_change_between_calls_are_seen()
    {
        double[] y = [1, 2];
        Model model = Model.Create(p => p.Real("m") is var m ? Normal(y[0], m, 1) + Normal(y, m, 1) : 0);
        Assert.Equal(4, Stein.Score(model, new double[32]).Scores.Span[31], 1e-12);
        y[0] = 5;
        Assert.Equal(12, Stein.Score(model, new double[32]).Scores.Span[31], 1e-12);
    }

    [Fact]
    public void A_value_that_is_read_on_another_thread_is_caught_by_the_check()
    {
        Model model = Model.Create(p =>
        {
            (Real x, double read) = (p.Real("x"), 0);
            var thread = new Thread(() => read = x.Value);
            thread.Start();
            thread.Join();
            return read * x;
        });
        double[] points = Derivatives.Uniform(32, seed: 1);
        Assert.Equal(points, Stein.Score(model, points).Scores.ToArray());
    }

    /// <summary>The scores, and then the log densities.</summary>
    private static double[] Evaluate(Target target, double[] points)
    {
        int d = target.Dimension, count = points.Length / d;
        double[] results = new double[points.Length + count];
        fixed (double* x = points, scores = results)
        {
            target.LogDensities(count, Batch.Rows(x, d), scores + points.Length, Batch.Rows(scores, d));
        }

        return results;
    }

    private static Model RandomProgram(int seed) => Model.Create(p =>
    {
        var random = new Random(seed);
        RealVector x = p.Vector("x", 4);
        List<Real> made = [x[0], x[1], x[2], x[3], p.Real("s", lower: 0), 0.7];
        Real total = 0;
        for (int step = 0; step < 5 + (seed * seed % 300); step++)
        {
            (Real a, Real b) = (made[^(1 + random.Next(4))], made[random.Next(made.Count)]);
            Real positive = 0.5 + Square(b), next = random.Next(20) switch
            {
                0 => a + b,
                1 => a - (2 * b) + 1,
                2 => a * b,
                3 => a / positive,
                4 => Exp(-Abs(a)) + Expm1(-positive),
                5 => Log(Sqrt(positive)) - Log1p(positive),
                6 => Sin(a) * Cos(b),
                7 => Atan(a) + Tanh(b),
                8 => Pow(positive, Tanh(a)) + Pow(a, 2) - Pow(2, Tanh(b)),
                9 => LogGamma(positive),
                10 => InvLogit(a) + LogPhi(b),
                11 => LogSumExp(a, b) - LogDiffExp(positive, 0),
                12 => Max(a, b + 0.1) - Min(a, 0.3),
                13 => Normal(a, b, positive),
                14 => Dot(x, [a, b, 1, a]),
                15 => LogSumExp([a, b, x[2]]),
                16 => Sum(s_design * Concat(x * a, RealVector.Create([a, b]))),
                17 => Sum(x[s_labels] * s_data),
                18 => 1 / Exp(Tanh(a)),
                _ => -a,
            };
            made.Add(step % 2 == 0 ? Atan(next) : next / (1 + Abs(next)));
            total += random.Next(3) == 0 ? next : 0;
        }

        return total + p.Derive("last", made[^1]);
    });

    private static void Compare(Model model, int seed, bool isCareful)
    {
        int d = model.Dimension;
        double[][] inputs = [.. Enumerable.Range(0, 16).Select(lane => Derivatives.Uniform(2 * d, (100 * seed) + lane))];
        foreach (Product product in new[] { Product.Gradient, Product.Hessian, Product.Values })
        {
            var routine = new Routine();
            Assert.Null(new Compiler().Compile(model, product, Derivatives.Uniform(d, seed), isCareful, routine));
            double[][] narrowest = Run(routine, SimdWidth.Bits128, inputs[..2], product == Product.Hessian ? 2 * d : d);
            foreach ((SimdWidth width, int lanes) in new[] { (SimdWidth.Bits128, 8), (SimdWidth.Bits256, 4), (SimdWidth.Bits256, 16),
                (SimdWidth.Bits512, 16) })
            {
                double[][] results = Run(routine, width, inputs[..lanes], product == Product.Hessian ? 2 * d : d);
                Assert.Equal(narrowest[1], results[1]);
                for (int lane = 0; lane < lanes; lane++)
                {
                    double[] x = inputs[lane][..d], values = new double[model.Names.Count], taped = Derivatives.Evaluate(model, x);
                    model.Constrain(x, values);
                    double[] expected = product == Product.Gradient ? [.. taped[1..], taped[0], 0]
                        : product == Product.Hessian ? [.. Derivatives.Product(model, x, inputs[lane][d..]), 0]
                        : [.. values, 0];
                    double size = 1 + expected.Max(Math.Abs);
                    Assert.All(expected.Zip(results[lane]), pair =>
                        Close.Absolute(pair.First, pair.Second, 1e-10 * size, $"{product}, seed {seed}"));
                }
            }
        }
    }

    private static double[][] Run(Routine routine, SimdWidth width, double[][] inputs, int length)
    {
        int lanes = inputs.Length;
        double[] slots = new double[routine.Slots * lanes];
        fixed (double* first = slots)
        {
            for (int lane = 0; lane < lanes; lane++)
            {
                Batch.Lanes(first + (Routine.FirstInput * lanes), lanes).Write(lane, inputs[lane].AsSpan(0, length));
            }

            routine.Run(width, lanes, first);
        }

        return [.. inputs.Select(
            (_, lane) => routine.Results.Select(result => result.Factor * slots[(result.Vertex * lanes) + lane]).ToArray())];
    }
}
