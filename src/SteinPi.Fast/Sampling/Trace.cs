using System.Runtime.CompilerServices;
using SteinPi.Numerics;

namespace SteinPi.Sampling;

/// <summary>
/// The chains' output, a row for each draw: the states of the first chain, those of the next and so on, and then any rejected
/// proposals. Such a proposal already has its score, so it is a free candidate for weighing or thinning.
/// </summary>
internal readonly record struct Trace
{
    private const int NoProposal = -1;

    // In nats below the least probable state.
    private const double DeepestProposal = 5;

    private readonly Block<double> _points, _scores, _logDensities, _logTilts;

    // For each row of proposals, the row of the state that refused it.
    private readonly Block<int> _refusers;

    public Trace(Arena arena, int d, int chains, int steps, bool keepRejected = false)
    {
        long states = (long)chains * steps, rows = keepRejected ? 2 * states : states;
        (Dimension, Chains, Steps) = (d, chains, steps);
        (_points, _scores) = (arena.Take<double>(rows * d), arena.Take<double>(rows * d));
        (_logDensities, _logTilts) = (arena.Take<double>(rows), arena.Take<double>(rows));
        _refusers = arena.Take<int>(rows - states);
    }

    public int Dimension { get; }

    public int Chains { get; }

    /// <summary>The length of each chain.</summary>
    public int Steps { get; private init; }

    public bool IsEmpty => Steps == 0;

    /// <summary>The chains themselves.</summary>
    public DrawsView States => Rows(Chains * Steps);

    /// <summary>The states, then the rejected proposals that <see cref="Close"/> kept.</summary>
    public DrawsView Candidates => Rows(Chains * Steps + Rejected);

    /// <summary>log π − log p for each of <see cref="States"/>.</summary>
    public ReadOnlySpan<double> LogTilts => _logTilts.Span[..(Chains * Steps)];

    private int Rejected { get; init; }

    public static long BytesPerRow(int d) => (2L * d + 2) * sizeof(double);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Record(int index, int step, in Chain chain, Outcome outcome)
    {
        int row = index * Steps + step;
        Write(row, chain.Current);
        if (!_refusers.IsEmpty)
        {
            _refusers[row] = outcome == Outcome.Rejected ? row : NoProposal;
            if (outcome == Outcome.Rejected)
            {
                Write(Chains * Steps + row, chain.Proposal);
            }
        }
    }

    /// <summary>Ends every chain after the same number of steps, and closes the gaps between the rows that remain.</summary>
    public Trace Close(Context context, int steps)
    {
        int count = 0;
        double lowest = double.PositiveInfinity;
        for (int chain = 0; chain < Chains; chain++)
        {
            for (int step = 0; step < steps; step++)
            {
                lowest = Math.Min(lowest, _logDensities[chain * Steps + step]);
                Move(context, chain * Steps + step, count++);
            }
        }

        // The weights would use a wild proposal's huge score as a lever, at no cost to the discrepancy and much to the estimates.
        int states = count;
        for (int row = 0; row < _refusers.Length; row++)
        {
            if (row % Steps < steps && _refusers[row] != NoProposal && _logDensities[Chains * Steps + row] >= lowest - DeepestProposal)
            {
                _refusers[count - states] = row / Steps * steps + row % Steps;
                Move(context, Chains * Steps + row, count++);
            }
        }

        return this with { Steps = steps, Rejected = count - states };
    }

    /// <summary>Where one of the <see cref="Candidates"/> came from.</summary>
    public ChainStep Origin(int row)
    {
        bool isRejected = row >= Chains * Steps;
        (int chain, int step) = Math.DivRem(isRejected ? _refusers[row - Chains * Steps] : row, Steps);
        return new(chain, step, isRejected);
    }

    public Draws CopyStates() => new(States.Points.ToArray(), States.Scores.ToArray(), Dimension, States.LogDensities.ToArray());

    public void CopyRow(int row, in Trace destination, int destinationRow)
    {
        _points.Row(row, Dimension).CopyTo(destination._points.Row(destinationRow, Dimension));
        _scores.Row(row, Dimension).CopyTo(destination._scores.Row(destinationRow, Dimension));
        (destination._logDensities[destinationRow], destination._logTilts[destinationRow]) = (_logDensities[row], _logTilts[row]);
    }

    private DrawsView Rows(int count) =>
        new(_points.Span[..(count * Dimension)], _scores.Span[..(count * Dimension)], Dimension, _logDensities.Span[..count]);

    private void Write(int row, in State state)
    {
        state.Point.Span.CopyTo(_points.Row(row, Dimension));
        state.Score.Span.CopyTo(_scores.Row(row, Dimension));
        (_logDensities[row], _logTilts[row]) = (state.LogDensity, state.LogTilt);
    }

    private void Move(Context context, int from, int to)
    {
        if (from != to)
        {
            context.ThrowIfCancelled();
            CopyRow(from, this, to);
        }
    }
}
