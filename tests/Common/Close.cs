namespace SteinPi.Tests;

/// <summary>Assertions on floating-point results. A NaN always fails.</summary>
internal static class Close
{
    public static void Relative(double expected, double actual, double tolerance, string what = "value") =>
        Absolute(expected, actual, tolerance * Math.Abs(expected), what);

    public static void Absolute(double expected, double actual, double tolerance, string what = "value")
    {
        if (!(Math.Abs(expected - actual) <= tolerance))
        {
            Assert.Fail($"{what}: expected {expected:R} ± {tolerance:G3}, got {actual:R}");
        }
    }

    /// <summary>Each element, relative to the largest expected magnitude.</summary>
    public static void Vectors(ReadOnlySpan<double> expected, ReadOnlySpan<double> actual, double tolerance, string what = "element")
    {
        Assert.Equal(expected.Length, actual.Length);
        double scale = expected.ToArray().Select(Math.Abs).DefaultIfEmpty().Max();
        for (int i = 0; i < expected.Length; i++)
        {
            Absolute(expected[i], actual[i], tolerance * scale, $"{what} {i}");
        }
    }
}
