using SteinPi.Numerics;
using SteinPi.Targets;

namespace SteinPi.AutoDiff;

/// <summary>
/// Stands in for a model during one call, and replays its trace with a point in each lane. A point that fails a guard, or whose result is
/// not finite, goes to the model's tape, so the two differ only in rounding.
/// </summary>
internal sealed partial class TracedModel : Target, ICompanion
{
    // When more than this part of the points goes to the tape, the model is traced again where they are. After a few tries it stays there.
    private const double MostMisses = 0.3;
    private const int MostRetraces = 3;

    // Fewer lanes keep one thread's slots within this.
    private const long MostSlotBytes = 8 << 20;

    // The trace is made, and then checked, a little way from the point given, since an origin or a mode is often a tie.
    private const double Nudge = 1e-3;
    private const double Agreement = 1e-7;

    private readonly Compiler _compiler = new();
    private readonly Routine[] _routines = [new(), new(), new(), new()];
    private readonly Readiness[] _readiness = new Readiness[4];
    private readonly Lock _lock = new();
    private Model? _model;
    private double[] _points = [];
    private SimdWidth _width;
    private string? _obstacle;
    private bool _isCareful, _hasMissed, _isReviewed;
    private int _d, _retraces, _fewest;
    private long _misses, _badSlopes, _reviewed;

    private enum Readiness
    {
        Untried,
        Ready,
        Refused,
    }

    public override int Dimension => _d;

    public override IReadOnlyList<string> Names => Model.Names;

    public override int ParameterCount => Model.ParameterCount;

    public override IReadOnlyList<string> UnconstrainedNames => Model.UnconstrainedNames;

    internal override IReadOnlyList<string> KeptNames => Model.KeptNames;

    internal override string? Obstacle => _obstacle;

    internal override bool ReplaysOnePoint => Pays(Product.Gradient, 1);

    private Model Model => _model ?? throw new InvalidOperationException("Internal error: a trace was used after its call had ended.");

    private Span<double> TracePoint => _points.AsSpan(0, _d);

    /// <summary>A point that went to the tape since the last review.</summary>
    private Span<double> MissedPoint => _points.AsSpan(_d, _d);

    public static TracedModel Open(Context context, Model model, ReadOnlySpan<double> near)
    {
        var traced = (TracedModel)(context.Companion ??= new TracedModel());
        if (traced._model != model)
        {
            (traced._model, traced._d, traced._width, traced._isCareful, traced._retraces) =
                (model, model.Dimension, context.Width, false, 0);
            traced._isReviewed = false;
            Scratch.Keep(ref traced._points, 2 * traced._d);
            traced.MoveTo(context, near);
        }

        return traced;
    }

    public long Release()
    {
        _model = null;
        return _compiler.Bytes;
    }

    public override string? ExplainRejection(ReadOnlySpan<double> point) => Model.ExplainRejection(point);

    public override void Constrain(ReadOnlySpan<double> point, Span<double> values) => Model.Constrain(point, values);

    public override void Unconstrain(ReadOnlySpan<double> values, Span<double> point) => Model.Unconstrain(values, point);

    internal override void Keep(ReadOnlySpan<double> point, Span<double> values) => Model.Keep(point, values);

    internal override ArgumentException? FindBadData(ReadOnlySpan<double> point, string preface) => Model.FindBadData(point, preface);

    internal override Target Prepare(Context context, ReadOnlySpan<double> near) => this;

    internal override int BatchSize(int points, int threads) => points < 2 || !Pays(Product.Gradient, points)
        ? 1
        : Math.Min(Math.Min(points, Wide.MostAt(_width)), Wide.For(Math.Max(Wide.LanesOf(_width), (points + threads - 1) / threads)));

    internal override void Review(Context context, ReadOnlySpan<double> near)
    {
        _isReviewed = true;
        if (_obstacle is not null || _misses <= MostMisses * (context.Counters.GradientEvaluations - _reviewed))
        {
            Forget(context);
        }
        else if (_retraces++ < MostRetraces)
        {
            _isCareful |= 2 * _badSlopes > _misses;
            MoveTo(context, near);
        }
        else if (_compiler.FindBranch(Model, TracePoint, MissedPoint) is { } branch)
        {
            Refuse(branch);
        }
    }

