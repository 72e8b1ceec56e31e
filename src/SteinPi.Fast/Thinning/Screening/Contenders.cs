using SteinPi.Kernels;
using SteinPi.Numerics;

namespace SteinPi.Thinning;

/// <summary>The states that have left the screen, each with the very objective that the double-precision loop would hold for it.</summary>
internal ref struct Contenders
{
    private readonly Context _context;
    private readonly DrawsView _draws;
    private readonly ReadOnlySpan<int> _rows;
    private readonly PointSet _points;
    private readonly Block<double> _values;
    private readonly Block<int> _states;
    private readonly Block<double> _probes;
    private int _picks;
    private int _best;

    public Contenders(Context context, in Frame frame, DrawsView draws, ReadOnlySpan<int> rows, int capacity, int picks)
    {
        _context = context;
        _draws = draws;
        _rows = rows;
        _points = new(context, frame, new(frame.Kernel, frame.Dimension, scaled: false), capacity);
        _values = context.Arena.Take<double>(capacity);
        _states = context.Arena.Take<int>(capacity);
        _probes = context.Arena.Take<double>((long)picks * Layout.ProbeLength);
    }

    public int Count { get; private set; }

    public readonly TileLayout Layout => _points.Layout;

    /// <summary>Where to list states for <see cref="Admit"/>.</summary>
    public readonly Span<int> Room => _states.Span[Count..];

    /// <summary>The least objective among them.</summary>
    public readonly double Least => Count > 0 ? _values[_best] : double.PositiveInfinity;

    /// <summary>The probe of the latest pick.</summary>
    public readonly Block<double> Probe => _probes.Slice((_picks - 1) * Layout.ProbeLength, Layout.ProbeLength);

    /// <summary>Packs the first few states listed in <see cref="Room"/>, and adds all of the picks so far to them.</summary>
    public void Admit(int count)
    {
        if (count == 0)
        {
            return;
        }

        using Arena.Scope scope = _context.Arena.Open();
        Block<int> rows = _context.Arena.Take<int>(count);
        for (int i = 0; i < count; i++)
        {
            rows[i] = _rows[Room[i]];
        }

        PointSet newcomers = Packer.Pack(_context, _points.Frame, _draws, rows);
        var objective = new GreedyObjective(_context, newcomers);
        objective.Add(_probes.Slice(0, _picks * Layout.ProbeLength));
        for (int i = 0; i < count; i++, Count++)
        {
            if (Count % PointSet.Lanes == 0)
            {
                _points.Tiles.Row(Count / PointSet.Lanes, Layout.TileLength).Clear();
            }

            _points.CopyFrom(newcomers, i, Count);
            _values[Count] = objective.Values[i];
            _best = _values[Count] < _values[_best] ? Count : _best;
        }
    }

    /// <summary>Picks the first state with the least objective, adds it to every objective, and returns it.</summary>
    public int Pick(bool distinct)
    {
        // They stand in the order of their admission, not of their states.
        Span<double> values = _values.Slice(0, Count);
        for (int next = 0; values[next..].IndexOf(Least) is var offset and >= 0; next += offset + 1)
        {
            _best = _states[next + offset] < _states[_best] ? next + offset : _best;
        }

        int state = _states[_best];
        _values[_best] += distinct ? double.PositiveInfinity : 0;
        _picks++;
        _points.Probe(_best, Probe);
        _best = new GreedyObjective(_context, _points, _values.Slice(0, Count)).Add(Probe);
        return state;
    }
}
