using System.Numerics;
using System.Runtime.CompilerServices;
using SteinPi.Numerics;

namespace SteinPi.Kernels;

/// <summary>Maps draws into a <see cref="Frame"/> and lays them out as a <see cref="PointSet"/>, a tile at a time.</summary>
internal ref struct Packer : IJob
{
    private const int Lanes = PointSet.Lanes;
    private const int TilesInTask = 64;

    // The pair loop estimates 1/√q in single precision, and sums of many kernel values must not overflow.
    private const double LargestSquaredRadius = 1e36;
    private const double LargestDiagonal = 1e280;

    private DrawsView _draws;
    private ReadOnlySpan<int> _rows;
    private ReadOnlySpan<double> _scales;
    private PointSet _points;
    private Block<double> _scratch;
    private int _scratchLength;

    /// <summary>Packs finite draws.</summary>
    /// <param name="context">Its arena holds the result.</param>
    /// <param name="frame">The kernel.</param>
    /// <param name="draws">Points and scores.</param>
    /// <param name="rows">Which rows to pack, in order. Empty for all.</param>
    /// <param name="scales">A factor on the kernel for each row of <paramref name="draws"/>. Empty for none.</param>
    public static PointSet Pack(
        Context context, in Frame frame, DrawsView draws, ReadOnlySpan<int> rows = default, ReadOnlySpan<double> scales = default)
    {
        int d = frame.Dimension;
        var layout = new TileLayout(frame.Kernel, d, scaled: !scales.IsEmpty);
        var points = new PointSet(context, frame, layout, rows.IsEmpty ? draws.Count : rows.Length);
        using Arena.Scope scope = context.Arena.Open();
        int scratchLength = (2 * d + 1) * Lanes + (layout.Form == PairForm.Riemann ? RiemannPoint.ScratchLength(d) : 0);
        var packer = new Packer
        {
            _draws = draws,
            _rows = rows,
            _scales = scales,
            _points = points,
            _scratch = context.Arena.Take<double>((long)scratchLength * context.Team.Threads),
            _scratchLength = scratchLength,
        };
        context.Team.For((points.TileCount + TilesInTask - 1) / TilesInTask, packer);
        return points;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public readonly void Run(int task, int seat)
    {
        Span<double> scratch = _scratch.Row(seat, _scratchLength);
        for (int tile = task * TilesInTask; tile < Math.Min((task + 1) * TilesInTask, _points.TileCount); tile++)
        {
            int first = tile * Lanes, count = Math.Min(Lanes, _points.Count - first);
            Span<double> fields = _points.Tiles.Row(tile, _points.Layout.TileLength);
            Transpose(first, count, scratch);
            Map(_points.Frame.PositionMap, scratch, fields);
            Map(_points.Frame.ScoreMap, scratch[Lanes..], fields[Lanes..]);
            for (int lane = 0; lane < count; lane++)
            {
                Complete(first + lane, fields[lane..], scratch);
            }
        }
    }

    private readonly int RowOf(int index) => _rows.IsEmpty ? index : _rows[index];

    /// <summary>Lays out centred points and their scores like a tile. Spare lanes hold zeros.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private readonly void Transpose(int first, int count, Span<double> tile)
    {
        ReadOnlySpan<double> center = _points.Frame.Center;
        if (count < Lanes)
        {
            tile.Clear();
        }

        for (int lane = 0; lane < count; lane++)
        {
            ReadOnlySpan<double> point = _draws.Point(RowOf(first + lane)), score = _draws.Score(RowOf(first + lane));
            for (int k = 0; k < point.Length; k++)
            {
                tile[TileLayout.Position(k) * Lanes + lane] = point[k] - center[k];
                tile[TileLayout.Score(k) * Lanes + lane] = score[k];
            }
        }
    }

    /// <summary>Applies a matrix across every other row of lanes. Most geometries' maps are triangular or diagonal.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private readonly void Map(Block<double> matrix, ReadOnlySpan<double> source, Span<double> destination)
    {
        int d = _points.Frame.Dimension, width = Vector<double>.Count;
        bool isDiagonal = _points.Frame.HasDiagonalMaps;
        for (int i = 0; i < d; i++)
        {
            // A diagonal map may hold its diagonal alone.
            int start = isDiagonal ? i : 0;
            ReadOnlySpan<double> row = matrix.Slice(matrix.Length == d ? i : i * d + start, isDiagonal ? 1 : d);
            for (int lane = 0; lane < Lanes; lane += 2 * width)
            {
                Vector<double> first = default, second = default;
                for (int k = 0; k < row.Length; k++)
                {
                    if (row[k] != 0)
                    {
                        ReadOnlySpan<double> lanes = source.Slice(2 * (start + k) * Lanes + lane, 2 * width);
                        first = Vector.MultiplyAddEstimate(new(row[k]), new Vector<double>(lanes), first);
                        second = Vector.MultiplyAddEstimate(new(row[k]), new Vector<double>(lanes[width..]), second);
                    }
                }

                first.CopyTo(destination[(2 * i * Lanes + lane)..]);
                second.CopyTo(destination[(2 * i * Lanes + lane + width)..]);
            }
        }
    }

    /// <summary>Derives the rest of one point's fields, and k(x, x), from its mapped position and score.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private readonly void Complete(int index, Span<double> fields, Span<double> scratch)
    {
        ref readonly TileLayout layout = ref _points.Layout;
        int row = RowOf(index);
        double scale = _scales.IsEmpty ? 1 : _scales[row], squaredRadius = 0;
        for (int k = 0; k < _points.Frame.Dimension; k++)
        {
            squaredRadius += fields[TileLayout.Position(k) * Lanes] * fields[TileLayout.Position(k) * Lanes];
        }

        if (layout.IsScaled)
        {
            fields[layout.Scale * Lanes] = scale;
        }

        double diagonal = _points.Diagonal[index] = scale * scale * layout.Form switch
        {
            PairForm.Langevin => CompleteLangevin(fields),
            PairForm.Kgm => CompleteKgm(fields, 1 + squaredRadius, scale),
            _ => CompleteRiemann(fields, row, scratch),
        };
        if (!(squaredRadius < LargestSquaredRadius && diagonal < LargestDiagonal))
        {
            ThrowOverflow(row);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private readonly double CompleteLangevin(Span<double> fields)
    {
        ReadOnlySpan<double> roots = _points.Frame.Roots;
        double squaredScore = 0;
        for (int k = 0; k < roots.Length; k++)
        {
            ref double score = ref fields[TileLayout.Score(k) * Lanes];
            squaredScore += score * score;
            score *= roots[k];
        }

        return squaredScore + 2 * _points.Frame.Kernel.Beta * _points.Frame.Trace;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private readonly double CompleteKgm(Span<double> fields, double rho, double scale)
    {
        ref readonly TileLayout layout = ref _points.Layout;
        ReadOnlySpan<double> roots = _points.Frame.Roots;
        int order = _points.Frame.Kernel.Order.GetValueOrDefault();
        double offset = _points.Frame.Trace / 2, squaredLinearScore = 0, inverse = 1 / rho;
        for (int k = 0; k < roots.Length; k++)
        {
            ref double score = ref fields[TileLayout.Score(k) * Lanes];
            double a = roots[k] * fields[TileLayout.Position(k) * Lanes], t = score - a * inverse;
            offset += a * t;
            squaredLinearScore += t * t;
            score += (order - 1) * a * inverse;
        }

        double growth = KernelDiagonal.Power(rho, order - 1);
        fields[layout.Scale * Lanes] = scale * Math.Sqrt(growth);
        fields[layout.LinearScale * Lanes] = scale * Math.Sqrt(inverse);
        fields[layout.Decay * Lanes] = order * inverse;
        fields[layout.LinearOffset * Lanes] = offset;
        return growth * CompleteLangevin(fields) + 2 * offset * inverse + squaredLinearScore;
    }

    private readonly double CompleteRiemann(Span<double> fields, int row, Span<double> scratch)
    {
        var point = new RiemannPoint(_points.Frame, _draws.Point(row), _draws.Score(row), scratch);
        for (int k = 0; k < point.Drift.Length; k++)
        {
            fields[TileLayout.Score(k) * Lanes] = point.Drift[k];
        }

        for (int i = 0; i < point.Mixing.Length; i++)
        {
            fields[(_points.Layout.Mixing + i) * Lanes] = point.Mixing[i];
        }

        return point.Diagonal;
    }

    private static void ThrowOverflow(int row) => throw new ArgumentException(
        $"The kernel is not finite at row {row} (counting from 0): its score, or its distance from the centre, is too large for " +
        "this kernel and geometry.");
}
