using System.Runtime.CompilerServices;
using SteinPi.Kernels;
using SteinPi.Numerics;

namespace SteinPi.Thinning;

/// <summary>
/// A lower bound on the greedy objective of every state, from a copy of the points that is a third of the size. A state that the
/// bound cannot rule out leaves the screen for good.
/// </summary>
internal unsafe struct Screen : IJob
{
    private const int PanelLength = ScreenLayout.PanelLength;
    private const int FieldsInBlock = 60_000;
    private const int FieldsInRun = 200_000;

    private readonly Context _context;
    private readonly Frame _frame;
    private readonly ScreenLayout _layout;
    private readonly int _panelsInBlock;
    private readonly int _first;
    private readonly Block<float> _tiles;

    // The objective over Unit. +∞ once the state has left.
    private readonly Block<float> _values;
    private readonly Block<PanelBounds> _panels;
    private ScreenProbe _probe;
    private ScreenError _error;
    private Sweep _sweep;

    /// <summary>Packs and rounds the given rows a run at a time, so that they are never all held in double precision.</summary>
    public Screen(Context context, in Frame frame, DrawsView draws, ReadOnlySpan<int> rows, int picks)
    {
        (_context, _frame, _layout) = (context, frame, new(frame.Dimension, frame.Kernel.Order is not null, context.Width));
        int panels = (rows.Length + PanelLength - 1) / PanelLength;
        _panelsInBlock = Math.Max(FieldsInBlock / _layout.Fields / PanelLength, 1);
        _tiles = context.Arena.Take<float>((long)panels * PanelLength * _layout.Fields);
        _values = context.Arena.Take<float>((long)panels * PanelLength);
        _panels = context.Arena.Take<PanelBounds>(panels);
        (_probe, _error) = (new(context.Arena, frame.Dimension), new(frame));

        _tiles.Span[^(PanelLength * _layout.Fields)..].Clear();
        _values.Span[rows.Length..].Fill(float.PositiveInfinity);
        _panels.Span.Fill(new(float.NegativeInfinity, float.PositiveInfinity, 0));
        _first = Fill(draws, rows, picks);
    }

    /// <summary>Roughly the most that the least objective on the screen can be. Only speed depends on it.</summary>
    public double Ceiling { get; private set; }

    private readonly double Unit => 2 * _frame.Trace;

    /// <summary>Whether the screen can hold so many points, in a kernel that it knows.</summary>
    public static bool Supports(in Frame frame, int states, int picks) =>
        frame is { Kernel: { Beta: 0.5, Diffusion: null }, Dimension: <= ScreenError.MostCoordinates } && picks <= ScreenError.MostPicks &&
        (states + (long)PanelLength) * (frame.Dimension + 7) <= int.MaxValue;

    /// <summary>Adds a pick to every bound. Returns false if floats cannot hold it, which is the end of the screen.</summary>
    /// <param name="layout">The layout of the probe's fields.</param>
    /// <param name="probe">The pick.</param>
    /// <param name="sum">The sum of the kernel over all pairs of picks, this one included.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public bool TryAdd(in TileLayout layout, ReadOnlySpan<double> probe, double sum)
    {
        if (!_probe.TrySet(_frame, layout, probe, sum, ref _error))
        {
            return false;
        }

        int blocks = (_panels.Length + _panelsInBlock - 1) / _panelsInBlock;
        _sweep = _sweep.Turn(blocks, _context.Team.Threads);
        _context.Team.For(blocks, this);
        float least = float.PositiveInfinity;
        foreach (PanelBounds panel in _panels.Span)
        {
            least = panel.Upper < least ? panel.Upper : least;
        }

        Ceiling = Unit * least;
        return true;
    }

    /// <summary>Takes off the screen the first state with the least k(x, x), and returns it.</summary>
    public readonly int ReleaseFirst()
    {
        _values[_first] = float.PositiveInfinity;
        return _first;
    }

