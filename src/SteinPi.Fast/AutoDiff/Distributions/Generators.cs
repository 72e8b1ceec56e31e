using SteinPi.Numerics;

namespace SteinPi.AutoDiff;

/// <summary>Exact draws from the standard distributions that the others are made of.</summary>
internal static class Generators
{
    // Below this many trials or expected events, counting them one by one is quickest.
    private const int Few = 16;

    /// <summary>Uniform on (0, 1), so that its logarithm and that of its complement are finite.</summary>
    public static double NextOpen(this ref RandomStream random)
    {
        double uniform = random.NextUniform();
        return uniform > 0 ? uniform : random.NextOpen();
    }

    public static double NextExponential(this ref RandomStream random) => -Math.Log(random.NextOpen());

    public static double NextNormal(this ref RandomStream random)
    {
        double value = 0;
        random.FillNormal(new(ref value));
        return value;
    }

    /// <summary>The logarithm of a gamma variate, which itself underflows for a small shape. Marsaglia and Tsang's method.</summary>
    public static double NextLogGamma(this ref RandomStream random, double shape)
    {
        if (shape < 1)
        {
            return random.NextLogGamma(shape + 1) - (random.NextExponential() / shape);
        }

        double d = shape - (1.0 / 3), c = 1 / Math.Sqrt(9 * d);
        while (true)
        {
            double z = random.NextNormal(), logCube = 3 * Special.Log1p(c * z);
            if (-random.NextExponential() < (0.5 * z * z) + (d * (logCube - Special.Expm1(logCube))))
            {
                return Math.Log(d) + logCube;
            }
        }
    }

    public static double NextBeta(this ref RandomStream random, double a, double b) =>
        1 / (1 + Math.Exp(random.NextLogGamma(b) - random.NextLogGamma(a)));

    /// <summary>Counts uniform variates below a probability. Their median is a beta variate, and settles half of them at a time.</summary>
    public static int NextBinomial(this ref RandomStream random, int trials, double probability)
    {
        int successes = 0;
        while (trials > Few && probability is > 0 and < 1)
        {
            int rank = (trials / 2) + 1;
            double median = random.NextBeta(rank, trials - rank + 1);
            (successes, trials, probability) = median < probability
                ? (successes + rank, trials - rank, (probability - median) / (1 - median))
                : (successes, rank - 1, probability / median);
        }

        if (probability is 0 or 1)
        {
            return successes + (trials * (int)probability);
        }

        for (; trials > 0; trials--)
        {
            successes += random.NextUniform() < probability ? 1 : 0;
        }

        return successes;
    }

    /// <summary>Counts the events of a unit Poisson process before a time. A gamma variate jumps over many of them at once.</summary>
    public static int NextPoisson(this ref RandomStream random, double time)
    {
        int events = 0;
        while (time > Few)
        {
            int jump = (int)(0.875 * time);
            double arrival = Math.Exp(random.NextLogGamma(jump));
            if (arrival >= time)
            {
                return events + random.NextBinomial(jump - 1, time / arrival);
            }

            (events, time) = (events + jump, time - arrival);
        }

        while ((time -= random.NextExponential()) > 0)
        {
            events++;
        }

        return events;
    }
}
