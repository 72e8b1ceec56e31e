using System.Text.Json.Nodes;
using SteinPi.AutoDiff;
using SteinPi.Models;

namespace SteinPi.Tests;

/// <summary>The 40 posteriors against values computed by Stan.</summary>
public class PosteriorDbTests
{
    private static readonly Lazy<(JsonNode Reference, StanData Data)[]> s_posteriors = new(Load);

    public static TheoryData<string> Models => [.. BuiltInModels.Names.Except(HierarchicalTests.Names)];

    [Fact]
    public void The_catalogue_covers_all_40() =>
        Assert.Equal(40, s_posteriors.Value.Count(posterior => BuiltInModels.Names.Contains((string)posterior.Reference["model"])));

    [Theory]
    [MemberData(nameof(Models))]
    public void Matches_Stan(string name)
    {
        foreach ((JsonNode reference, StanData data) in Posteriors(name))
        {
            Model model = BuiltInModels.Create(name, data);
            Assert.Equal(reference["constrained_names"].AsArray().GetValues<string>(), model.Names);
            Assert.Equal(reference["unconstrained_names"].AsArray().GetValues<string>(), model.UnconstrainedNames);
            JsonNode accurate = reference["accurate_ode"];
            foreach (JsonNode point in (accurate ?? reference)["points"].AsArray())
            {
                double tolerance = accurate is null ? 1e-8 : 1e-5;
                double[] x = Numbers(point["x"]), result = new double[model.Dimension];
                Close.Relative((double)point["log_density"], model.LogDensity(x, result), tolerance, "log density");
                CloseElements(Numbers(point["gradient"]), result, tolerance, "gradient");
                Assert.True(model.TryHessianVectorProduct(x, Numbers(point["v"]), result));
                CloseElements(Numbers(point["hessian_times_v"]), result, tolerance, "Hessian-vector product");
            }

            foreach (JsonNode point in reference["points"].AsArray())
            {
                double[] values = new double[model.Names.Count], x = new double[model.Dimension];
                model.Constrain(Numbers(point["x"]), values);
                CloseElements(Numbers(point["constrained"]), values, 1e-12, "constrained");
                model.Unconstrain(values, x);
                CloseElements(Numbers(point["x"]), x, 1e-10, "unconstrained");
            }
        }
    }

    [Theory]
    [MemberData(nameof(Models))]
    public void Allocates_nothing_and_gives_the_same_bits_when_built_again(string name)
    {
        (JsonNode reference, StanData data) = Posteriors(name)[0];
        Model first = BuiltInModels.Create(name, data), second = BuiltInModels.Create(name, data);
        double[] x = Numbers(reference["centre"]), values = new double[second.Names.Count];
        double[] expected = new double[2 * x.Length], actual = new double[2 * x.Length];
        Evaluate(first, expected);

        long before = GC.GetAllocatedBytesForCurrentThread();
        Evaluate(second, actual);
        Assert.Equal(0, GC.GetAllocatedBytesForCurrentThread() - before);
        Assert.Equal(expected, actual);

        void Evaluate(Model model, Span<double> results)
        {
            model.LogDensity(x, results[..x.Length]);
            model.TryHessianVectorProduct(x, results[..x.Length], results[x.Length..]);
            model.Constrain(x, values);
        }
    }

    [Theory]
    [MemberData(nameof(Models))]
    public void Is_finite_at_the_origin_and_never_throws_far_away(string name)
    {
        Model model = BuiltInModels.Create(name, Posteriors(name)[0].Data);
        double[] x = new double[model.Dimension], score = new double[model.Dimension];
        Assert.True(double.IsFinite(model.LogDensity(x, score)) && score.All(double.IsFinite));

        var random = new Random(3);
        foreach (double scale in (double[])[2, 2, 2, 30, 1e3, 1e300, double.NaN])
        {
            x = [.. x.Select(_ => scale * ((2 * random.NextDouble()) - 1))];
            double logDensity = model.LogDensity(x, score);
            Assert.False(double.IsPositiveInfinity(logDensity));
            Assert.False(double.IsNaN(scale) && double.IsFinite(logDensity));
            model.TryHessianVectorProduct(x, score, new double[x.Length]);
        }
    }

    private static void CloseElements(double[] expected, double[] actual, double tolerance, string what)
    {
        Assert.Equal(expected.Length, actual.Length);
        for (int i = 0; i < expected.Length; i++)
        {
            Close.Absolute(expected[i], actual[i], tolerance * Math.Max(1, Math.Abs(expected[i])), $"{what} {i}");
        }
    }

    private static double[] Numbers(JsonNode array) => [.. array.AsArray().GetValues<double>()];

    private static (JsonNode Reference, StanData Data)[] Posteriors(string model)
    {
        (JsonNode, StanData)[] found = [.. s_posteriors.Value.Where(posterior => (string)posterior.Reference["model"] == model)];
        Assert.NotEmpty(found);
        return found;
    }

    private static (JsonNode, StanData)[] Load() =>
    [
        .. from path in Directory.GetFiles(Prerequisite.Shared("posteriordb/reference"), "*.json").Order()
           let reference = JsonNode.Parse(File.ReadAllText(path))
           select (reference, StanData.Load(Prerequisite.Shared($"posteriordb/posterior_database/data/data/{reference["data"]}.json.zip"))),
    ];
}
