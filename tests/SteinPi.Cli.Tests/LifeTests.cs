using System.Text.Json;

namespace SteinPi.Tests;

/// <summary>A posterior that is kept: quick fits, saving, updating and leave-one-out.</summary>
public class LifeTests : ToolFixture
{
    [Fact]
    public void A_saved_posterior_is_summarised_and_updated()
    {
        string saved = Scratch("fit.npz");
        JsonElement first = Json("sample", "garch11", "--quick", "--save", saved), again = Json("summary", saved, "--only", "beta1", "mu");
        Assert.True(first.GetProperty("reliable").GetBoolean() && first.GetProperty("in_lanes").GetBoolean());
        Assert.Equal([Numbers(first, "mean")[3], Numbers(first, "mean")[0]], Numbers(again, "mean"));
        Assert.Equal([0.3], Numbers(Json("summary", saved, "--quantiles", "0.3"), "probabilities"));

        JsonElement updated = Json("update", saved, "--model", "garch11", "--save", saved);
        Assert.Equal("reweighed", updated.GetProperty("source").GetString());
        Close.Vectors(Numbers(first, "mean"), Numbers(updated, "mean"), 0.002);
        Assert.Contains("saved posterior", Run("thin", saved, "-m", "5").Errors);
        Assert.Equal(2, Run("update", saved, "--model", "garch11", "--report", saved).Exit);
        File.WriteAllBytes(saved, File.ReadAllBytes(saved)[..5000]);
        Assert.Matches("fit.npz: This is not a whole saved posterior", Run("summary", saved).Errors);
    }

    [Fact]
    public void Stan_s_own_draws_are_updated_and_the_evidence_is_the_same_after_any_sampler()
    {
        string[] model = ["garch11", "--data", GarchData];
        JsonElement updated = Json(["update", .. StanFiles("output"), "--model", .. model]);
        JsonElement quick = Json(["sample", .. model, "--quick", "--evidence"]);
        JsonElement tempered = Json(["sample", .. model, "--sampler", "tempered", "--evidence"]);
        Close.Vectors(Numbers(quick, "mean"), Numbers(updated, "mean"), 0.04);
        Close.Absolute(Number(quick, "log_evidence"), Number(tempered, "log_evidence"), 0.015);
        Assert.InRange(Number(quick, "log_evidence_se"), 1e-4, 0.005);
        Assert.Equal("caution", Texts(quick, "warning_severities")[Array.IndexOf(Texts(quick, "warning_codes"), "not_normalized")]);
    }

    [Fact]
    public void Leave_one_out_reads_log_likelihoods_compares_and_reports()
    {
        double[] table = [.. Enumerable.Range(0, 900).Select(i => -1 - (Math.Pow(Math.Sin(i * i), 2) / 5))];
        string own = Table("own.csv", "a,log_lik.1,log_lik.2", table), report = Scratch("loo.html");
        string other = Table("other.csv", "a,log_lik.1,log_lik.2", Array.ConvertAll(table, x => x - 1));
        JsonElement json = Json("loo", own, "--against", other, "--report", report);
        var expected = new LeaveOneOut([.. table.Where((_, i) => i % 3 > 0)], ["1", "2"]);
        Close.Vectors([expected.Elpd.Value, 2, .. expected.ParetoK],
            [Number(json, "elpd_loo"), Number(json, "elpd_diff"), .. Numbers(json, "pareto_k")], 1e-8);
        Assert.Contains("Pareto k of each observation", File.ReadAllText(report));
        Assert.Contains("No value is named 'll'", Run("loo", own, "--variable", "ll").Errors);
    }

    [Fact]
    public void The_report_checks_replicated_data()
    {
        string draws = Table("rep.csv", "mu,alpha0,alpha1,beta1,y_rep.1,y_rep.2",
            [.. Enumerable.Range(0, 300).SelectMany(i => new[] { 0.1 * Math.Sin(i), 1, 0.2, 0.3, Math.Sin(2 * i), Math.Cos(3 * i) })]);
        string data = Write("data.json", """{"y": [5, 7]}""");
        var job = new Cli.Job(
            new Cli.Commands.SummaryCommand().Parse([draws, "--data", data]), new(TextWriter.Null, TextWriter.Null, false));
        IO.NumericTable table = IO.NumericTable.Read(draws);
        var checks = Cli.Report.ModelChecks.Of(job, table.Names, table.Values, default);
        Assert.Equal(("mean of y_rep", 6, 0),
            (checks.Predictive[0].Label, checks.Predictive[0].Check.Observed, checks.Predictive[0].Check.Probability.Value));
        Assert.Contains("largest of y_rep", Cli.Report.HtmlReport.Render(new() { Title = "", Names = [], Raw = default, Checks = checks }));
    }
}
