namespace SteinPi.Paper;

/// <summary>Something that must hold unless the code is broken.</summary>
internal readonly record struct Check(string Claim, bool Passed)
{
    public override string ToString() => $"{(Passed ? "ok" : "FAILED")}: {Claim}";
}

/// <summary>A part of the page, and the numbers behind it.</summary>
internal interface IExhibit
{
    /// <summary>The name of its CSV file, without the extension. It differs between the exhibits of a page.</summary>
    string Name { get; }

    string ToHtml();

    /// <summary>The header, and then the rows.</summary>
    IEnumerable<object?[]> ToRows();
}

/// <summary>What one experiment found.</summary>
internal sealed record Section(string Title, string Protocol)
{
    public IReadOnlyList<string> Findings { get; init; } = [];

    public IReadOnlyList<Check> Checks { get; init; } = [];

    public IReadOnlyList<IExhibit> Exhibits { get; init; } = [];

    public void Print(TextWriter writer)
    {
        writer.WriteLine(Title);
        foreach (string line in Findings.Concat(Checks.Select(check => check.ToString())))
        {
            writer.WriteLine($"  {line}");
        }

        writer.WriteLine();
    }
}
