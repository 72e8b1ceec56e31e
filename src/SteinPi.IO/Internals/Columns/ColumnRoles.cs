namespace SteinPi.IO.Internals;

/// <summary>
/// Judges by their names and first values which columns of a table count its rows, label its chains, weight it or hold a density.
/// These keep their positions among the parameters, and scores, a model or the user may still ask for them.
/// </summary>
internal sealed class ColumnRoles
{
    // So many evenly spaced integers are no accident of continuous draws.
    private const int RowsToProveCounter = 20;

    private readonly RowSource _source;
    private readonly HashSet<int> _counts = [];
    private readonly HashSet<int> _statistics = [];

    /// <param name="source">The table.</param>
    /// <param name="isModelOutput">Whether every column is known to be a model's, whatever it is called.</param>
    public ColumnRoles(RowSource source, bool isModelOutput)
    {
        _source = source;
        string[] names = source.Names ?? [];
        Chain = Array.FindIndex(names, ColumnNames.IsChain);
        Divergence = Array.FindIndex(names, name => ColumnNames.IsDivergence(name) && (!isModelOutput || ColumnNames.IsBookkeeping(name)));
        SamplersLogDensity = Array.IndexOf(names, "lp__");
        if (isModelOutput)
        {
            return;
        }

        for (int column = 0; column < names.Length; column++)
        {
            _ = ColumnNames.IsStatistic(names[column]) && _statistics.Add(column);
        }

        if (source is not TextSource)
        {
            return;
        }

        for (int column = 0; column < source.Width && source.Width > 1; column++)
        {
            _ = IsCounter(column) && _counts.Add(column);
        }

        if (Chain < 0 && Array.FindIndex(names, ColumnNames.SuggestsChain) is >= 0 and int chain
            && (source.IsText(chain) || HoldsWholeNumbers(chain, least: 0)))
        {
            _counts.Add(Chain = chain);
        }

        HasDerived = names.Contains(ColumnNames.MinusLogPosterior);
        Weight = source.Width > 1 ? Array.FindIndex(names, ColumnNames.SuggestsWeight) : -1;
        WeightCountsRepeats = Weight >= 0 && HoldsWholeNumbers(Weight, least: 1);
        if (WeightCountsRepeats || (Weight >= 0 && HasDerived))
        {
            _counts.Add(Weight);
        }
    }

    /// <summary>The column that may name each row's chain, or −1.</summary>
    public int Chain { get; }

    /// <summary>The column that marks divergences, or −1.</summary>
    public int Divergence { get; }

    /// <summary>The column of Stan's <c>lp__</c>, or −1.</summary>
    public int SamplersLogDensity { get; }

    /// <summary>The column that may weight the rows, or −1.</summary>
    public int Weight { get; } = -1;

    public bool WeightCountsRepeats { get; }

    /// <summary>Whether derived quantities may follow the parameters unmarked, as in Cobaya's files.</summary>
    public bool HasDerived { get; }

    /// <summary>Whether a column counts or labels, and so can be neither a draw nor a score.</summary>
    public bool IsCount(int column) => _counts.Contains(column);

    public bool IsStatistic(int column) => _statistics.Contains(column);

    private bool HoldsWholeNumbers(int column, int least)
    {
        for (long row = 0; row < _source.PreviewRows; row++)
        {
            if (_source.Preview(row, column) is var value && !(double.IsInteger(value) && value >= least))
            {
                return false;
            }
        }

        return true;
    }

    /// <summary>Most steps of a counter are equal. The first may differ, as in 1, 100, 200, and each chain may restart it.</summary>
    private bool IsCounter(int column)
    {
        bool isNamed = _source.Names is string[] names && ColumnNames.SuggestsCounter(names[column]);
        int steps = (int)_source.PreviewRows - 1;

        // With points between its thousands, a counter reads as evenly spaced fractions.
        bool mayHavePoints = steps >= RowsToProveCounter - 1 && _source.Names is { } all
            && (isNamed || ColumnNames.SuggestsIndex(all[column]));
        if (steps < (isNamed ? 1 : RowsToProveCounter - 1) || !(mayHavePoints || HoldsWholeNumbers(column, least: 0)))
        {
            return false;
        }

        (double step, int count) = Enumerable.Range(0, steps)
            .CountBy(row => Math.Round(_source.Preview(row + 1, column) - _source.Preview(row, column), 6)).MaxBy(group => group.Value);
        return step > 0 && count >= (isNamed ? 0.5 : 0.9) * steps;
    }
}
