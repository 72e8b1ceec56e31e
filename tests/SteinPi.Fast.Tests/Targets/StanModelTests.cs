using CsCheck;

namespace SteinPi.Tests;

public class StanModelTests
{
    private const string Data = """{"location": 2, "reject_above": 10, "index_error_above": 20}""";

    // Builds of their own, so that no other class's models are counted.
    private static string Threaded => CLibrary.StanModel(minor: 7);

    private static string Unthreaded => CLibrary.StanModel(threads: false, minor: 7);

    [Fact]
    public void A_model_describes_itself()
    {
        string relative = Path.GetRelativePath(Environment.CurrentDirectory, Threaded);
        using var model = StanModel.Load(relative, "\uFEFF " + Data, seed: 4_000_000_000);
        Assert.Equal(("mock_model", 3, false), (model.Name, model.Dimension, model.IsSerialized));
        Assert.Equal(["mu", "sigma", "share.1", "share.2"], model.Names);
        Assert.Equal(["mu", "sigma", "share.1"], model.UnconstrainedNames);
        Assert.Contains("seed=4000000000", model.BuildInfo);
    }

    [Fact]
    public void The_density_has_its_Jacobian_and_no_constants()
    {
        using var model = StanModel.Load(Threaded, Data);
        double[] score = new double[3], product = new double[3];
        Close.Relative(-0.5 - 0.5 + 8 * Math.Log(0.5), model.LogDensity([3, 0.5, 0], score), 1e-14);
        Close.Vectors([-1, -2, -1], score, 1e-14);
        Assert.True(model.TryHessianVectorProduct([3, 0.5, 0], [1, 2, 3], product));
        Close.Vectors([-1, -8, -6], product, 1e-14);
    }

    [Fact]
    public void Unconstraining_undoes_constraining()
    {
        using var model = StanModel.Load(Threaded, Data);
        Gen.Double[-5, 5].Array[3].Holds(100, point =>
        {
            double[] values = new double[4], back = new double[3];
            model.Constrain(point, values);
            model.Unconstrain(values, back);
            Close.Relative(Math.Exp(point[1]), values[1], 1e-14);
            Assert.All(point.Zip(back), pair => Close.Absolute(pair.First, pair.Second, 1e-13));
        });
    }

    [Theory]
    [InlineData(-1, "Lower bounded")]
    [InlineData(0, "sigma")]
    public void A_value_on_or_beyond_its_bound_cannot_be_unconstrained(double sigma, string reason)
    {
        using var model = StanModel.Load(Threaded, Data);
        Assert.Contains(reason, Assert.Throws<ArgumentException>(() => model.Unconstrain([0, sigma, 0.5, 0.5], new double[3])).Message);
    }

    [Theory]
    [InlineData(0)]
    [InlineData(7)]
    public void A_domain_error_is_a_rejection_and_a_faulty_program_is_not(int minor)
    {
        string library = CLibrary.StanModel(minor: minor);
        using var model = StanModel.Load(library, Data);
        double[] score = new double[3];
        Assert.Equal(double.NegativeInfinity, model.LogDensity([11, 0, 0], score));
        Assert.All(score, value => Assert.True(double.IsNaN(value)));
        Assert.Contains("mu is out of range", model.ExplainRejection([11, 0, 0]));
        Assert.Null(model.ExplainRejection([9, 0, 0]));
        Assert.Contains("index 3", Assert.Throws<InvalidOperationException>(() => model.LogDensity([21, 0, 0], score)).Message);
        Assert.Throws<InvalidOperationException>(() => model.Constrain([21, 0, 0], new double[4]));
        Assert.Equal(0, CLibrary.Read(library, "mock_live_messages"));
    }

    [Theory]
    [InlineData(1, "")]
    [InlineData(7, """, "nan_hessian_above": 0""")]
    [InlineData(7, """, "hessian_error_above": 0""")]
    public void A_missing_or_bad_Hessian_product_is_declined(int minor, string trouble)
    {
        using var model = StanModel.Load(CLibrary.StanModel(minor: minor), $$"""{"location": 2{{trouble}}}""");
        Assert.False(model.TryHessianVectorProduct([1, 0, 0], [1, 1, 1], new double[3]));
        Assert.True(double.IsFinite(model.LogDensity([1, 0, 0], new double[3])));
    }

