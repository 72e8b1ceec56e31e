using System.Runtime.CompilerServices;
using SteinPi.Numerics;

namespace SteinPi.Weighting;

/// <summary>
/// L ← the Cholesky factor of L·Lᵀ + W·Wᵀ, by Householder reflections that fold W into one column of L after another.
/// They are orthogonal, so the factor stays accurate however often points leave it.
/// </summary>
/// <remarks>
/// W lies in strips of <see cref="Strip"/> rows, each column by column. Whole strips of L are read and written, so it needs that many
/// spare rows and columns, and its upper triangle is scratch.
/// </remarks>
internal unsafe struct FactorUpdate : IJob, ISimdLoop<double>
{
    public const int Strip = 16;

    /// <summary>The most columns of W: a strip of it and a strip's reflections then share the first-level cache.</summary>
    public const int MostRank = 64;

    // Four reflections are applied at once. A group holds their vectors interleaved, then a 4 × 4 matrix with each one's τ on the
    // diagonal and their products below it.
    private const int Group = 4;
    private const int Coefficients = Group * MostRank;
    private const int GroupLength = Coefficients + Group * Group;
    private const int PanelLength = Strip / Group * GroupLength;
    private const int LeastTaskWork = 2048;

    private SimdWidth _width;
    private Matrix<double> _lower;
    private Block<double> _spill;
    private Block<int> _starts;
    private Block<double> _reflections;
    private int _panel;
    private int _stripsInTask;

    // The arguments of the vector loop.
    private int _strip;
    private int _firstGroup;
    private int _endGroup;
    private int _rank;

    /// <param name="context">Supplies the threads.</param>
    /// <param name="lower">L.</param>
    /// <param name="spill">W, which is destroyed.</param>
    /// <param name="starts">For each column of W, the row above which it is zero, in ascending order.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Apply(Context context, Matrix<double> lower, Block<double> spill, Block<int> starts)
    {
        using Arena.Scope scope = context.Arena.Open();
        var update = new FactorUpdate
        {
            _width = context.Width,
            _lower = lower,
            _spill = spill,
            _starts = starts,
            _reflections = context.Arena.Take<double>(2 * PanelLength),
        };
        int strips = Dense.Pieces(lower.Rows, Strip), first = starts[0] / Strip;
        if (first < strips)
        {
            update.Reflect(first);
        }

        for (update._panel = first; update._panel < strips - 1; update._panel++)
        {
            update._stripsInTask = Dense.Pieces(LeastTaskWork, Strip * (update.RankOf(update._panel) + 4));
            context.Team.For(Dense.Pieces(strips - 1 - update._panel, update._stripsInTask), update);
        }
    }

