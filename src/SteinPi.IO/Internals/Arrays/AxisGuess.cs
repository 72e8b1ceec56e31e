namespace SteinPi.IO.Internals;

// Half the mean squared difference between neighbours along an axis, over the variance, is one less their correlation. The first 4 MB of
// the array give that for both leading axes. An axis counts the steps if its correlation is at least 0.15 and four standard errors, and
// its differences are clearly the smaller. Comparing the differences alone would mistake antithetic NUTS chains. Independent draws show
// nothing, and then a first axis over twice as long as the second is taken for steps.

/// <summary>Tells (step, walker, d) from (chain, draw, d). A draw resembles the next in its chain, and not those of other chains.</summary>
internal static class AxisGuess
{
    private const int FewestSteps = 8;
    private const int MostColumns = 16;
    private const int MostPairs = 4096;
    private const double LeastCorrelation = 0.15;
    private const double StandardErrors = 4;
    private const double Closer = 0.8;

    /// <summary>The first axis, and whether that is a mere guess from the shape which the user should hear of.</summary>
    public static (ArrayAxis Axis, bool IsDoubtful) Of(RowSource source, Grid grid)
    {
        if (grid.Outer < FewestSteps)
        {
            return (ArrayAxis.Chain, false);
        }

        // Chains are seldom outnumbered by their steps less than this, even on a GPU.
        return grid.Inner == 1 ? (ArrayAxis.Step, false)
            : ByResemblance(source, grid) is ArrayAxis axis ? (axis, false)
            : (grid.Outer > 2 * grid.Inner ? ArrayAxis.Step : ArrayAxis.Chain, grid.Outer > grid.Inner);
    }

    private static ArrayAxis? ByResemblance(RowSource source, Grid grid)
    {
        long outer = Math.Min(grid.Outer, source.PreviewRows / grid.Inner) - 1, inner = grid.Inner - 1, pairs = outer * inner;
        if (outer < 1)
        {
            return null;
        }

        // Half the mean squared difference of neighbours, over the variance, is one less their correlation.
        double alongOuter = 0, alongInner = 0;
        long stride = (pairs + MostPairs - 1) / MostPairs, count = 0;
        for (int column = 0; column < Math.Min(source.Width, MostColumns); column++)
        {
            double origin = source.Preview(0, column), sum = 0, squares = 0, down = 0, across = 0;
            long n = 0;
            for (long pair = 0; pair < pairs; pair += stride, n++)
            {
                long row = (pair / inner * grid.Inner) + (pair % inner);
                double value = source.Preview(row, column);
                (sum, squares) = (sum + value - origin, squares + Square(value - origin));
                down += Square(source.Preview(row + grid.Inner, column) - value);
                across += Square(source.Preview(row + 1, column) - value);
            }

            double spread = 2 * (squares - (sum * sum / n));
            if (spread > 0 && double.IsFinite(down + across))
            {
                (alongOuter, alongInner, count) = (alongOuter + (n * down / spread), alongInner + (n * across / spread), count + n);
            }
        }

        double near = count * (1 - Math.Max(LeastCorrelation, StandardErrors / Math.Sqrt(Math.Min(pairs, MostPairs))));
        return alongOuter < Math.Min(near, Closer * alongInner) ? ArrayAxis.Step
            : alongInner < Math.Min(near, Closer * alongOuter) ? ArrayAxis.Chain
            : null;
    }

    private static double Square(double x) => x * x;
}
