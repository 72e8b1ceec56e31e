using SteinPi.Kernels;
using SteinPi.Numerics;

namespace SteinPi.Weighting;

/// <summary>The KSD and gap of weights that were not found by minimising it.</summary>
internal static class Audit
{
    /// <summary>Calibrated weights on more distinct draws than this go unmeasured, so that they take linear time.</summary>
    public const int MostForCalibrated = 10_000;

    private const int NumbersInPiece = 1 << 20;

    /// <summary>Whether a pass over all pairs costs no more than that many draws do in 100 dimensions.</summary>
    public static bool IsBrief(int count, int dimension) => count * Math.Sqrt(Math.Max(dimension / 100.0, 1)) <= MostForCalibrated;

    /// <param name="context">A stop leaves both figures NaN.</param>
    /// <param name="frame">The kernel.</param>
    /// <param name="draws">Finite points and scores.</param>
    /// <param name="rows">Their distinct states.</param>
    /// <param name="weights">One for each state.</param>
    /// <param name="most">The most states in a pass over all pairs. If only those with weight fit, the gap is an upper bound.</param>
    public static Certificate Measure(
        Context context, in Frame frame, DrawsView draws, in DistinctRows rows, ReadOnlySpan<double> weights, int most)
    {
        using Arena.Scope scope = context.Arena.Open();
        bool isWhole = rows.Count <= most;
        int count = isWhole ? rows.Count : rows.Count - weights.Count(0);
        if (count > most || context.ShouldStop)
        {
            return new(double.NaN, double.NaN);
        }

        double largest = isWhole ? 0 : LargestDiagonal(context, frame, draws, rows.FirstRows);
        Block<int> chosen = context.Arena.Take<int>(count);
        var iterate = new Iterate(context.Arena, count);
        for (int state = 0, kept = 0; state < rows.Count; state++)
        {
            if (isWhole || weights[state] > 0)
            {
                (chosen[kept], iterate.Values[kept]) = (rows.FirstRows[state], weights[state]);
                kept++;
            }
        }

        PointSet points = Packer.Pack(context, frame, draws, chosen);
        if (!SymmetricProduct.TryMultiply(context, points, iterate, stoppable: true))
        {
            return new(double.NaN, double.NaN);
        }

        // By Cauchy and Schwarz, no (K·w)ᵢ is below −√Kᵢᵢ·KSD.
        Certificate certificate = Certificate.Of(iterate, points.Diagonal);
        return isWhole ? certificate : certificate with { Gap = 1 + Math.Sqrt(largest) / certificate.Ksd };
    }

    private static double LargestDiagonal(Context context, in Frame frame, DrawsView draws, ReadOnlySpan<int> rows)
    {
        double largest = 0;
        for (int first = 0, length = 1 + NumbersInPiece / draws.Dimension; first < rows.Length; first += length)
        {
            using Arena.Scope scope = context.Arena.Open();
            PointSet piece = Packer.Pack(context, frame, draws, rows.Slice(first, Math.Min(length, rows.Length - first)));
            foreach (double diagonal in piece.Diagonal.Span)
            {
                largest = Math.Max(largest, diagonal);
            }
        }

        return largest;
    }
}
