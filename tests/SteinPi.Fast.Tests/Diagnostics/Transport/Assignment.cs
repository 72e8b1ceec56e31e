namespace SteinPi.Tests;

/// <summary>An oracle for transport between equally many, equally weighted points, by shortest augmenting paths.</summary>
internal static class Assignment
{
    public static double MeanDistance(double[][] first, double[][] second)
    {
        int n = first.Length;
        double[][] cost = [.. first.Select(x => second.Select(y => MathNet.Numerics.Distance.Euclidean(x, y)).ToArray())];
        int[] rowOf = [.. Enumerable.Repeat(-1, n)];
        for (int row = 0; row < n; row++)
        {
            (double[] length, int[] previous) = ShortestPaths(cost, rowOf, row);
            int column = Enumerable.Range(0, n).Where(j => rowOf[j] < 0).MinBy(j => length[j]);
            for (; previous[column] >= 0; column = previous[column])
            {
                rowOf[column] = rowOf[previous[column]];
            }

            rowOf[column] = row;
        }

        return rowOf.Select((row, column) => cost[row][column]).Average();
    }

    /// <summary>Bellman–Ford from a free row to every column, where a taken column's row may move on to another.</summary>
    private static (double[] Length, int[] Previous) ShortestPaths(double[][] cost, int[] rowOf, int row)
    {
        double[] length = [.. cost[row]];
        int[] previous = [.. length.Select(_ => -1)];
        for (bool changed = true; changed;)
        {
            changed = false;
            foreach (int from in Enumerable.Range(0, length.Length).Where(j => rowOf[j] >= 0))
            {
                for (int to = 0; to < length.Length; to++)
                {
                    double through = length[from] - cost[rowOf[from]][from] + cost[rowOf[from]][to];
                    if (through < length[to] - 1e-13)
                    {
                        (length[to], previous[to], changed) = (through, from, true);
                    }
                }
            }
        }

        return (length, previous);
    }
}