    /// <summary>
    /// Takes off the screen every state whose objective may be at most <paramref name="threshold"/>, and lists them. Returns how many,
    /// or −1 if the list is too short.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public readonly int Release(double threshold, Span<int> states)
    {
        double limit = Math.Min(threshold, double.MaxValue), scaledLimit = limit / Unit;
        int count = 0;
        for (int panel = 0; panel < _panels.Length; panel++)
        {
            if (_panels[panel].Lower > scaledLimit)
            {
                continue;
            }

            // The values alone rule out most of the panel, without a visit to its tiles.
            double reach = Math.Min(scaledLimit + _panels[panel].Error, float.MaxValue);
            for (int state = panel * PanelLength; state < (panel + 1) * PanelLength; state++)
            {
                if (_values[state] <= reach && LeastObjective(state) <= limit)
                {
                    if (count == states.Length)
                    {
                        return -1;
                    }

                    (states[count++], _values[state]) = (state, float.PositiveInfinity);
                }
            }
        }

        return count;
    }

    /// <summary>The least that a state's objective can be.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public readonly double LeastObjective(int state)
    {
        float* point = _tiles.Pointer + _layout.Start(state);
        float positionStep = point[_layout.Offset(ScreenField.Steps)];
        double scoreStep = BitConverter.Int32BitsToSingle(BitConverter.SingleToInt32Bits(positionStep) << 16);
        (double magnitude, double scale) = _layout.IsKgm
            ? (point[_layout.Offset(ScreenField.Magnitude)], point[_layout.Offset(ScreenField.Scale)] + 1.0)
            : (scoreStep * ScreenError.Range + _error.Bend, 1.0);
        double error = magnitude * (_error.Rounding + positionStep * _error.Quantization) + scale * scoreStep * _error.Quantization;
        return Unit * (_values[state] - error);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public readonly void Run(int task, int seat)
    {
        int first = _sweep.BlockOf(task) * _panelsInBlock;
        var pass = new ScreenPass
        {
            Layout = _layout,
            IsIsotropic = _frame.IsIsotropic,
            Probe = _probe,
            Error = _error,
            Tiles = _tiles.Pointer + (long)first * PanelLength * _layout.Fields,
            Values = _values.Pointer + (long)first * PanelLength,
            Bounds = _panels.Slice(first, Math.Min(_panelsInBlock, _panels.Length - first)),
        };
        Simd.Run<ScreenPass, float>(_context.Width, ref pass);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private readonly int Fill(DrawsView draws, ReadOnlySpan<int> rows, int picks)
    {
        using Arena.Scope outer = _context.Arena.Open();
        var quantizer = new Quantizer
        {
            Layout = _layout,
            Error = _error,
            ScoreFactors = _context.Arena.Take<double>(_layout.Dimension),
            DiagonalFactor = _error.StartingFactor(picks) / Unit,
        };
        for (int k = 0; k < _layout.Dimension; k++)
        {
            quantizer.ScoreFactors[k] = 1 / (_frame.Roots[k] * Math.Sqrt(_frame.Trace));
        }

        int runLength = Math.Max(FieldsInRun / _layout.Fields / Quantizer.PointsInTask, 4 * _context.Team.Threads) * Quantizer.PointsInTask;
        (double least, int first) = (double.PositiveInfinity, 0);
        for (int start = 0; start < rows.Length; start += runLength)
        {
            using Arena.Scope scope = _context.Arena.Open();
            PointSet run = quantizer.Points = Packer.Pack(_context, _frame, draws, rows[start..Math.Min(start + runLength, rows.Length)]);
            quantizer.Tiles = _tiles.Slice(start * _layout.Fields, _tiles.Length - start * _layout.Fields);
            quantizer.Values = _values.Slice(start, run.Count);
            _context.Team.For((run.Count + Quantizer.PointsInTask - 1) / Quantizer.PointsInTask, quantizer);
            int best = new GreedyObjective(_context, run, run.Diagonal).Add(default);
            (least, first) = run.Diagonal[best] < least ? (run.Diagonal[best], start + best) : (least, first);
        }

        return first;
    }
}
