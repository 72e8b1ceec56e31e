using CsCheck;

namespace SteinPi.Tests;

/// <summary>Property tests that see the same cases on every run. CsCheck's own seed fixes only the first.</summary>
internal static class Property
{
    public static void Holds<T>(this Gen<T> generator, int cases, Action<T> check)
    {
        for (int index = 0; index < cases; index++)
        {
            var random = new PCG(1, 0x9E3779B97F4A7C15 * (ulong)(index + 1));
            generator.Sample(check, seed: random.ToString(), iter: 1, threads: 1);
        }
    }
}
