using System.Numerics;
using System.Runtime.CompilerServices;
using SteinPi.Kernels;
using SteinPi.Numerics;

namespace SteinPi.Thinning;

/// <summary>
/// For each point, k(x, x) + 2·Σ k(x, pick): how much picking it would add to the sum of the kernel over all pairs of picks.
/// A value's bits depend only on its point and on the picks in their order.
/// </summary>
internal struct GreedyObjective : IJob
{
    // A few microseconds of work, which is what a second thread needs in order to pay for itself.
    private const int FieldsInBlock = 40_000;
    private const int LongestPanel = 256;

    private readonly Context _context;
    private readonly PointSet _points;
    private readonly Penalty _penalty;
    private Block<(double Least, int Panel)> _blocks;
    private int _blockLength;
    private Block<double> _probes;
    private int _picks;
    private Sweep _sweep;

    /// <summary>The objective before any pick.</summary>
    public GreedyObjective(Context context, in PointSet points, Penalty penalty = default)
        : this(context, points, context.Arena.Copy<double>(points.Diagonal), penalty)
    {
    }

    /// <summary>Works in place on the values of the first few points, or of all.</summary>
    public GreedyObjective(Context context, in PointSet points, Block<double> values, Penalty penalty = default) =>
        (_context, _points, _penalty, Values) = (context, points, penalty, values);

    public Block<double> Values { get; }

    /// <summary>Adds the picks with these probes, if any, in one pass over memory. Returns the first point that is then least.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public int Add(Block<double> probes)
    {
        using Arena.Scope scope = _context.Arena.Open();
        int count = probes.Length / _points.Layout.ProbeLength, unit = count > 1 ? PointSet.Lanes : LongestPanel;
        (_probes, _picks) = (probes, _picks + count);
        _blockLength = Math.Max(FieldsInBlock / _points.Layout.Fields / Math.Max(count, 1) / unit, 1) * unit;
        _blocks = _context.Arena.Take<(double, int)>((Values.Length + _blockLength - 1) / _blockLength);
        _sweep = _sweep.Turn(_blocks.Length, _context.Team.Threads);
        _context.Team.For(_blocks.Length, this);

        (double least, int index) = _blocks[0];
        foreach ((double Least, int Panel) block in _blocks.Span)
        {
            (least, index) = block.Least < least ? block : (least, index);
        }

        while (Penalized(index) != least)
        {
            index++;
        }

        return index;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    [SkipLocalsInit]
    public readonly void Run(int task, int seat)
    {
        int block = _sweep.BlockOf(task), first = block * _blockLength, end = Math.Min(first + _blockLength, Values.Length);
        int probeLength = _points.Layout.ProbeLength;
        Span<double> room = stackalloc double[LongestPanel];
        (double Least, int Panel) best = (double.PositiveInfinity, first);
        for (int start = first; start < end; start += LongestPanel)
        {
            Span<double> column = room[..Math.Min(LongestPanel, end - start)], values = Values.Slice(start, column.Length);
            for (int probe = 0; probe < _probes.Length; probe += probeLength)
            {
                _points.Column(_probes.Slice(probe, probeLength), start, column);
                Vectors.AddScaled(2, column, values);
            }

            double least = Least(_penalty.IsEmpty ? values : Penalize(start, column));
            best = least < best.Least ? (least, start) : best;
        }

        _blocks[block] = best;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static double Least(ReadOnlySpan<double> values)
    {
        var lanes = new Vector<double>(double.PositiveInfinity);
        for (; values.Length >= Vector<double>.Count; values = values[Vector<double>.Count..])
        {
            lanes = Vector.MinNative(lanes, new(values));
        }

        double least = double.PositiveInfinity;
        for (int lane = 0; lane < Vector<double>.Count; lane++)
        {
            least = double.MinNative(least, lanes[lane]);
        }

        foreach (double value in values)
        {
            least = double.MinNative(least, value);
        }

        return least;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private readonly Span<double> Penalize(int start, Span<double> penalized)
    {
        for (int i = 0; i < penalized.Length; i++)
        {
            penalized[i] = Penalized(start + i);
        }

        return penalized;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private readonly double Penalized(int index) =>
        _penalty.IsEmpty ? Values[index] : Values[index] + _penalty.Offsets[index] + (_picks + 1) * _penalty.Slopes[index];
}
