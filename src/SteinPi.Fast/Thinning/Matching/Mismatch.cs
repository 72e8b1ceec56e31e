using System.Runtime.CompilerServices;
using SteinPi.Numerics;

namespace SteinPi.Thinning;

/// <summary>
/// What each candidate would add, as one more pick, to the picks' squared discrepancy from their target, up to a common factor and
/// offset: k(x, x)/2 − μ(x) + Σ [k(x, pick) − μ(x)], where μ is the <see cref="MeanEmbedding"/>.
/// </summary>
internal unsafe struct Mismatch : IJob, ISimdLoop<double>
{
    public const int None = -1;

    private const int ValuesInTask = 1 << 14;
    private const int NoiseOffsets = 1 << 12;

    private readonly Context _context;
    private readonly ShapePoints _points;
    private readonly ShapeKernel _kernel;
    private readonly Block<double> _means;
    private readonly Block<double> _costs;

    // Infinite for padding and for candidates that are barred, and otherwise zero.
    private readonly Block<double> _bars;
    private readonly Block<double> _noise;
    private readonly Block<(double Cost, int Index)> _bestOfTask;
    private readonly int _pointsInTask;
    private RandomStream _random = new(seed: 0, stream: 1);
    private (int Added, int Removed, double Temperature, int NoiseOffset) _step;
    private int _task;

    /// <summary>Starts with no picks.</summary>
    public Mismatch(Context context, in ShapePoints points, Block<double> means)
    {
        (_context, _points, _kernel, _means) = (context, points, new(points.Dimension), means);
        (_costs, _bars) = (context.Arena.TakeZeroed<double>(means.Length), context.Arena.TakeZeroed<double>(means.Length));
        _bars.Span[points.Count..].Fill(double.PositiveInfinity);
        _pointsInTask = Dense.Pieces(ValuesInTask, (points.Dimension + 4) * ShapePoints.Lanes) * ShapePoints.Lanes;
        _bestOfTask = context.Arena.Take<(double, int)>(Dense.Pieces(means.Length, _pointsInTask));
        _noise = context.Arena.Take<double>(means.Length + NoiseOffsets);
        foreach (ref double gumbel in _noise.Span)
        {
            gumbel = -Math.Log(-Math.Log(Math.Max(_random.NextUniform(), double.Epsilon)));
        }

        for (int i = 0; i < points.Count; i++)
        {
            double square = points[i, 2 * points.Dimension], diagonal = _kernel.Covariances * square * square;
            for (int k = 0; k < points.Dimension; k++)
            {
                double u = points[i, k];
                diagonal += ShapeKernel.Stretch(u) + u * u * (ShapeKernel.Means + ShapeKernel.Variances * u * u);
            }

            _costs[i] = diagonal / 2 - means[i];
        }
    }

    public readonly ReadOnlySpan<double> Costs => _costs.Span[.._points.Count];

    public readonly void Bar(int candidate, bool isBarred) => _bars[candidate] = isBarred ? double.PositiveInfinity : 0;

    /// <summary>Adds a pick, perhaps removes one, and returns a candidate with a chance in proportion to exp(−cost/temperature).</summary>
    public int Update(int added, int removed, double temperature)
    {
        _step = (added, removed, temperature, (int)(_random.NextUniform() * NoiseOffsets));
        _context.Team.For(_bestOfTask.Length, this);
        (double Cost, int Index) best = _bestOfTask[0];
        foreach ((double Cost, int Index) other in _bestOfTask.Span)
        {
            best = other.Cost < best.Cost ? other : best;
        }

        return best.Index;
    }

    public readonly void Run(int task, int seat)
    {
        Mismatch loop = this with { _task = task };
        Simd.Run<Mismatch, double>(_context.Width, ref loop);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public readonly void Run<V>()
        where V : struct, ISimd<V, double>
    {
        (ShapePoints points, ShapeKernel kernel, bool removes) = (_points, _kernel, _step.Removed != None);
        double* added = points.Address(_step.Added), removed = points.Address(removes ? _step.Removed : 0);
        double* costs = _costs.Pointer, noise = _noise.Pointer + _step.NoiseOffset, lanes = stackalloc double[ShapePoints.Lanes];
        nint half = points.Dimension * ShapePoints.Lanes;
        (double least, int best) = (double.MaxValue, None);
        for (int i = _task * _pointsInTask, end = Math.Min(i + _pointsInTask, _costs.Length); i < end; i += V.Count)
        {
            double* own = points.Address(i);
            V gain = default, loss = default, gainDot = default, lossDot = default;
            for (nint field = 0; field < half; field += ShapePoints.Lanes)
            {
                V u = V.Load(own + field), z = V.Load(own + half + field);
                gain = ShapeKernel.AddMarginal<V>(u, V.Broadcast(added[field]), gain);
                loss = ShapeKernel.AddMarginal<V>(u, V.Broadcast(removed[field]), loss);
                gainDot = V.MultiplyAdd(z, V.Broadcast(added[half + field]), gainDot);
                lossDot = V.MultiplyAdd(z, V.Broadcast(removed[half + field]), lossDot);
            }

            V square = V.Load(own + 2 * half);
            gain = kernel.AddJoint<V>(gainDot, square + V.Broadcast(added[2 * half]), gain);
            loss = removes
                ? kernel.AddJoint<V>(lossDot, square + V.Broadcast(removed[2 * half]), loss)
                : V.Load(_means.Pointer + i);
            V cost = V.Load(costs + i) + (gain - loss);
            V.Store(cost, costs + i);

            // The least of the costs under Gumbel noise is a draw from their Boltzmann distribution.
            cost = cost + V.Load(_bars.Pointer + i);
            cost = V.NegatedMultiplyAdd(V.Broadcast(_step.Temperature), V.Load(noise + i), cost);
            if (V.LessOrEqualMask(cost, V.Broadcast(least)) != 0)
            {
                V.Store(cost, lanes);
                for (int lane = 0; lane < V.Count; lane++)
                {
                    (least, best) = lanes[lane] < least ? (lanes[lane], i + lane) : (least, best);
                }
            }
        }

        _bestOfTask[_task] = (least, best);
    }
}
