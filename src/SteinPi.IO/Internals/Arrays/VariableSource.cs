namespace SteinPi.IO.Internals;

/// <summary>Variables side by side, with the chains one after another. Variables that no column asks for are never read.</summary>
internal sealed class VariableSource : RowSource
{
    private readonly List<(Variable Variable, int Element)> _columns = [];
    private readonly long _chains;
    private readonly long _draws;
    private long _chain;
    private long _draw;

    /// <param name="path">The file, for messages.</param>
    /// <param name="format">Its format, for the summary.</param>
    /// <param name="variables">Variables with the same chains and draws.</param>
    /// <param name="names">The columns' names, or null.</param>
    /// <param name="firstAxis">What the variables' chains really count, if the file says.</param>
    public VariableSource(string path, string format, List<Variable> variables, string[]? names, ArrayAxis? firstAxis)
        : base(path)
    {
        Limits.CheckColumns(path, variables.Sum(variable => (double)variable.Width));
        (_chains, _draws) = (variables[0].Chains, variables[0].Draws);
        if (variables.Find(variable => (variable.Chains, variable.Draws) != (_chains, _draws)) is Variable odd)
        {
            (string name, string first) = (Problem.Quote(odd.Name), Problem.Quote(variables[0].Name));
            throw Problem.In(
                path, $"{name} has {odd.Chains} × {odd.Draws} draws, but {first} has {_chains} × {_draws}", "Transpose or drop it");
        }

        foreach (Variable variable in variables)
        {
            _columns.AddRange(Enumerable.Range(0, variable.Width).Select(element => (variable, element)));
        }

        (Format, Width, Names, Grid, ExpectedRows) = (format, _columns.Count, names, new(_chains, _draws, firstAxis), _chains * _draws);
    }

    public override string Format { get; }

    /// <summary>How many draws of a chain were finished, if the rest may be padding.</summary>
    public Func<long, long>? Finished { get; init; }

    public override long PreviewRows => ExpectedRows;

    public static string[] NamesOf(IEnumerable<Variable> variables) => [.. variables.SelectMany(variable => variable.ElementNames())];

    public override double Preview(long row, int column) => _columns[column].Variable[row / _draws, row % _draws, _columns[column].Element];

    public override int Read(int[] columns, Memory<double> values, Span<long> places)
    {
        for (; _chain < _chains; (_chain, _draw) = (_chain + 1, 0))
        {
            int rows = (int)Math.Min(places.Length, (Finished?.Invoke(_chain) ?? _draws) - _draw);
            if (rows == 0)
            {
                continue;
            }

            for (int slot = 0; slot < columns.Length; slot++)
            {
                (Variable variable, int element) = _columns[columns[slot]];
                variable.Copy(_chain, _draw, rows, element, values.Span[slot..], columns.Length);
            }

            for (int row = 0; row < rows; row++)
            {
                places[row] = (_chain * _draws) + ++_draw;
            }

            return rows;
        }

        return 0;
    }

    public override void Dispose() => Container?.Dispose();
}
