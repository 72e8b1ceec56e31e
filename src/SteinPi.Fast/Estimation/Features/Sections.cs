using System.Runtime.CompilerServices;
using SteinPi.Numerics;

namespace SteinPi.Estimation;

/// <summary>
/// The Langevin kernel k(·, y) at some landmarks y among the draws. They carry skewed posteriors, where polynomials do little.
/// The length scales are so long that no draw is far from the centre, and so dot products lose no digits.
/// </summary>
internal readonly unsafe struct Sections
{
    // Squared length scales in whitened coordinates, over d. Broad sections act as smooth vector fields of high degree, which need
    // not be gradients as the polynomials' are. Local ones then fit what is left in the bulk.
    private const double BroadScale = 50;
    private const double LocalScale = 3;
    private const double GoldenRatio = 0.6180339887498949;

    private readonly Phase _landmarks;
    private readonly int _broad;

    /// <summary>Picks landmarks so that any first few are spread over the whole run.</summary>
    public Sections(Arena arena, in Coordinates coordinates, in Batches batches, int count)
    {
        Block<int> rows = arena.Take<int>(count);
        for (int i = 0; i < count; i++)
        {
            rows[i] = batches.Rows[(int)((i + 1) * GoldenRatio % 1 * batches.Rows.Length)];
        }

        _broad = BroadAmong(count);
        _landmarks = coordinates.Whiten(arena, coordinates.Load(arena, new(arena, rows, arena.TakeZeroed<double>(count))));
    }

    /// <summary>How many of so many sections are broad. They come first.</summary>
    public static int BroadAmong(int count) => count < 64 ? count : count * 5 / 8;

    /// <summary>Writes as many sections as there are columns.</summary>
    public void Write(Context context, in Phase white, Matrix<double> columns)
    {
        using Arena.Scope scope = context.Arena.Open();
        var loop = new Loop(white, _landmarks, _broad, columns, Matrix<double>.Take(context.Arena, columns.Rows, 2));
        Simd.Run<Loop, double>(context.Width, ref loop);
    }

    /// <summary>With δ = z − y and q = 1 + a·|δ|², k = [ t·t_y + a·(d + (t − t_y)·δ)/q − 3a·(q − 1)/q² ] / √q.</summary>
    private readonly struct Loop(Phase white, Phase landmarks, int broad, Matrix<double> columns, Matrix<double> own) : ISimdLoop<double>
    {
        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        public void Run<V>()
            where V : struct, ISimd<V, double>
        {
            int d = white.Positions.Columns;
            double* z = white.Positions.Pointer, t = white.Scores.Pointer, squares = own.Pointer, pulls = own.Pointer + own.Stride;
            nint stride = white.Positions.Stride, landmarkStride = landmarks.Positions.Stride;
            for (nint row = 0; row < columns.Rows; row += V.Count)
            {
                V square = default, pull = V.Broadcast(d);
                for (nint at = row; at < d * stride; at += stride)
                {
                    V position = V.Load(z + at);
                    (square, pull) = (V.MultiplyAdd(position, position, square), V.MultiplyAdd(position, V.Load(t + at), pull));
                }

                V.Store(square, squares + row);
                V.Store(pull, pulls + row);
            }

            for (int j = 0; j < columns.Columns; j++)
            {
                double* y = landmarks.Positions.Pointer + j, ty = landmarks.Scores.Pointer + j;
                double* column = columns.Pointer + (nint)j * columns.Stride;
                V a = V.Broadcast(1 / ((j < broad ? BroadScale : LocalScale) * d));
                double square = 0, pull = 0;
                for (nint at = 0; at < d * landmarkStride; at += landmarkStride)
                {
                    (square, pull) = (square + y[at] * y[at], pull + y[at] * ty[at]);
                }

                for (nint row = 0; row < columns.Rows; row += 2 * V.Count)
                {
                    Sums<V> first = default, second = default;
                    for (nint k = 0, at = row; k < d * landmarkStride; k += landmarkStride, at += stride)
                    {
                        V position = V.Broadcast(y[k]), score = V.Broadcast(ty[k]);
                        first.Add(V.Load(z + at), V.Load(t + at), position, score);
                        second.Add(V.Load(z + at + V.Count), V.Load(t + at + V.Count), position, score);
                    }

                    V.Store(first.Finish(a, squares + row, pulls + row, square, pull), column + row);
                    V.Store(second.Finish(a, squares + row + V.Count, pulls + row + V.Count, square, pull), column + row + V.Count);
                }
            }
        }
    }

    private struct Sums<V>
        where V : struct, ISimd<V, double>
    {
        private V _positions, _scores, _scoreByLandmark, _positionByLandmark;

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public void Add(V z, V t, V y, V ty)
        {
            _positions = V.MultiplyAdd(z, y, _positions);
            _scores = V.MultiplyAdd(t, ty, _scores);
            _scoreByLandmark = V.MultiplyAdd(t, y, _scoreByLandmark);
            _positionByLandmark = V.MultiplyAdd(z, ty, _positionByLandmark);
        }

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public readonly V Finish(V a, double* square, double* pull, double landmarkSquare, double landmarkPull)
        {
            V squares = V.Load(square) + V.Broadcast(landmarkSquare);
            V distance = a * V.NegatedMultiplyAdd(V.Broadcast(2), _positions, squares);
            V root = V.Broadcast(1) / V.Sqrt(distance + V.Broadcast(1)), inverse = root * root;
            V cross = V.Load(pull) + V.Broadcast(landmarkPull) - (_scoreByLandmark + _positionByLandmark);
            V bracket = V.NegatedMultiplyAdd(distance * V.Broadcast(3), inverse, cross);
            return root * V.MultiplyAdd(a * inverse, bracket, _scores);
        }
    }
}
