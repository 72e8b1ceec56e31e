using static SteinPi.AutoDiff.Functions;

namespace SteinPi.AutoDiff;

/// <summary>The maps from unconstrained coordinates x to parameters, as in Stan. Each adds its log Jacobian to a total.</summary>
internal static class Constraints
{
    /// <summary>Admits a sum, such as that of a simplex, whose terms were written with six significant digits.</summary>
    public const double Tolerance = 1e-5;

    public static Reals Bound(Reals x, Real lower, Real upper, ref Real logJacobian)
    {
        bool hasLower = !(lower <= double.NegativeInfinity), hasUpper = !(upper >= double.PositiveInfinity);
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
        return hasUpper ? upper - distance : lower is { IsVariable: false, Primal: 0 } ? distance : lower + distance;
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

    /// <summary>Multiplies by Helmert's orthonormal basis of the vectors that sum to 0. It keeps volumes, so has no Jacobian.</summary>
    public static RealVector Center(RealVector x)
    {
        Tape tape = Tape.Current;
        int first = tape.Allocate(x.Length + 1);
        Real later = 0;
        for (int k = x.Length; k > 0; k--)
        {
            Real share = x[k - 1] * (1 / Math.Sqrt(k * (k + 1.0)));
            tape.Assign(first + k, later - (k * share));
            later += share;
        }

        tape.Assign(first, later);
        return new RealVector(tape.IdOf(first), x.Length + 1, isVariable: true);
    }

    /// <summary>Fills a triangle row by row. Each element takes the share tanh x of the length that its row has left.</summary>
    public static RealVector Correlate(RealVector x, int size, ref Real logJacobian)
    {
        Tape tape = Tape.Current;
        int first = tape.Allocate(size * size), next = 0;
        tape.Span(first, size * size).Clear();
        for (int i = 0; i < size; i++)
        {
            Real logLeft = 0;
            for (int j = 0; j < i; j++)
            {
                Real coordinate = x[next++], logSech = Math.Log(2) - LogSumExp(coordinate, -coordinate);
                tape.Assign(first + (j * size) + i, Tanh(coordinate) * Exp(logLeft));
                logJacobian += logLeft + (2 * logSech);
                logLeft += logSech;
            }

            tape.Assign(first + (i * size) + i, Exp(logLeft));
        }

        return new RealVector(tape.IdOf(first), size * size, isVariable: true);
    }
}
