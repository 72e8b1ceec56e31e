using System.Globalization;
using System.Net;
using System.Text;
using OxyPlot;
using SteinPi.IO;

namespace SteinPi.Cli.Report;

/// <summary>One self-contained page with no scripts. Every part has a cap, so its size does not grow with the draws.</summary>
internal sealed partial class HtmlReport
{
    private const int MostMarginals = 24;
    private const int MostPairs = 5;
    private const int MostTraces = 12;
    private const int MostTableRows = 500;
    private const int MostWarnings = 50;
    private const int RawPointsPerPair = 600;
    private const int ProcessedPointsPerPair = 300;
    private const int LongestName = 80;
    private const int LongestText = 1000;

    private readonly StringBuilder _html = new();
    private readonly ReportInput _input;
    private readonly Sample _raw;
    private readonly Sample _processed;
    private readonly Interval[] _ranges;
    private int _plots;

    private HtmlReport(ReportInput input)
    {
        _input = input;
        _raw = new Sample(input.Raw, Math.Max(Dimension, 1));
        _processed = new Sample(input.Processed, Math.Max(Dimension, 1), input.Weights);

        // A few far draws of burn-in must not squeeze the rest into one bin.
        _ranges = [.. Enumerable.Range(0, Math.Min(Dimension, MostMarginals))
            .Select(column => Interval.Around(_raw.Bulk(column, tail: 0.005), _processed.Bulk(column, tail: 0.001)))];
    }

    private int Dimension => _input.Names.Count;

    private string Key => _processed.Count == 0 ? "" : Swatch("raw", "Raw") + Swatch("processed", _input.ProcessedLabel);

    /// <summary>Replaces the file atomically.</summary>
    public static void Write(string path, ReportInput input)
    {
        byte[] page = Encoding.UTF8.GetBytes(Render(input));
        OutputFile.Write(path, stream => stream.Write(page));
    }

    public static string Render(ReportInput input) => new HtmlReport(input).Build();

    private static string Escape(string text, int longest = LongestText) =>
        WebUtility.HtmlEncode(string.Concat(text.Take(longest).Select(letter => char.IsControl(letter) ? ' ' : letter)))
        + (text.Length > longest ? "…" : "");

    private static string Swatch(string kind, string label) => $"<span class=\"key\"><i class=\"{kind}\"></i>{Escape(label)}</span>";

    private static string Cells((double Mean, double Deviation) moments) =>
        $"<td>{Number(moments.Mean)}</td><td>{Number(moments.Deviation)}</td>";

    private static string Number(double value, string format = "G5") =>
        double.IsFinite(value) ? value.ToString(format, CultureInfo.InvariantCulture) : "–";

    private string Build()
    {
        Add($"""
            <!DOCTYPE html>
            <html lang="en"><head><meta charset="utf-8"><meta name="viewport" content="width=device-width, initial-scale=1">
            <meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">
            <title>{Escape(_input.Title)}</title><style>{ReportStyle.Css}</style></head>
            <body><main><h1>{Escape(_input.Title)}</h1>
            """);
        AddFacts();
        AddWarnings();
        AddEstimates("Estimates", _input.Estimates);
        AddEstimates("Plain estimates, which do not use the scores", _input.Estimates?.Plain);
        AddParetoShapes(_input.Checks?.Loo);
        AddPredictiveChecks(_input.Checks?.Predictive ?? []);
        if (Dimension > 0)
        {
            AddMarginals();
            AddCurve();
            AddPairs();
            AddTraces();
        }

        if (Dimension > 0 && _input.Estimates is null)
        {
            AddTable();
        }

        Add("</main></body></html>");
        return _html.ToString();
    }

    private void AddFacts()
    {
        Add("<dl>");
        foreach ((string label, string value) in _input.Facts)
        {
            Add($"<div><dt>{Escape(label)}</dt><dd>{Escape(value)}</dd></div>");
        }

        Add("</dl>");
    }

    private void AddWarnings()
    {
        if (_input.Warnings.Count > 0)
        {
            string items = string.Concat(_input.Warnings.Take(MostWarnings).Select(warning => $"<li>{Escape(warning)}</li>"));
            string rest = _input.Warnings.Count > MostWarnings ? $"<li>And {_input.Warnings.Count - MostWarnings} more.</li>" : "";
            Add($"<section class=\"warnings\"><h2>Warnings</h2><ul>{items}{rest}</ul></section>");
        }
    }

    private void AddEstimates(string heading, Summary? summary)
    {
        if (summary is null)
        {
            return;
        }

        string note = summary.Plain is null
            ? "The exact figure lies within two standard errors 90 to 95% of the time. R-hat and ESS describe the raw chains."
            : "These are wrong, whatever their errors, if the scores or a boundary are at fault. See the warnings.";
        string[] titles = ["Mean", "SD", .. summary.Probabilities.Select(SummaryTable.Percent)];
        string headings = string.Concat(titles.Select(title => $"<th>{title}</th><th class=\"error\"></th>"));
        Begin(heading, "", $"{note} {Shown(MostTableRows)}", "<div class=\"table estimates\"><table>");
        Add($"<tr><th></th>{headings}<th>R-hat</th><th>ESS</th></tr>");
        foreach (QuantitySummary row in summary.Quantities.Take(MostTableRows))
        {
            double scale = row.StandardDeviation.Value;
            IEnumerable<string> cells = row.Quantiles.Prepend(row.StandardDeviation).Prepend(row.Mean)
                .Select(figure => figure.Write(scale))
                .Select(text => $"<td>{text.Value}</td><td class=\"error\">± {text.Error}</td>");
            string diagnostics = $"<td>{Number(row.RHat, "F3")}</td><td>{Number(row.Ess, "F0")}</td>";
            Add($"<tr><td>{Escape(row.Name, LongestName)}</td>{string.Concat(cells)}{diagnostics}</tr>");
        }

        Add("</table>");
        End();
    }

