using SteinPi.AutoDiff;
using static SteinPi.AutoDiff.Densities;
using static SteinPi.AutoDiff.Functions;

namespace SteinPi.Tests;

public class CategoricalTests
{
    private static readonly int[] s_labels = [0, 3, 1, 2, 2, 0, 3];
    private static readonly double[] s_cutpoints = [-1, 0.5, 2];

    [Fact]
    public void Shared_probabilities_are_looked_up()
    {
        double[] probabilities = [0.1, 0.2, 0.3, 0.4];
        double expected = s_labels.Sum(label => Math.Log(probabilities[label]));
        Close.Relative(expected, Derivatives.Value(() => Categorical(s_labels, probabilities)), 1e-14);
        Close.Relative(expected, Derivatives.Value(() => CategoricalLogit(s_labels, 800 + Log(probabilities))), 1e-12);
        Assert.Equal(0, Derivatives.Value(() => Categorical(1, [0, 1])));
        Assert.Equal(double.NaN, Derivatives.Value(() => Categorical(1, [-0.5, 0.7, 0.8])));
        Derivatives.Check(Model.Create(p => Categorical(s_labels, p.Simplex("p", 4))), Derivatives.Uniform(3, 1));
    }

    [Theory]
    [InlineData(1)]
    [InlineData(1000)]
    public void A_matrix_of_logits_gives_each_outcome_its_row(double scale)
    {
        RealMatrix Logits(Parameters p) => new(scale * p.Vector("logits", 28), 7, 4);
        Derivatives.Same(
            p => Logits(p) is var m ? Square(Sum([.. s_labels.Select((y, i) => m[i, y] - LogSumExp(m.Row(i)))])) : 0,
            p => Square(CategoricalLogit(s_labels, Logits(p))),
            tolerance: 1e-9);
    }

    [Fact]
    public void Ordered_logistic_is_a_difference_of_distribution_functions()
    {
        Derivatives.Same(
            p => Written(p.Vector("x", 7), p.Ordered("c", 3)), p => OrderedLogistic(s_labels, p.Vector("x", 7), p.Ordered("c", 3)));
        Derivatives.Check(Model.Create(p => OrderedLogistic(s_labels, p.Real("x"), p.Ordered("c", 3))), Derivatives.Uniform(4, 2));

        static Real Written(RealVector location, RealVector cutpoints) => s_labels
            .Select((y, i) => Log((y == 3 ? 1 : InvLogit(cutpoints[y] - location[i]))
                - (y == 0 ? 0 : InvLogit(cutpoints[y - 1] - location[i]))))
            .Aggregate((a, b) => a + b);
    }

    [Fact]
    public void Ordered_logistic_keeps_its_tails()
    {
        double gap = Math.Log(1 - Math.Exp(-1.5));
        Model model = Model.Create(p => OrderedLogistic(1, p.Real("x"), s_cutpoints));
        Close.Vectors([0.5 - 900 + gap, -1], Derivatives.Evaluate(model, [900]), 1e-15);
        Close.Vectors([1 - 900 + gap, 1], Derivatives.Evaluate(model, [-900]), 1e-15);
        Assert.Equal(double.NaN, Derivatives.Value(() => OrderedLogistic(0, 0, [1, 0])));
    }

    [Theory]
    [InlineData(-1)]
    [InlineData(4)]
    [InlineData(0.5)]
    [InlineData(1e300)]
    [InlineData(double.NaN)]
    public void A_label_that_is_no_category_is_impossible(double label)
    {
        double[] y = [0, label];
        Assert.Equal(double.NegativeInfinity, Derivatives.Value(() => Categorical(y, [0.25, 0.25, 0.25, 0.25])));
        Assert.Equal(double.NegativeInfinity, Derivatives.Value(() => CategoricalLogit(y, new RealMatrix(new double[8], 2, 4))));
        Assert.Equal(double.NegativeInfinity, Derivatives.Value(() => OrderedLogistic(y, 0, s_cutpoints)));
    }
}
