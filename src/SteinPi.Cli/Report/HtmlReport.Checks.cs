namespace SteinPi.Cli.Report;

// The checks of the model itself.
internal sealed partial class HtmlReport
{
    private const int MostShapes = 1000;

    private void AddParetoShapes(LeaveOneOut? loo)
    {
        if (loo is not null)
        {
            string facts = string.Join(" ", ModelChecks.Facts(loo).Select(fact => $"{fact.Label}: {Escape(fact.Value)}."));
            string shown = loo.Names.Count > MostShapes ? $" The largest {Count(MostShapes)} are shown." : "";
            Begin("Pareto k of each observation", "", $"{facts} Above the line, leaving one out cannot be estimated.{shown}", "<div>");
            AddFigure(null, Plots.Shapes(
                [.. loo.ParetoK.Index().OrderByDescending(each => each.Item).Take(MostShapes)], loo.HighestTrustedK), 1060, 250);
            End();
        }
    }

    private void AddPredictiveChecks(IReadOnlyList<(string Label, PredictiveCheck Check)> checks)
    {
        if (checks.Count > 0)
        {
            Begin("Predictive checks", "", "A probability near 0 or 1 marks a feature that the model misses.",
                "<div class=\"table\"><table>");
            Add("<tr><th></th><th>Observed</th><th>Simulated 5%</th><th>50%</th><th>95%</th><th>P(larger)</th></tr>");
            foreach ((string label, PredictiveCheck check) in checks.Take(MostTableRows))
            {
                double[] cells = [check.Observed, .. check.Simulated.Quantiles.Select(quantile => quantile.Value), check.Probability.Value];
                Add($"<tr><td>{Escape(label, LongestName)}</td>"
                    + $"{string.Concat(cells.Select(cell => $"<td>{Number(cell, "G4")}</td>"))}</tr>");
            }

            Add("</table>");
            End();
        }
    }
}
