using System.Text;
using SteinPi.IO;
using static System.Net.WebUtility;

namespace SteinPi.Paper;

/// <summary>One self-contained HTML page, and a CSV file for each exhibit on it.</summary>
internal static class Page
{
    private const string Style = """
        body { max-width: 1280px; margin: auto; padding: 24px; color: #1c2430; font: 15px/1.45 system-ui, Helvetica, Arial, sans-serif }
        section { margin-top: 24px; border-top: 1px solid #e2e6ec }
        p, ul { max-width: 900px }
        nav a, .legend span { display: inline-block; margin-right: 18px }
        .legend { margin: 18px 0 6px; font-size: 13px }
        .legend svg { margin-right: 6px; vertical-align: middle }
        .passed { color: #5b6675 }
        .failed { color: #c92a2a; font-weight: 600 }
        .panels { display: grid; gap: 12px; grid-template-columns: repeat(auto-fill, minmax(min(var(--width), 100%), 1fr)) }
        figure { min-width: 0; margin: 0; break-inside: avoid }
        figure svg { display: block; width: 100%; height: auto }
        figcaption { font-size: 12px; font-weight: 600; text-align: center; overflow-wrap: anywhere }
        .scroll { overflow-x: auto }
        table { border-collapse: collapse; font-size: 13px; font-variant-numeric: tabular-nums; white-space: nowrap }
        th, td { padding: 3px 0 3px 24px; border-bottom: 1px solid #eef1f5; text-align: right; vertical-align: top }
        tr > :first-child { padding-left: 0; text-align: left }
        td small { display: block; color: #5b6675 }
        """;

    /// <returns>The page's path.</returns>
    public static string Write(string folder, IReadOnlyList<Section> sections)
    {
        foreach (IExhibit exhibit in sections.SelectMany(section => section.Exhibits))
        {
            Save(Path.Join(folder, $"{exhibit.Name}.csv"), exhibit.ToRows().Select(row => string.Join(',', row.Select(Field))));
        }

        string path = Path.Join(folder, "index.html");
        Save(path,
        [
            """<!doctype html><html lang="en"><meta charset="utf-8"><meta name="viewport" content="width=device-width">""",
            $"<title>Stein Π-Importance Sampling, reproduced</title><style>{Style}</style><h1>Stein Π-Importance Sampling, reproduced</h1>",
            $"<nav>{string.Concat(sections.Select((section, i) => $"<a href=\"#s{i}\">{HtmlEncode(section.Title)}</a>"))}</nav>",
            .. sections.SelectMany(ToHtml),
            "</html>",
        ]);
        return path;
    }

    private static IEnumerable<string> ToHtml(Section section, int index) =>
    [
        $"<section id=\"s{index}\"><h2>{HtmlEncode(section.Title)}</h2><p>{HtmlEncode(section.Protocol)}</p><ul>",
        .. section.Findings.Select(finding => $"<li>{HtmlEncode(finding)}</li>"),
        .. section.Checks.Select(check => $"<li class=\"{(check.Passed ? "passed" : "failed")}\">{HtmlEncode(check.ToString())}</li>"),
        "</ul>",
        .. section.Exhibits.Select(exhibit => exhibit.ToHtml()),
        "</section>",
    ];

    private static string Field(object? value) =>
        value is string text && text.AsSpan().ContainsAny(',', '"') ? $"\"{text.Replace("\"", "\"\"")}\"" : $"{value}";

    private static void Save(string path, IEnumerable<string> lines) =>
        OutputFile.Write(path, stream => stream.Write(Encoding.UTF8.GetBytes(string.Join('\n', lines) + '\n')));
}
