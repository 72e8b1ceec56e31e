using SteinPi.AutoDiff;
using static SteinPi.AutoDiff.Densities;

namespace SteinPi.Models;

/// <summary>A Rasch model of test answers, with an ability for each student. The data counts the students with each pattern.</summary>
internal sealed class Lsat : Model
{
    private readonly double[][] _answers;

    public Lsat(StanData data)
    {
        int students = data.GetInt("N", lower: 1), questions = data.GetInt("T", lower: 1);
        int[] ends = data.GetInts("culm", data.GetInt("R", lower: 1), lower: 0, upper: students);
        if (!ends.SequenceEqual(ends.Order()) || ends[^1] != students)
        {
            throw data.Error("culm", "must be in increasing order and end at 'N'");
        }

        double[][] patterns = data.GetBinaryRows("response", ends.Length, questions);
        double[][] given = [.. patterns.SelectMany((pattern, i) => Enumerable.Repeat(pattern, ends[i] - (i == 0 ? 0 : ends[i - 1])))];
        _answers = [.. Enumerable.Range(0, questions).Select(k => Array.ConvertAll(given, pattern => pattern[k]))];
    }

    protected override Real LogDensity(Parameters p)
    {
        RealVector alpha = p.Vector("alpha", _answers.Length), theta = p.Vector("theta", _answers[0].Length);
        Real beta = p.Real("beta", lower: 0), total = Normal(alpha, 0, 100) + Normal(theta, 0, 1) + Normal(beta, 0, 100);
        RealVector ability = beta * theta;
        for (int question = 0; question < _answers.Length; question++)
        {
            total += BernoulliLogit(_answers[question], ability - alpha[question]);
        }

        return total;
    }
}
