using System.Runtime.CompilerServices;

namespace SteinPi.IO.Internals;

/// <summary>ArviZ variables side by side, with the chains one after another. Variables that no column asks for are never read.</summary>
internal sealed class ArviZSource : RowSource
{
    private readonly List<(ArviZVariable Variable, int Element)> _columns = [];
    private readonly IContainer? _container;
    private long _next;

    public ArviZSource(string path, List<ArviZVariable> variables, string[]? names, ParameterSpace space, IContainer? container)
        : base(path)
    {
        foreach (ArviZVariable variable in variables)
        {
            _columns.AddRange(Enumerable.Range(0, variable.Width).Select(element => (variable, element)));
        }

        (Width, Names, Space, _container) = (_columns.Count, names, space, container);
        (ChainLength, ExpectedRows) = (variables[0].Draws, variables[0].Chains * variables[0].Draws);
    }

    public override string Format => "ArviZ NetCDF";

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override int Read(int[] columns, Memory<double> values, Span<long> places)
    {
        int rows = (int)Math.Min(places.Length, ExpectedRows - _next);
        Span<double> cells = values.Span;
        for (int slot = 0; slot < columns.Length; slot++)
        {
            (ArviZVariable variable, int element) = _columns[columns[slot]];
            double[] all = variable.Values;
            for (int row = 0; row < rows; row++)
            {
                cells[(row * columns.Length) + slot] = all[((_next + row) * variable.Width) + element];
            }
        }

        for (int row = 0; row < rows; row++)
        {
            places[row] = ++_next;
        }

        return rows;
    }

    public override RowSource? OpenCompanion(Role role) => _container?.OpenCompanion(role);

    public override void Dispose() => _container?.Dispose();
}