    private void MoveTo(Context context, ReadOnlySpan<double> near)
    {
        (_obstacle, _fewest) = (null, 0);
        Array.Clear(_readiness);
        var random = new RandomStream(seed: 0, stream: 0);
        for (int k = 0; k < _d; k++)
        {
            double center = near.IsEmpty ? 0 : near[k];
            TracePoint[k] = center + (Nudge * (random.NextUniform() - 0.5));
        }

        Forget(context);
    }

    private void Forget(Context context) =>
        (_misses, _badSlopes, _hasMissed, _reviewed) = (0, 0, false, context.Counters.GradientEvaluations);

    private void Refuse(string obstacle)
    {
        _obstacle = obstacle;
        _readiness[(int)Product.Gradient] = _readiness[(int)Product.Hessian] = Readiness.Refused;
    }

    /// <summary>
    /// Whether a replay of so many points at once is quicker than the tape, whose own vector operations fill the lanes too.
    /// </summary>
    private bool Pays(Product product, int points) => IsReady(Product.Gradient) && points >= _fewest && IsReady(product);

    /// <summary>Compiles a routine when any thread first needs it.</summary>
    private bool IsReady(Product product)
    {
        if (Volatile.Read(ref System.Runtime.CompilerServices.Unsafe.As<Readiness, int>(ref _readiness[(int)product])) == 0)
        {
            lock (_lock)
            {
                if (_readiness[(int)product] == Readiness.Untried)
                {
                    string? obstacle = Compile(product);
                    _obstacle = product == Product.Gradient ? obstacle : _obstacle;
                    Interlocked.Exchange(ref _readiness[(int)product], obstacle is null ? Readiness.Ready : Readiness.Refused);
                }
            }
        }

        return _readiness[(int)product] == Readiness.Ready;
    }

    private string? Compile(Product product)
    {
        Routine routine = _routines[(int)product];
        string? obstacle = _compiler.Compile(Model, product, TracePoint, _isCareful, routine)
            ?? (2L * routine.Slots * sizeof(double) > MostSlotBytes ? "it keeps too many numbers at once to replay" : null);
        if (obstacle is not null || product != Product.Gradient)
        {
            return obstacle;
        }

        // Beyond one vector more points cost more, and only a full batch, which shares the decoding best, is sure to gain.
        long fewest = (routine.Cost + _compiler.TapeCost - 1) / Math.Max(_compiler.TapeCost, 1);
        int most = Math.Min(Wide.MostAt(_width), LanesOf(routine));
        _fewest = fewest <= Math.Min(Wide.LanesOf(_width), most) ? (int)fewest : fewest <= most ? most : int.MaxValue;
        return Check(routine);
    }

    /// <summary>Compares the replay with the tape at a second point, which finds a model that depends on more than the trace saw.</summary>
    private unsafe string? Check(Routine routine)
    {
        using var memory = new Rented(3 * _d);
        Span<double> point = memory.Span[.._d], taped = memory.Span.Slice(_d, _d), replayed = memory.Span[(2 * _d)..];
        for (int k = 0; k < _d; k++)
        {
            point[k] = TracePoint[k] + (Nudge / (2 + k));
        }

        double expected = Model.LogDensity(point, taped), actual = 0;
        Faults faults;
        fixed (double* x = point, score = replayed)
        {
            faults = Replay(routine, 1, Batch.Rows(x, _d), default, Batch.Rows(score, _d), &actual);
        }

        if (faults.Guards != 0 || !double.IsFinite(expected + Vectors.Sum(taped)))
        {
            return null;
        }

        if (faults.Results != 0 && !_isCareful)
        {
            _isCareful = true;
            return Compile(Product.Gradient);
        }

        Vectors.AddScaled(-1, taped, replayed);
        return Math.Abs(actual - expected) > Agreement * (1 + Math.Abs(expected))
            || Vectors.SumOfSizes(replayed) > Agreement * (1 + Math.Abs(expected) + Vectors.SumOfSizes(taped))
            ? "its result depends on more than its arithmetic on the parameters"
            : null;
    }
}
