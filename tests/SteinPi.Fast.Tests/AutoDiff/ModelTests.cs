using System.Runtime.CompilerServices;
using SteinPi.AutoDiff;
using static SteinPi.AutoDiff.Functions;

namespace SteinPi.Tests;

public class ModelTests
{
    private const int Rows = 103, Columns = 4;

    private static readonly double[] s_entries = Derivatives.Uniform(Rows * Columns, seed: 1);
    private static readonly int[] s_outcomes = new Random(2).GetItems([0, 1], Rows);
    private static readonly double[] s_point = Derivatives.Uniform(1 + Columns, seed: 3);

    [Fact]
    public void The_readme_model_matches_its_formula()
    {
        double expected = MathNet.Numerics.Distributions.Normal.PDFLn(0, 5, s_point[0])
            + s_point[1..].Sum(beta => MathNet.Numerics.Distributions.Normal.PDFLn(0, 2.5, beta));
        for (int i = 0; i < Rows; i++)
        {
            double logOdds = s_point[0] + s_entries.Skip(i * Columns).Zip(s_point[1..], (x, beta) => x * beta).Sum();
            expected += (s_outcomes[i] * logOdds) - Math.Log(1 + Math.Exp(logOdds));
        }

        Assert.Equal(["alpha", "beta.1", "beta.2", "beta.3", "beta.4"], Logistic().Names);
        Close.Relative(expected, Derivatives.Evaluate(Logistic(), s_point)[0], 1e-14);
        Derivatives.Check(Logistic(), s_point);
    }

    [Fact]
    public void A_hierarchical_model_is_differentiated()
    {
        (double[] y, int[] group) = (s_entries[..Rows], s_outcomes);
        Model model = Model.Create(p =>
        {
            Real mu = p.Real("mu"), tau = p.Real("tau", lower: 0), sigma = p.Real("sigma", lower: 0);
            RealVector z = p.Vector("z", 2);
            return Densities.Exponential(tau, 1) + Densities.Normal(z, 0, 1) + Densities.Normal(y, mu + (tau * z[group]), sigma);
        });
        Derivatives.Check(model, s_point);
    }

    [Fact]
    public void Nothing_is_allocated_after_warm_up()
    {
        Model model = Logistic();
        double[] score = new double[5], product = new double[5];
        long Allocated()
        {
            long before = GC.GetAllocatedBytesForCurrentThread();
            model.LogDensity(s_point, score);
            model.TryHessianVectorProduct(s_point, score, product);
            model.TryHessianVectorProduct(score, s_point, product);
            model.Constrain(s_point, product);
            model.Unconstrain(product, score);
            return GC.GetAllocatedBytesForCurrentThread() - before;
        }

        Allocated();
        Assert.Equal(0, Allocated());
    }

    [Fact]
    public void A_product_reuses_the_recording_only_for_the_same_model_and_point()
    {
        int calls = 0;
        Model Power(int power) => Model.Create(p => (0 * calls++) + Pow(p.Real("x"), power));
        Model cube = Power(3), fourth = Power(4);
        Derivatives.Evaluate(fourth, [2]);
        Derivatives.Evaluate(cube, [2]);
        calls = 0;

        Assert.Equal((12, 24, 0), (Derivatives.Product(cube, [2], [1])[0], Derivatives.Product(cube, [2], [2])[0], calls));
        Assert.Equal((48, 1), (Derivatives.Product(fourth, [2], [1])[0], calls));
        Assert.Equal((108, 2), (Derivatives.Product(fourth, [3], [1])[0], calls));
        fourth.Constrain([3], new double[1]);
        Assert.Equal((108, 4), (Derivatives.Product(fourth, [3], [1])[0], calls));
    }

    [Fact]
    public void A_product_that_is_not_finite_is_refused() =>
        Assert.False(Model.Create(p => Sqrt(p.Real("x"))).TryHessianVectorProduct([0], [1], new double[1]));

