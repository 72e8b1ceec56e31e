using System.Diagnostics;
using System.Runtime.CompilerServices;
using SteinPi;
using SteinPi.AutoDiff;
using static SteinPi.AutoDiff.Densities;

// Two Poisson rates under Gamma(2, 1) priors. Their posteriors are gamma distributions too, so the program can check itself.
int[] weekdays = [4, 7, 5, 3, 6, 8, 4, 5, 6, 4], weekends = [1, 3, 2, 2];
Model model = Model.Create(p =>
{
    Real weekday = p.Real("weekday", lower: 0), weekend = p.Real("weekend", lower: 0);
    return Gamma(weekday, 2, 1) + Gamma(weekend, 2, 1) + Poisson(weekdays, weekday) + Poisson(weekends, weekend);
});
double[] exact = [(2.0 + weekdays.Sum()) / (1 + weekdays.Length), (2.0 + weekends.Sum()) / (1 + weekends.Length)];

Console.WriteLine($"code: {(RuntimeFeature.IsDynamicCodeCompiled ? "jit" : "native")}");
Console.WriteLine($"simd: {Stein.InstructionSet}");
Console.WriteLine($"blas: {Stein.DescribeBlas().Name}");

var clock = Stopwatch.StartNew();
Posterior posterior = Stein.Sample(model, new() { Draws = 250, Seed = 1 });
double[] mean = posterior.Mean();
Console.WriteLine($"sampled and weighed in {clock.Elapsed.TotalMilliseconds:F1} ms");
for (int k = 0; k < mean.Length; k++)
{
    Console.WriteLine($"  {posterior.Names[k]}: mean {mean[k]:F4}, exactly {exact[k]:F4}");
}

clock.Restart();
double raw = Stein.Discrepancy(posterior.Chains), thinned = Stein.Thin(posterior.Chains, 100).Ksd;
Console.WriteLine($"measured and thinned in {clock.Elapsed.TotalMilliseconds:F1} ms");
Console.WriteLine($"  KSD {raw:F4} for all {posterior.Chains.Count} draws, {thinned:F4} for 100 picks");

bool isRight = mean.Zip(exact).All(pair => Math.Abs(pair.First - pair.Second) < 0.02) && thinned < raw;
Console.WriteLine(isRight ? "The results are right." : "The results are WRONG.");
return isRight ? 0 : 1;
