namespace SteinPi.Paper;

/// <summary>For curves that are densities at evenly spaced points.</summary>
internal static class DensityExtensions
{
    public static double StandardDeviation(this Curve density)
    {
        double mass = density.Points.Sum(point => point.Y.Mean), mean = density.Points.Sum(point => point.X * point.Y.Mean) / mass;
        return Math.Sqrt(density.Points.Sum(point => Math.Pow(point.X - mean, 2) * point.Y.Mean) / mass);
    }

    public static bool AreEverWider(this IEnumerable<Curve> densities)
    {
        double[] deviations = [.. densities.Select(StandardDeviation)];
        return deviations.Zip(deviations.Skip(1)).All(pair => pair.First < pair.Second);
    }

    /// <summary>The standard deviations, in words.</summary>
    public static string Spreads(this Panel panel) =>
        $"Standard deviations, {panel.Title}: {string.Join("; ", panel.Curves.Select(Spread))}.";

    private static string Spread(Curve density) => $"{density.StandardDeviation():F3} for {density.Label}";
}