    [Fact]
    public async Task Calls_to_a_library_without_threads_take_turns_even_across_models()
    {
        const string Slow = """{"location": 2, "linger": 1}""";
        using StanModel first = StanModel.Load(Unthreaded, Slow), second = StanModel.Load(Unthreaded, Slow);
        Assert.True(first.IsSerialized);
        StanModel[] models = [first, second, first];
        await Task.WhenAll(models.Select(model => Task.Factory.StartNew(() => Exercise(model), TaskCreationOptions.LongRunning)));
        Assert.Equal(0, CLibrary.Read(Unthreaded, "mock_overlaps"));

        static void Exercise(StanModel model)
        {
            double[] point = [0, 0, 0], scratch = new double[3], values = new double[4];
            for (int i = 0; i < 20; i++)
            {
                model.LogDensity(point, scratch);
                model.TryHessianVectorProduct(point, point, scratch);
                model.Constrain(point, values);
                model.Unconstrain(values, scratch);
                StanModel.Load(Unthreaded, Slow).Dispose();
            }
        }
    }

    [Fact]
    public void What_a_model_prints_is_kept_off_standard_output()
    {
        using var model = StanModel.Load(Threaded, """{"location": 2, "print": 1}""");
        model.LogDensity([0, 0, 0], new double[3]);
        Assert.Equal(1, CLibrary.Read(Threaded, "mock_redirected_prints"));
    }

    [Fact]
    public void Evaluating_and_rejecting_allocate_nothing()
    {
        using var model = StanModel.Load(Unthreaded, Data);
        double[] good = [0, 0, 0], bad = [11, 0, 0], scratch = new double[3];

        // The least of a few rounds: the first warms up, and another test's collection can disturb this thread's count.
        long least = long.MaxValue;
        for (int round = 0; round < 4; round++)
        {
            long before = GC.GetAllocatedBytesForCurrentThread();
            model.LogDensity(good, scratch);
            model.LogDensity(bad, scratch);
            model.TryHessianVectorProduct(good, good, scratch);
            least = Math.Min(least, GC.GetAllocatedBytesForCurrentThread() - before);
        }

        Assert.Equal(0, least);
    }

    [Fact]
    public void A_model_is_freed_once_and_then_refuses_calls()
    {
        var model = StanModel.Load(Threaded, Data);
        Assert.Equal(1, CLibrary.Read(Threaded, "mock_live_models"));
        model.Dispose();
        model.Dispose();
        Assert.Equal(0, CLibrary.Read(Threaded, "mock_live_models"));
        Assert.Throws<ObjectDisposedException>(() => model.LogDensity([0, 0, 0], new double[3]));
    }

    [Fact]
    public void A_span_of_the_wrong_length_never_reaches_the_library()
    {
        using var model = StanModel.Load(Threaded, Data);
        Assert.Throws<ArgumentException>("score", () => model.LogDensity([0, 0, 0], new double[2]));
        Assert.Throws<ArgumentException>("direction", () => model.TryHessianVectorProduct([0, 0, 0], [0], new double[3]));
        Assert.Throws<ArgumentException>("values", () => model.Constrain([0, 0, 0], new double[3]));
        Assert.Throws<ArgumentException>("point", () => model.Unconstrain([0, 1, 0.5, 0.5], []));
    }

    [Fact]
    public void What_cannot_be_loaded_is_refused_with_the_reason()
    {
        static string Refusal(string path, string data = Data) =>
            Assert.Throws<ArgumentException>(() => StanModel.Load(path, data)).Message;

        Assert.Contains("absent_model.so: there is no such", Refusal("absent_model.so"));
        Assert.Contains("cannot be loaded", Refusal(Path.Combine(Prerequisite.RepositoryRoot, "LICENSE")));
        Assert.Contains("BridgeStan 1.x", Refusal(CLibrary.StanModel(major: 1)));
        Assert.Contains("BridgeStan 3.x", Refusal(CLibrary.StanModel(major: 3)));
        Assert.Contains("function bs_name", Refusal(CLibrary.Build("bridgestan_mock.c", "-DMAJOR=2 -DMINOR=6 -Dbs_name=other")));
        Assert.Contains("variable name=location", Refusal(Threaded, null));
        Assert.Contains("NUL", Refusal(Threaded, Data + "\0"));
        Assert.Contains("no parameters", Refusal(Threaded, """{"location": 2, "empty": 1}"""));
        Assert.Equal((0, 0), (CLibrary.Read(Threaded, "mock_live_models"), CLibrary.Read(Threaded, "mock_live_messages")));
    }
}