    private void AddMarginals()
    {
        Begin("Marginals", Key, Shown(MostMarginals), "<div class=\"marginals\">");
        for (int column = 0; column < _ranges.Length; column++)
        {
            AddFigure(Name(column), Plots.Marginal(_raw, _processed, column, _ranges[column]), 260, 150);
        }

        End();
    }

    private void AddCurve()
    {
        if (_input.Curve is KsdCurve curve && Plots.Discrepancy(curve, _input.Baseline) is PlotModel plot)
        {
            string key = (_input.Baseline is null ? "" : Swatch("raw", _input.Baseline.Label)) + Swatch("processed", curve.Label);
            Begin("KSD against m", key, "The kernel Stein discrepancy from the target: lower is better.", "<div>");
            AddFigure(null, plot, 1060, 250);
            End();
        }
    }

    private void AddPairs()
    {
        int shown = Math.Min(Dimension, MostPairs);
        if (shown < 2)
        {
            return;
        }

        (int Row, double Weight)[] cloud = _raw.Representatives(RawPointsPerPair);
        (int Row, double Weight)[] kept = _processed.Representatives(ProcessedPointsPerPair);
        string note = Shown(MostPairs) + (_input.Weights.IsEmpty ? "" : " A point's area shows its weight.")
            + (_processed.Count > ProcessedPointsPerPair ? $" {kept.Length} points stand for {Count(_processed.Count)}." : "");
        Begin("Pairs", Key, note, $"<div class=\"pairs\" style=\"grid-template-columns:24px repeat({shown - 1},minmax(0,340px))\">");
        for (int up = 1; up < shown; up++)
        {
            Add($"<b class=\"up\">{Name(up)}</b>");
            for (int across = 0; across < up; across++)
            {
                PlotModel plot = Plots.Pair(
                    cloud.Select(draw => new DataPoint(_raw[draw.Row, across], _raw[draw.Row, up])),
                    kept.Select(draw => (new DataPoint(_processed[draw.Row, across], _processed[draw.Row, up]), draw.Weight)),
                    _ranges[across],
                    _ranges[up]);
                AddFigure(null, plot, shown == MostPairs ? 260 : 330, shown == MostPairs ? 210 : 240);
            }
        }

        Add("<b class=\"up\"></b>");
        Add(string.Concat(Enumerable.Range(0, shown - 1).Select(across => $"<b class=\"across\">{Name(across)}</b>")));
        End();
    }

    private void AddTraces()
    {
        IReadOnlyList<long> lengths = _input.ChainLengths.Count > 0 ? _input.ChainLengths : [_raw.Count];
        string key = string.Concat(Plots.ChainColors.Take(lengths.Count > 1 ? lengths.Count : 0)
            .Select((color, chain) => $"<span class=\"key\"><i style=\"background:{color}\"></i>Chain {chain + 1}</span>"));
        string chains = lengths.Count > Plots.MostChains ? $" The first {Plots.MostChains} of {Count(lengths.Count)} chains." : "";
        Begin("Traces", key, $"The raw draws, at evenly spaced steps. {Shown(MostTraces)}{chains}", "<div class=\"traces\">");
        for (int column = 0; column < Math.Min(Dimension, MostTraces); column++)
        {
            AddFigure(Name(column), Plots.Trace(_raw, column, lengths, _input.RawStride), 530, 130);
        }

        End();
    }

    private void AddTable()
    {
        int rows = Math.Min(Dimension, MostTableRows);
        (double, double)[] raw = _raw.Moments(rows), processed = _processed.Moments(rows);
        string label = Escape(_input.ProcessedLabel);
        Begin("Means and standard deviations", "", Shown(MostTableRows), "<div class=\"table\"><table>");
        string headings = _processed.Count > 0 ? $"<th>{label} mean</th><th>{label} SD</th>" : "";
        Add($"<tr><th>Parameter</th><th>Raw mean</th><th>Raw SD</th>{headings}</tr>");
        for (int column = 0; column < rows; column++)
        {
            Add($"<tr><td>{Name(column)}</td>{Cells(raw[column])}{(_processed.Count > 0 ? Cells(processed[column]) : "")}</tr>");
        }

        Add("</table>");
        End();
    }

    private static string Count(long count) => count.ToString("N0", CultureInfo.InvariantCulture);

    private string Name(int column) => Escape(_input.Names[column], LongestName);

    private string Shown(int most) => Dimension > most ? $"The first {most} of {Count(Dimension)} parameters." : "";

    private void Begin(string heading, string key, string note, string opening) =>
        Add($"<section><header><h2>{heading}</h2>{key}</header>{(note.Length > 0 ? $"<p>{note.Trim()}</p>" : "")}{opening}");

    private void End() => Add("</div></section>");

    private void AddFigure(string? caption, PlotModel plot, int width, int height) =>
        Add($"<figure>{(caption is null ? "" : $"<figcaption>{caption}</figcaption>")}"
            + $"{Svg.Render(plot, width, height, id: $"p{_plots++}")}</figure>");

    private void Add(string html) => _html.Append(html).Append('\n');
}
