using System.Runtime.CompilerServices;
using SteinPi.Warnings;

namespace SteinPi.IO.Internals;

/// <summary>What a file says of each row besides its values: its chain, its repeats, whether it diverged, and its <c>lp__</c>.</summary>
internal sealed class RowMarks
{
    private readonly Table _table;
    private readonly Table _divergences;
    private readonly int _chainSlot;
    private readonly int _repeatsSlot = -1;
    private readonly int _divergenceSlot;
    private readonly int _logDensitySlot;
    private readonly int _energySlot, _depthSlot;
    private readonly int _weightSlot = -1;
    private readonly bool _weightIsLog;
    private readonly long _largestDepth;

    /// <param name="table">The draws, with their other columns already selected.</param>
    /// <param name="coordinates">Its columns that are the coordinates.</param>
    /// <param name="divergences">An array beside the draws that marks divergences, if there is one.</param>
    /// <param name="options">What to read.</param>
    /// <param name="ledger">Takes the warnings.</param>
    public RowMarks(Table table, int[] coordinates, Table? divergences, ReadOptions options, Ledger ledger)
    {
        (_table, _divergences) = (table, divergences ?? table);
        ColumnRoles roles = table.Layout.Roles;
        int Unless(int column) => Array.IndexOf(coordinates, column) < 0 ? column : -1;
        _chainSlot = table.SelectCoded(Unless(table.Layout.Chain));
        _divergenceSlot = divergences?.Select(0)[0] ?? table.SelectCoded(Unless(roles.Divergence));
        _logDensitySlot = table.SelectCoded(roles.SamplersLogDensity);
        int Named(string name) => Unless(Array.IndexOf(table.Source.Names ?? [], name));
        _largestDepth = table.Layout.Run.LargestDepth;
        (_energySlot, _depthSlot) =
            (table.SelectCoded(Named("energy__")), table.SelectCoded(_largestDepth > 0 ? Named("treedepth__") : -1));
        Grid = table.Source.Grid is { FirstAxis: null } grid ? Settle(grid, options.FirstAxis, ledger) : table.Source.Grid;
        if (Unless(roles.Weight) < 0)
        {
            if (roles.Weight >= 0 && options is { Columns: [], ModelParameters: [], ScoreFiles: [], CountsRepeats: true })
            {
                ledger.Warn(Concern.WeightIsParameter.With([table.Source.Path], table.NamesOf([roles.Weight])));
            }
        }
        else if (roles.WeightCountsRepeats)
        {
            _repeatsSlot = options.CountsRepeats ? table.Select(roles.Weight)[0] : -1;
        }
        else
        {
            HasOtherWeights = true;
        }

        _weightIsLog = Named(ColumnNames.LogWeight) >= 0;
        int weight = _weightIsLog ? Named(ColumnNames.LogWeight) : HasOtherWeights ? roles.Weight : Named(ColumnNames.Weight);
        _weightSlot = options.KeepsWeights && weight >= 0 && _repeatsSlot < 0 ? table.Select(weight)[0] : -1;
    }

    /// <summary>The axes of an array, with their meaning settled.</summary>
    public Grid? Grid { get; }

    /// <summary>Whether a column weights the rows, but not by whole numbers.</summary>
    public bool HasOtherWeights { get; }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public long ChainLabel(int row) =>
        _chainSlot >= 0 ? BitConverter.DoubleToInt64Bits(_table.Finite(row, _chainSlot)) : Grid?.ChainOf(_table.Place(row) - 1) ?? 0;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool Diverged(int row) => _divergenceSlot >= 0 && _divergences.Row(row)[_divergenceSlot] == 1;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int Repeats(int row) => _repeatsSlot < 0 ? 1 : ReadRepeats(row);

    public double SamplersLogDensity(int row) => _logDensitySlot < 0 ? double.NaN : _table.Row(row)[_logDensitySlot];

    /// <summary>Tells the ledger what a Hamiltonian sampler recorded of a row, and its weight.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Record(int row, Ledger ledger)
    {
        if (_energySlot >= 0)
        {
            ledger.CurrentChain.Energies.Add(_table.Row(row)[_energySlot]);
            ledger.DeepestTrees += _depthSlot >= 0 && _table.Row(row)[_depthSlot] >= _largestDepth ? 1 : 0;
        }

        if (_weightSlot >= 0)
        {
            double cell = _table.Row(row)[_weightSlot], log = _weightIsLog ? cell : Math.Log(cell);
            ledger.AddWeight(log < double.PositiveInfinity
                ? log
                : throw Problem.In(
                    _table.Describe(row, _weightSlot), $"a weight must be finite and not negative, but the cell holds {cell}"));
        }
    }

    private int ReadRepeats(int row) =>
        _table.Row(row)[_repeatsSlot] is var count && double.IsInteger(count) && count is >= 1 and <= Limits.Repeats
            ? (int)count
            : throw Problem.In(
                _table.Describe(row, _repeatsSlot),
                $"this column counts each row's repeats, so it needs a whole number from 1 to {Limits.Repeats:N0}, not {count}",
                "Correct it, or rename the column if it means something else");

    private Grid Settle(Grid grid, ArrayAxis? given, Ledger ledger)
    {
        (ArrayAxis axis, bool isDoubtful) = given is null ? AxisGuess.Of(_table.Source, grid) : (given.Value, false);
        if (isDoubtful)
        {
            (long chains, long steps) = axis == ArrayAxis.Step ? (grid.Inner, grid.Outer) : (grid.Outer, grid.Inner);
            ledger.Warn(Concern.AxesGuessed.With([_table.Source.Path, chains, steps]));
        }

        return grid with { FirstAxis = axis };
    }
}
