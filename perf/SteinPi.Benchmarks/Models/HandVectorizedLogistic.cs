using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using SteinPi.Numerics;
using V = SteinPi.Numerics.Simd256<double>;

namespace SteinPi.Benchmarks;

/// <summary>A logistic regression with standard normal priors, differentiated by hand and fused into one pass over the data.</summary>
internal sealed class HandVectorizedLogistic : Target
{
    // Four vectors of rows at a time hide the latency of the products.
    private const int Group = 4;

    private readonly Vector256<double>[] _x, _signs;

    /// <summary>Packs the data by groups of rows. The rows that pad the last group have sign 0.</summary>
    public HandVectorizedLogistic(double[,] x, int[] y)
    {
        int width = Vector256<double>.Count, groups = (y.Length + (Group * width) - 1) / (Group * width);
        Dimension = x.GetLength(1);
        _x = new Vector256<double>[groups * Group * Dimension];
        _signs = new Vector256<double>[groups * Group];
        for (int i = 0; i < y.Length; i++)
        {
            (int vector, int lane) = Math.DivRem(i, width);
            _signs[vector] = _signs[vector].WithElement(lane, (2.0 * y[i]) - 1);
            for (int j = 0; j < Dimension; j++)
            {
                ref Vector256<double> entries = ref _x[((((vector / Group) * Dimension) + j) * Group) + (vector % Group)];
                entries = entries.WithElement(lane, x[i, j]);
            }
        }
    }

    public override int Dimension { get; }

    public override unsafe double LogDensity(ReadOnlySpan<double> point, Span<double> score)
    {
        Span<Vector256<double>> sums = stackalloc Vector256<double>[Dimension];
        Vector256<double> total = default;
        fixed (Vector256<double>* first = _x)
        {
            Vector256<double>* x = first;
            for (int i = 0; i < _signs.Length; i += Group, x += Group * point.Length)
            {
                Vector256<double> a = default, b = default, c = default, d = default;
                for (int j = 0; j < point.Length; j++)
                {
                    Vector256<double>* column = x + (Group * j);
                    var beta = Vector256.Create<double>(point[j]);
                    (a, b, c, d) = (Fma(column[0], beta, a), Fma(column[1], beta, b), Fma(column[2], beta, c), Fma(column[3], beta, d));
                }

                (a, b) = (Residual(a, _signs[i], ref total), Residual(b, _signs[i + 1], ref total));
                (c, d) = (Residual(c, _signs[i + 2], ref total), Residual(d, _signs[i + 3], ref total));
                for (int j = 0; j < sums.Length; j++)
                {
                    Vector256<double>* column = x + (Group * j);
                    sums[j] = Fma(column[0], a, Fma(column[1], b, Fma(column[2], c, Fma(column[3], d, sums[j]))));
                }
            }
        }

        double logDensity = Vector256.Sum(total);
        for (int j = 0; j < point.Length; j++)
        {
            score[j] = Vector256.Sum(sums[j]) - point[j];
            logDensity -= 0.5 * ((point[j] * point[j]) + Math.Log(2 * Math.PI));
        }

        return logDensity;
    }

    private static Vector256<double> Fma(Vector256<double> a, Vector256<double> b, Vector256<double> c) =>
        Vector256.MultiplyAddEstimate(a, b, c);

    /// <summary>Adds the rows' log likelihoods to a total, and returns y − p.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector256<double> Residual(Vector256<double> logOdds, Vector256<double> sign, ref Vector256<double> total)
    {
        // The library's own exp and log, which are faster than Vector's.
        V margin = new(sign * logOdds), tail = SimdMath.Exp(-V.Abs(margin)), sum = 1 + tail;
        total += Vector256.Abs(sign) * Unsafe.BitCast<V, Vector256<double>>(V.IfLess(margin, 0, margin, 0) - SimdMath.Log(sum));
        return sign * Unsafe.BitCast<V, Vector256<double>>(V.IfLess(margin, 0, 1, tail) / sum);
    }
}
