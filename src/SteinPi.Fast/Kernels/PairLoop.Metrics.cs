using System.Runtime.CompilerServices;

namespace SteinPi.Kernels;

// The sums over coordinates, one way for each kind of metric.
internal static unsafe partial class PairLoop<V>
{
    private interface IMetric
    {
        /// <summary>The sums for the two vectors of lanes that start at <paramref name="x"/>.</summary>
        static abstract void Sum(in Constants constants, double* x, double* y, out Sums first, out Sums second);
    }

    private struct Sums
    {
        /// <summary>|δ|²</summary>
        public V Distance;

        /// <summary>Σ λ·δ²</summary>
        public V Curvature;

        /// <summary>tr A + Σ √λ·δ·(s_x − s_y)</summary>
        public V Cross;

        /// <summary>s_x·s_y</summary>
        public V Scores;
    }

    private readonly struct Anisotropic : IMetric
    {
        [MethodImpl(Inline)]
        public static void Sum(in Constants constants, double* x, double* y, out Sums first, out Sums second)
        {
            first = second = new() { Cross = V.Broadcast(constants.Trace) };
            double* extras = y + constants.Fields;
            for (nint k = 0; k < 2 * constants.Dimension; k += 2, x += 2 * Lanes)
            {
                V position = V.Broadcast(y[k]), score = V.Broadcast(y[k + 1]);
                V lowered = V.Broadcast(extras[k]), eigenvalue = V.Broadcast(extras[k + 1]);
                Add(ref first, x, position, score, lowered, eigenvalue);
                Add(ref second, x + V.Count, position, score, lowered, eigenvalue);
            }
        }

        [MethodImpl(Inline)]
        private static void Add(ref Sums sums, double* x, V position, V score, V lowered, V eigenvalue)
        {
            V delta = position - V.Load(x), s = V.Load(x + Lanes);
            sums.Scores = V.MultiplyAdd(s, lowered, sums.Scores);
            sums.Cross = V.MultiplyAdd(delta, score - s, sums.Cross);
            V square = delta * delta;
            sums.Distance = square + sums.Distance;
            sums.Curvature = V.MultiplyAdd(square, eigenvalue, sums.Curvature);
        }
    }

    private readonly struct Isotropic : IMetric
    {
        [MethodImpl(Inline)]
        public static void Sum(in Constants constants, double* x, double* y, out Sums first, out Sums second)
        {
            first = second = new() { Cross = V.Broadcast(constants.Trace) };
            for (nint k = 0; k < 2 * constants.Dimension; k += 2, x += 2 * Lanes)
            {
                V position = V.Broadcast(y[k]), score = V.Broadcast(y[k + 1]);
                Add(ref first, x, position, score);
                Add(ref second, x + V.Count, position, score);
            }

            Finish(ref first, constants);
            Finish(ref second, constants);
        }

        [MethodImpl(Inline)]
        private static void Add(ref Sums sums, double* x, V position, V score)
        {
            V delta = position - V.Load(x), s = V.Load(x + Lanes);
            sums.Distance = V.MultiplyAdd(delta, delta, sums.Distance);
            sums.Scores = V.MultiplyAdd(s, score, sums.Scores);
            sums.Cross = V.MultiplyAdd(delta, score - s, sums.Cross);
        }

        [MethodImpl(Inline)]
        private static void Finish(ref Sums sums, in Constants constants)
        {
            sums.Curvature = sums.Distance * V.Broadcast(constants.Eigenvalue);
            sums.Scores = sums.Scores * V.Broadcast(constants.InverseEigenvalue);
        }
    }

    /// <summary>
    /// With drifts b and mixing matrices N: scores = b_x·b_y, curvature = (N_xᵀδ)·(N_yᵀδ) and
    /// cross = tr(N_xᵀN_y) + b_x·N_yᵀδ − b_y·N_xᵀδ.
    /// </summary>
    private readonly struct Riemannian : IMetric
    {
        [MethodImpl(Inline)]
        public static void Sum(in Constants constants, double* x, double* y, out Sums first, out Sums second)
        {
            first = Sum(constants.Dimension, constants.Mixing, x, y);
            second = Sum(constants.Dimension, constants.Mixing, x + V.Count, y);
        }

        [MethodImpl(Hot)]
        private static Sums Sum(int d, int field, double* x, double* y)
        {
            Sums sums = default;
            for (int column = 0; column < d; column++)
            {
                V alongX = default, alongY = default;
                for (int k = 0; k < d; k++, field++)
                {
                    V delta = Delta(x, y, k), mixingX = V.Load(x + field * Lanes), mixingY = V.Broadcast(y[field]);
                    alongX = V.MultiplyAdd(mixingX, delta, alongX);
                    alongY = V.MultiplyAdd(mixingY, delta, alongY);
                    sums.Cross = V.MultiplyAdd(mixingX, mixingY, sums.Cross);
                }

                V driftX = V.Load(x + TileLayout.Score(column) * Lanes), driftY = V.Broadcast(y[TileLayout.Score(column)]);
                sums.Distance = V.MultiplyAdd(Delta(x, y, column), Delta(x, y, column), sums.Distance);
                sums.Curvature = V.MultiplyAdd(alongX, alongY, sums.Curvature);
                sums.Cross = V.NegatedMultiplyAdd(driftY, alongX, V.MultiplyAdd(driftX, alongY, sums.Cross));
                sums.Scores = V.MultiplyAdd(driftX, driftY, sums.Scores);
            }

            return sums;
        }

        [MethodImpl(Inline)]
        private static V Delta(double* x, double* y, int k) =>
            V.Load(x + TileLayout.Position(k) * Lanes) - V.Broadcast(y[TileLayout.Position(k)]);
    }
}
