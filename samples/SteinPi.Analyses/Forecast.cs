using SteinPi.AutoDiff;

namespace SteinPi.Analyses;

/// <summary>A forecast through its life: fit, check, save, predict, update.</summary>
internal static class Forecast
{
    public static Posterior Run(TextWriter output)
    {
        int[] sales = Sales.Simulate(weeks: 105, seed: 1).Sales, twoYears = sales[..104];
        var model = new Sales(twoYears, ahead: 4);
        Posterior posterior = Stein.Sample(model, SampleOptions.Quick);
        output.WriteLine(posterior);

        static double Sell(double mean, DrawValues draw, Variates random) => random.NegativeBinomial(mean, draw["dispersion"]);
        PredictiveCheck peak =
            posterior.Predict(model, "mean", Sell).Check([.. twoYears.Select(week => (double)week)], y => y.ToArray().Max());
        output.WriteLine($"A better best week than {peak.Observed} has probability {peak.Probability}");
        output.WriteLine(posterior.Loo(model));

        using var file = new MemoryStream();
        posterior.Save(file);
        output.WriteLine($"Saved in {file.Length / 1000} KB");
        file.Position = 0;
        Posterior loaded = Posterior.Load(file);
        output.WriteLine(loaded.Predict(model, "future", Sell));

        Posterior updated = Stein.Update(loaded, new Sales(sales, ahead: 4));
        output.WriteLine($"{updated.Report.Source} with {updated.Report.Gradients} gradients");
        return updated;
    }
}