    /// <summary>Applies a panel's reflections to some strips below it. The first task then prepares the next panel's.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public readonly void Run(int task, int seat)
    {
        FactorUpdate loop = this with { _firstGroup = _panel * Group, _endGroup = (_panel + 1) * Group, _rank = RankOf(_panel) };
        int first = _panel + 1 + task * _stripsInTask, end = Math.Min(first + _stripsInTask, Dense.Pieces(_lower.Rows, Strip));
        for (loop._strip = first; loop._strip < end; loop._strip++)
        {
            Simd.Run<FactorUpdate, double>(_width, ref loop);
        }

        if (task == 0)
        {
            Reflect(first);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    public readonly void Run<V>()
        where V : struct, ISimd<V, double>
    {
        nint stride = _lower.Stride;
        for (int group = _firstGroup; group < _endGroup; group++)
        {
            double* vectors = ReflectionsOf(group), c = vectors + Coefficients, end = vectors + Group * _rank;
            for (int lane = 0; lane < Strip; lane += 2 * V.Count)
            {
                double* spill = SpillOf(_strip) + lane, column = _lower.Pointer + group * Group * stride + _strip * Strip + lane;
                Pair<V> s0 = default, s1 = default, s2 = default, s3 = default;
                for (double* u = vectors, w = spill; u < end; u += Group, w += Strip)
                {
                    var rows = Pair<V>.Load(w);
                    s0.Add(rows, u[0]);
                    s1.Add(rows, u[1]);
                    s2.Add(rows, u[2]);
                    s3.Add(rows, u[3]);
                }

                s0.Reflect(column, c[0]);
                s1.Subtract(s0, c[4]);
                s1.Reflect(column + stride, c[5]);
                s2.Subtract(s0, c[8]);
                s2.Subtract(s1, c[9]);
                s2.Reflect(column + 2 * stride, c[10]);
                s3.Subtract(s0, c[12]);
                s3.Subtract(s1, c[13]);
                s3.Subtract(s2, c[14]);
                s3.Reflect(column + 3 * stride, c[15]);
                for (double* u = vectors, w = spill; u < end; u += Group, w += Strip)
                {
                    var rows = Pair<V>.Load(w);
                    rows.Subtract(s0, u[0]);
                    rows.Subtract(s1, u[1]);
                    rows.Subtract(s2, u[2]);
                    rows.Subtract(s3, u[3]);
                    rows.Store(w);
                }
            }
        }
    }

    /// <summary>Finds the reflections of a panel from its strip on the diagonal, and applies them there.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    [SkipLocalsInit]
    private readonly void Reflect(int panel)
    {
        FactorUpdate loop = this with { _strip = panel, _rank = RankOf(panel) };
        Span<double> rows = stackalloc double[Group * MostRank];
        for (int group = panel * Group; group < (panel + 1) * Group; group++)
        {
            FindGroup(group, rows, loop._rank);
            (loop._firstGroup, loop._endGroup) = (group, group + 1);
            Simd.Run<FactorUpdate, double>(_width, ref loop);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private readonly void FindGroup(int group, Span<double> rows, int rank)
    {
        double* vectors = ReflectionsOf(group), c = vectors + Coefficients;
        new Span<double>(vectors, GroupLength).Clear();
        for (int a = 0, row = group * Group; a < Group && row < _lower.Rows; a++, row++)
        {
            Span<double> u = rows.Slice(a * rank, rank);
            double* w = SpillOf(row / Strip) + row % Strip;
            for (int k = 0; k < rank; k++)
            {
                u[k] = w[k * Strip];
            }

            for (int b = 0; b < a; b++)
            {
                Span<double> earlier = rows.Slice(b * rank, rank);
                Vectors.AddScaled(-c[b * Group + b] * (_lower[row, row - a + b] + Vectors.Dot(earlier, u)), earlier, u);
            }

            double pivot = _lower[row, row], norm = Math.Sqrt(pivot * pivot + Vectors.Dot(u, u)), scale = 1 / (pivot + norm);
            c[a * Group + a] = (pivot + norm) / norm;
            for (int k = 0; k < rank; k++)
            {
                vectors[k * Group + a] = u[k] *= scale;
            }

            for (int b = 0; b < a; b++)
            {
                c[a * Group + b] = Vectors.Dot(rows.Slice(b * rank, rank), u);
            }
        }
    }

    /// <summary>How many columns of W have begun by the end of a panel.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private readonly int RankOf(int panel)
    {
        int rank = _starts.Length;
        while (_starts[rank - 1] >= (panel + 1) * Strip)
        {
            rank--;
        }

        return rank;
    }

    private readonly double* SpillOf(int strip) => _spill.Pointer + strip * Strip * _starts.Length;

    // Two panels take turns, so that one can be found while the other is applied.
    private readonly double* ReflectionsOf(int group) => _reflections.Pointer + group % (2 * Strip / Group) * GroupLength;

    /// <summary>Two vectors of consecutive rows.</summary>
    private struct Pair<V>
        where V : struct, ISimd<V, double>
    {
        private V _first;
        private V _second;

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public static Pair<V> Load(double* source) => new() { _first = V.Load(source), _second = V.Load(source + V.Count) };

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public readonly void Store(double* destination)
        {
            V.Store(_first, destination);
            V.Store(_second, destination + V.Count);
        }

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public void Add(Pair<V> rows, double factor)
        {
            V factors = V.Broadcast(factor);
            _first = V.MultiplyAdd(rows._first, factors, _first);
            _second = V.MultiplyAdd(rows._second, factors, _second);
        }

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public void Subtract(Pair<V> rows, double factor)
        {
            V factors = V.Broadcast(factor);
            _first = V.NegatedMultiplyAdd(rows._first, factors, _first);
            _second = V.NegatedMultiplyAdd(rows._second, factors, _second);
        }

        /// <summary>s ← τ·(s + l), and l ← s − l: the reflected column, negated to keep the diagonal positive.</summary>
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public void Reflect(double* column, double tau)
        {
            V factors = V.Broadcast(tau), first = V.Load(column), second = V.Load(column + V.Count);
            _first = factors * (_first + first);
            _second = factors * (_second + second);
            V.Store(_first - first, column);
            V.Store(_second - second, column + V.Count);
        }
    }
}
