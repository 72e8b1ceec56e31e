using static SteinPi.AutoDiff.Functions;

namespace SteinPi.AutoDiff;

/// <summary>The maps from unconstrained coordinates x to parameters, as in Stan 2.32. Each adds its log Jacobian to a total.</summary>
internal static class Constraints
{
    /// <summary>Admits a simplex that was written with six significant digits.</summary>
    public const double SimplexTolerance = 1e-5;

    public static Reals Bound(Reals x, Real lower, Real upper, ref Real logJacobian)
    {
        bool hasLower = lower.Value != double.NegativeInfinity, hasUpper = upper.Value != double.PositiveInfinity;
        if (hasLower && hasUpper)
        {
            Real width = upper - lower;
            Reals logSlope = x - (2 * Elementwise<LogAddExp>.Apply(x, 0));
            logJacobian += logSlope.Sum() + ((x.IsVector ? x.Length : 1) * Log(width));
            return lower + (width * Elementwise<Logistic>.Apply(x));
        }

        if (!hasLower && !hasUpper)
        {
            return x;
        }

        logJacobian += x.Sum();
        Reals distance = Elementwise<Exponential>.Apply(x);
        return hasUpper ? upper - distance : lower is { IsVariable: false, Value: 0 } ? distance : lower + distance;
    }

    public static RealVector Order(RealVector x, bool positive, ref Real logJacobian)
    {
        if (x.Length == 0)
        {
            return x;
        }

        logJacobian += Sum(positive ? x : x[1..]);
        return Recurrence(positive ? Exp(x[0]) : x[0], 1, Exp(x[1..]));
    }

    /// <summary>Stick breaking, in logarithms so that small pieces keep their accuracy.</summary>
    public static RealVector BreakStick(RealVector x, ref Real logJacobian)
    {
        Tape tape = Tape.Current;
        int first = tape.Allocate(x.Length + 1);
        Real logRest = 0;
        for (int k = 0; k < x.Length; k++)
        {
            Real logOdds = x[k] - Math.Log(x.Length - k);
            Real logKept = -Log1pExp(logOdds);
            logRest += logKept;
            Real logPiece = logRest + logOdds;
            logJacobian += logPiece + logKept;
            tape.Assign(first + k, Exp(logPiece));
        }

        tape.Assign(first + x.Length, Exp(logRest));
        return new RealVector(tape.IdOf(first), x.Length + 1, isVariable: true);
    }
}
