using static System.Net.WebUtility;

namespace SteinPi.Paper;

/// <summary>One method's KSD on one posterior.</summary>
/// <param name="Method">The column.</param>
/// <param name="Ksd">Ours.</param>
/// <param name="IsBest">Whether it is significantly below the other methods of its kernel.</param>
/// <param name="Published">The paper's, if known.</param>
internal sealed record KsdCell(Method Method, Average Ksd, bool IsBest, double? Published)
{
    public double? Ratio => Ksd.Mean / Published;
}

internal sealed record KsdRow(string Posterior, int Dimension, IReadOnlyList<KsdCell> Cells)
{
    public KsdCell this[Method method] => Cells.Single(cell => cell.Method == method);
}

/// <summary>Table 1, with the paper's figures under ours.</summary>
internal sealed record KsdTable(string Name, IReadOnlyList<KsdRow> Rows) : IExhibit
{
    public string ToHtml()
    {
        IEnumerable<string> headings = Rows[0].Cells.Select(cell => $"<th>{HtmlEncode(cell.Method.ToString())}");
        IEnumerable<string> rows = Rows.Select(row =>
            $"<tr><td>{HtmlEncode(row.Posterior)}<td>{row.Dimension}{string.Concat(row.Cells.Select(ToHtml))}");
        return $"<div class=\"scroll\"><table><tr><th>Posterior<th>d{string.Concat(headings)}{string.Join('\n', rows)}</table></div>";
    }

    public IEnumerable<object?[]> ToRows() =>
    [
        ["posterior", "d", "kernel", "method", "ksd", "standard_error", "significantly_best", "paper", "ratio"],
        .. from row in Rows
           from cell in row.Cells
           select new object?[]
           {
               row.Posterior, row.Dimension, cell.Method.Kernel, cell.Method.Algorithm,
               cell.Ksd.Mean, cell.Ksd.Error, cell.IsBest, cell.Published, cell.Ratio,
           },
    ];

    private static string ToHtml(KsdCell cell)
    {
        int decimals = Math.Max(0, 2 - (int)Math.Floor(Math.Log10(cell.Ksd.Mean)));
        string format = $"F{decimals}", ours = $"{cell.Ksd.Mean.ToString(format, null)} ± {cell.Ksd.Error.ToString(format, null)}";
        return $"<td>{(cell.IsBest ? $"<b>{ours}</b>" : ours)}{(cell.Published is { } paper ? $"<small>paper {paper}</small>" : "")}";
    }
}