    [Fact]
    public async Task Threads_share_a_model_and_get_the_same_bits_whatever_their_tapes_held()
    {
        double[] Results(Model model) => [.. Derivatives.Evaluate(model, s_point), .. Derivatives.Product(model, s_point, s_point)];
        double[] expected = Results(Logistic());
        Model shared = Logistic();
        await Task.WhenAll(((double[])[double.NaN, 1e300, double.NegativeInfinity, 0]).Select(junk => Task.Factory.StartNew(
            () =>
            {
                Model polluter = Model.Create(p => Sum(Exp(junk * Exp(p.Vector("x", 600)))));
                for (int i = 0; i < 50; i++)
                {
                    polluter.TryHessianVectorProduct(new double[600], Derivatives.Uniform(600, i), new double[600]);
                    Assert.Equal(expected, Results(shared));
                }
            },
            TaskCreationOptions.LongRunning)));
    }

    [Fact]
    public void An_exception_reaches_the_caller_and_leaves_the_tape_usable()
    {
        Model model = Model.Create(p => p.Real("x") is var x && x > 5 ? throw new TimeoutException() : x * x * x);
        Assert.Throws<TimeoutException>(() => Derivatives.Evaluate(model, [6]));
        Assert.Throws<TimeoutException>(() => Derivatives.Product(model, [6], [1]));
        Assert.Equal([8, 12], Derivatives.Evaluate(model, [2]));
        Assert.Throws<InvalidOperationException>(() => Exp(new double[3]));
    }

    [Fact]
    public void Anything_kept_from_another_evaluation_is_refused()
    {
        (Real scalar, RealVector vector, Parameters parameters) = (default, default, default);
        Model keeper = Model.Create(p => (scalar = (parameters = p).Real("x")) + Sum(vector = p.Vector("v", 2)));
        Derivatives.Evaluate(keeper, [1, 2, 3]);
        Func<Real, Real>[] uses = [x => x * scalar, _ => scalar + 1, x => Sum(x * vector), _ => vector[0], _ => parameters.Real("y")];

        Assert.All(uses, use => Assert.Contains(
            "another evaluation",
            Assert.Throws<InvalidOperationException>(() => Derivatives.Evaluate(Model.Create(p => use(p.Real("x"))), [1])).Message));
        Assert.Contains("only inside a model's method", Assert.Throws<InvalidOperationException>(() => Exp(scalar)).Message);
    }

    [Fact]
    public void A_model_may_evaluate_another()
    {
        Model inner = Model.Create(p => Square(p.Real("x")));
        Model outer = Model.Create(p => Square(p.Real("x")) * Derivatives.Evaluate(inner, [3])[1]);
        Assert.Equal([24, 24], Derivatives.Evaluate(outer, [2]));
    }

    [Fact]
    public void Spans_of_the_wrong_length_are_named()
    {
        Assert.Throws<ArgumentException>("point", () => Logistic().LogDensity(new double[4], new double[5]));
        Assert.Throws<ArgumentException>("score", () => Logistic().LogDensity(s_point, new double[6]));
        Assert.Throws<ArgumentException>("direction", () => Logistic().TryHessianVectorProduct(s_point, [], new double[5]));
        Assert.Throws<ArgumentException>("values", () => Logistic().Constrain(s_point, new double[4]));
    }

    [Fact]
    public void A_tape_pins_neither_a_model_nor_its_data_nor_huge_buffers()
    {
        WeakReference[] references = UseAndForget();
        GC.Collect();
        Assert.All(references, reference => Assert.False(reference.IsAlive));
        Derivatives.Check(Logistic(), s_point);

        [MethodImpl(MethodImplOptions.NoInlining)]
        static WeakReference[] UseAndForget()
        {
            (DataMatrix x, int[] y) = (new DataMatrix(new double[200_000, 1]), new int[200_000]);
            var model = new LogisticRegression(x, y);
            Derivatives.Evaluate(model, [1, 2]);
            using Tape tape = Tape.Enter();
            return [new(model), new(x), new(y), new(tape)];
        }
    }

    [Fact]
    public void A_product_survives_the_collection_of_a_matrix_made_inside_the_method()
    {
        Model model = Model.Create(p => Sum(Square(DataMatrix.FromRows([3]) * p.Vector("x", 1))));
        Derivatives.Evaluate(model, [1]);
        GC.Collect();
        Assert.Equal([18], Derivatives.Product(model, [1], [1]));
    }

    private static LogisticRegression Logistic() => new(new DataMatrix(s_entries, Rows, Columns), s_outcomes);
}
