using System.Runtime.CompilerServices;
using SteinPi.Numerics;

namespace SteinPi.Sampling;

/// <summary>
/// The chains' output, a row for each draw: the states of the first chain, those of the next and so on, and then any extra
/// candidates. These are mostly rejected proposals or points on NUTS's way, which already have their scores and so cost nothing.
/// </summary>
internal readonly record struct Trace
{
    // In nats below the least probable state.
    private const double DeepestProposal = 5;

    private readonly Block<double> _points, _scores, _logDensities, _logTilts;

    // How much of a step's visit each row stands for.
    private readonly Block<double> _shares;
    private readonly Block<ChainStep> _extraOrigins;

    /// <summary>Makes room. <see cref="Record"/> shares the extra rows equally among the steps.</summary>
    public Trace(Arena arena, int d, int chains, int steps, long extraRows = 0)
    {
        long rows = (long)chains * steps + extraRows;
        (Dimension, Chains, Steps) = (d, chains, steps);
        (_points, _scores) = (arena.Take<double>(rows * d), arena.Take<double>(rows * d));
        (_logDensities, _logTilts, _shares) = (arena.Take<double>(rows), arena.Take<double>(rows), arena.Take<double>(rows));
        _extraOrigins = arena.TakeZeroed<ChainStep>(extraRows);
        ExtrasInStep = (int)(extraRows / Math.Max(1L, (long)chains * steps));
    }

    public int Dimension { get; }

    public int Chains { get; }

    /// <summary>The length of each chain.</summary>
    public int Steps { get; private init; }

    /// <summary>The most extra rows that one step may record.</summary>
    public int ExtrasInStep { get; private init; }

    public bool IsEmpty => Steps == 0;

    /// <summary>The chains themselves.</summary>
    internal DrawsView States => Rows(StateCount);

    /// <summary>The states, then the extra rows that <see cref="Close"/> kept or <see cref="Append"/> added.</summary>
    internal DrawsView Candidates => Rows(StateCount + ExtraCount);

    /// <summary>log π − log p for each of <see cref="States"/>.</summary>
    internal ReadOnlySpan<double> LogTilts => _logTilts.Span[..StateCount];

    private int StateCount => Chains * Steps;

    private int ExtraCount { get; init; }

    /// <summary>Two closed traces as one, in which each chain of the second continues that of the first.</summary>
    public static Trace Join(Context context, in Trace first, in Trace second)
    {
        int extras = first.ExtraCount + second.ExtraCount, extra = 0;
        var whole = new Trace(context.Arena, first.Dimension, first.Chains, first.Steps + second.Steps, extras);
        Span<int> nextExtra = [0, 0];
        for (int piece = 0; piece < 2 * whole.Chains; piece++)
        {
            context.ThrowIfCancelled();
            (int chain, Trace part, int offset) = piece % 2 == 0 ? (piece / 2, first, 0) : (piece / 2, second, first.Steps);
            for (int step = 0; step < part.Steps; step++)
            {
                part.CopyRow(chain * part.Steps + step, whole, chain * whole.Steps + offset + step);
            }

            for (ref int next = ref nextExtra[piece % 2]; next < part.ExtraCount && part._extraOrigins[next].Chain == chain; next++)
            {
                part.CopyRow(part.StateCount + next, whole, whole.StateCount + extra);
                whole._extraOrigins[extra++] = part._extraOrigins[next] with { Step = offset + part._extraOrigins[next].Step };
            }
        }

        return whole with { ExtraCount = extras, ExtrasInStep = first.ExtrasInStep };
    }

    /// <summary>Records one of a step's moves, as far as there is room: first the earlier moves' states, then the other states.</summary>
    /// <param name="origin">The chain and the step, as an extra row has them.</param>
    /// <param name="movesLeft">0 for the move that ends the step.</param>
    /// <param name="moves">How many the step has.</param>
    /// <param name="current">The chain's state after the move.</param>
    /// <param name="other">The other state that the move had in hand.</param>
    /// <param name="otherShare">The part of this visit that the other may stand for in an average.</param>
    /// <param name="isOtherNew">False for the state that MALA has just left, which has its row already.</param>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Record(ChainStep origin, int movesLeft, int moves, in Visit current, in Visit other, double otherShare, bool isOtherNew)
    {
        int row = origin.Chain * Steps + origin.Step, room = ExtrasInStep, firstExtra = row * room;
        if (movesLeft > room)
        {
            return;
        }

        bool keepsOther = moves + movesLeft <= room && otherShare > 0 && (isOtherNew || origin.Step > 0);
        double share = keepsOther ? 1 - otherShare : 1;
        if (movesLeft == 0)
        {
            Write(row, current, share);
        }
        else
        {
            WriteExtra(firstExtra + movesLeft - 1, origin, current, share);
        }

        if (keepsOther && isOtherNew)
        {
            WriteExtra(firstExtra + moves - 1 + movesLeft, origin, other, otherShare);
        }
        else if (keepsOther)
        {
            _shares[row - 1] += otherShare;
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

    /// <summary>Writes a state that no chain made. Its weight is e to the minus tilt.</summary>
    public unsafe void Set(int row, ReadOnlySpan<double> point, ReadOnlySpan<double> score, double logDensity, double logTilt)
    {
        fixed (double* x = point, s = score)
        {
            Write(row, new(x, s, 1, logDensity, logTilt), share: 1);
        }
    }

    /// <summary>Adds a candidate to a closed trace.</summary>
    public Trace Append(in State state, ChainStep origin)
    {
        WriteExtra(ExtraCount, origin, state.Visit, share: 0);
        return this with { ExtraCount = ExtraCount + 1 };
    }

    /// <summary>The most steps in a row for which a chain did not move.</summary>
    public int LongestStay()
    {
        int longest = 0;
        for (int row = 1, stay = 0; row < StateCount; row++)
        {
            stay = row % Steps > 0 && _logDensities[row] == _logDensities[row - 1]
                && _points[row * Dimension] == _points[(row - 1) * Dimension] ? stay + 1 : 0;
            longest = Math.Max(longest, stay);
        }

        return longest;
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

    public Draws CopyStates() => new(States.Points.ToArray(), States.Scores.ToArray(), Dimension, States.LogDensities.ToArray())
    {
        ChainLengths = Enumerable.Repeat(Steps, Chains).ToArray(),
    };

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
    private unsafe void Write(int row, in Visit state, double share)
    {
        (_logDensities[row], _logTilts[row], _shares[row]) = (state.LogDensity, state.LogTilt, share);
        state.CopyTo(_points.Pointer + ((long)row * Dimension), _scores.Pointer + ((long)row * Dimension), Dimension);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void WriteExtra(int extra, ChainStep origin, in Visit state, double share)
    {
        _extraOrigins[extra] = origin;
        Write(StateCount + extra, state, share);
    }

    private void Move(Context context, int from, int to)
    {
        context.ThrowIfCancelled();
        CopyRow(from, this, to);
    }
}
