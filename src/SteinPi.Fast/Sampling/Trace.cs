using System.Runtime.CompilerServices;
using SteinPi.Numerics;

namespace SteinPi.Sampling;

/// <summary>
/// The chains' output, a row for each draw: the states of the first chain, those of the next and so on, and then any extra
/// candidates. These are mostly rejected proposals, which already have their scores and so cost nothing.
/// </summary>
internal readonly record struct Trace
{
    // In nats below the least probable state.
    private const double DeepestProposal = 5;

    private readonly Block<double> _points, _scores, _logDensities, _logTilts;

    // How much of a step's visit each row stands for.
    private readonly Block<double> _shares;
    private readonly Block<ChainStep> _extraOrigins;

    /// <summary>Makes room. To record rejected proposals, there must be an extra row for every state.</summary>
    public Trace(Arena arena, int d, int chains, int steps, long extraRows = 0)
    {
        long rows = (long)chains * steps + extraRows;
        (Dimension, Chains, Steps) = (d, chains, steps);
        (_points, _scores) = (arena.Take<double>(rows * d), arena.Take<double>(rows * d));
        (_logDensities, _logTilts, _shares) = (arena.Take<double>(rows), arena.Take<double>(rows), arena.Take<double>(rows));
        _extraOrigins = arena.TakeZeroed<ChainStep>(extraRows);
    }

    public int Dimension { get; }

    public int Chains { get; }

    /// <summary>The length of each chain.</summary>
    public int Steps { get; private init; }

    public bool IsEmpty => Steps == 0;

    /// <summary>The chains themselves.</summary>
    internal DrawsView States => Rows(StateCount);

    /// <summary>The states, then the extra rows that <see cref="Close"/> kept or <see cref="Append"/> added.</summary>
    internal DrawsView Candidates => Rows(StateCount + ExtraCount);

    /// <summary>log π − log p for each of <see cref="States"/>.</summary>
    internal ReadOnlySpan<double> LogTilts => _logTilts.Span[..StateCount];

    private int StateCount => Chains * Steps;

    private int ExtraCount { get; init; }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Record(int index, int step, in Chain chain, Transition transition)
    {
        int row = index * Steps + step;
        Write(row, chain.Current, share: 1);
        if (_extraOrigins.IsEmpty)
        {
            return;
        }

        if (transition.Outcome == Outcome.Rejected)
        {
            _extraOrigins[row] = new(index, step, Rejected: true);
            Write(StateCount + row, chain.Proposal, transition.Probability);
            _shares[row] -= transition.Probability;
        }
        else if (transition.Outcome == Outcome.Accepted && step > 0)
        {
            _shares[row] = transition.Probability;
            _shares[row - 1] += 1 - transition.Probability;
        }
    }

    /// <summary>Ends every chain after the same number of steps, and closes the gaps between the rows that remain.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public Trace Close(Context context, int steps)
    {
        int count = Chains * steps;
        for (int row = steps; steps < Steps && row < count; row++)
        {
            Move(context, row / steps * Steps + row % steps, row);
        }

        double lowest = double.PositiveInfinity;
        foreach (double logDensity in _logDensities.Span[..(_extraOrigins.IsEmpty ? 0 : count)])
        {
            lowest = logDensity < lowest ? logDensity : lowest;
        }

        // The weights would use a wild proposal's huge score as a lever, at no cost to the discrepancy and much to the estimates.
        int extras = 0;
        for (int row = 0; row < _extraOrigins.Length; row++)
        {
            ChainStep origin = _extraOrigins[row];
            if (!origin.Rejected || origin.Step >= steps)
            {
                continue;
            }

            if (_logDensities[StateCount + row] >= lowest - DeepestProposal)
            {
                _extraOrigins[extras++] = origin;
                Move(context, StateCount + row, count++);
            }
            else
            {
                _shares[origin.Chain * steps + origin.Step] += _shares[StateCount + row];
            }
        }

        return this with { Steps = steps, ExtraCount = extras };
    }

    /// <summary>Adds a candidate to a closed trace.</summary>
    public Trace Append(in State state, ChainStep origin)
    {
        Write(StateCount + ExtraCount, state, share: 0);
        _extraOrigins[ExtraCount] = origin;
        return this with { ExtraCount = ExtraCount + 1 };
    }

    /// <summary>Where one of the <see cref="Candidates"/> came from.</summary>
    public ChainStep Origin(int row) => row < StateCount ? new(row / Steps, row % Steps, Rejected: false) : _extraOrigins[row - StateCount];

    /// <summary>
    /// Fills in a weight for each of <see cref="Candidates"/>, under which averages are consistent for P: the share of the visits
    /// that the row stands for, times p/π. They sum to 1.
    /// </summary>
    public void BaseWeights(Span<double> weights)
    {
        int count = StateCount + ExtraCount;
        double least = double.PositiveInfinity, sum = 0;
        for (int row = 0; row < count; row++)
        {
            least = _shares[row] > 0 ? Math.Min(least, _logTilts[row]) : least;
        }

        for (int row = 0; row < count; row++)
        {
            sum += weights[row] = _shares[row] > 0 ? _shares[row] * Math.Exp(least - _logTilts[row]) : 0;
        }

        Vectors.Scale(1 / sum, weights[..count]);
    }

    public Draws CopyStates() => new(States.Points.ToArray(), States.Scores.ToArray(), Dimension, States.LogDensities.ToArray());

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void CopyRow(int row, in Trace destination, int destinationRow)
    {
        _points.Row(row, Dimension).CopyTo(destination._points.Row(destinationRow, Dimension));
        _scores.Row(row, Dimension).CopyTo(destination._scores.Row(destinationRow, Dimension));
        (destination._logDensities[destinationRow], destination._logTilts[destinationRow]) = (_logDensities[row], _logTilts[row]);
        destination._shares[destinationRow] = _shares[row];
    }

    private DrawsView Rows(int count) =>
        new(_points.Span[..(count * Dimension)], _scores.Span[..(count * Dimension)], Dimension, _logDensities.Span[..count]);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Write(int row, in State state, double share)
    {
        state.Point.Span.CopyTo(_points.Row(row, Dimension));
        state.Score.Span.CopyTo(_scores.Row(row, Dimension));
        (_logDensities[row], _logTilts[row], _shares[row]) = (state.LogDensity, state.LogTilt, share);
    }

    private void Move(Context context, int from, int to)
    {
        context.ThrowIfCancelled();
        CopyRow(from, this, to);
    }
}
