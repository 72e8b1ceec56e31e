namespace SteinPi.Numerics;

internal static class OrderStatistic
{
    /// <summary>The value at <paramref name="rank"/> in ascending order, by Hoare's selection. It reorders the values.</summary>
    public static double Select(Span<double> values, int rank)
    {
        int low = 0, high = values.Length - 1;
        while (low < high)
        {
            double pivot = values[rank];
            int left = low, right = high;
            while (left <= right)
            {
                while (values[left] < pivot)
                {
                    left++;
                }

                while (values[right] > pivot)
                {
                    right--;
                }

                if (left <= right)
                {
                    (values[left], values[right]) = (values[right], values[left]);
                    (left, right) = (left + 1, right - 1);
                }
            }

            (low, high) = (right < rank ? left : low, rank < left ? right : high);
        }

        return values[rank];
    }
}
