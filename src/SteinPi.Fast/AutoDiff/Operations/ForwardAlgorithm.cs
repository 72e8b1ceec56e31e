using static SteinPi.AutoDiff.Functions;

namespace SteinPi.AutoDiff;

/// <summary>The likelihood of a hidden Markov model.</summary>
internal static class ForwardAlgorithm
{
    public static Real Apply(ReadOnlySpan<RealVector> logEmissions, ReadOnlySpan<RealVector> transitions, RealVector initial)
    {
        int states = initial.Length;
        Span<Real> prior = stackalloc Real[states], filtered = stackalloc Real[states];
        for (int k = 0; k < states; k++)
        {
            prior[k] = initial[k];
        }

        Real logLikelihood = 0;
        for (int t = 0; t < logEmissions[0].Length; t++)
        {
            double shift = double.NegativeInfinity;
            for (int k = 0; k < states; k++)
            {
                shift = Math.Max(shift, logEmissions[k][t].Value);
            }

            Real total = 0;
            for (int k = 0; k < states; k++)
            {
                total += filtered[k] = prior[k] * Exp(logEmissions[k][t] - shift);
            }

            logLikelihood += Log(total) + shift;
            for (int k = 0; k < states; k++)
            {
                Real sum = 0;
                for (int j = 0; j < states; j++)
                {
                    sum += filtered[j] * transitions[j][k];
                }

                prior[k] = sum / total;
            }
        }

        return logLikelihood;
    }
}
