using System.Runtime.CompilerServices;
using SteinPi.Numerics;

namespace SteinPi.Kernels;

// q^(−β), in two steps so that the first overlaps the sums.
internal static partial class PairLoop<V>
{
    private interface IPower
    {
        static abstract V Begin(V q);

        /// <summary>q^(−β), and 1/q.</summary>
        static abstract V Finish(V q, V begun, double beta, out V inverse);

        /// <summary>Both steps at once. It may differ from them in the last bit.</summary>
        static abstract V Whole(V q, double beta, out V inverse);
    }

    private readonly struct InverseRoot : IPower
    {
        [MethodImpl(Inline)]
        public static V Begin(V q) => V.InverseSqrtEstimate(q);

        [MethodImpl(Inline)]
        public static V Finish(V q, V begun, double beta, out V inverse)
        {
            V root = begun;
            if (V.EstimatesInverseSqrt)
            {
                // Five terms of (1 − e)^(−½) take a 12-bit estimate to full precision.
                V e = V.NegatedMultiplyAdd(q, root * root, V.Broadcast(1));
                V low = V.MultiplyAdd(e, V.Broadcast(3.0 / 8), V.Broadcast(0.5));
                V high = V.MultiplyAdd(e, V.Broadcast(35.0 / 128), V.Broadcast(5.0 / 16));
                root = V.MultiplyAdd(root * e, V.MultiplyAdd(e * e, high, low), root);
            }

            inverse = root * root;
            return root;
        }

        [MethodImpl(Inline)]
        public static V Whole(V q, double beta, out V inverse)
        {
            V root = Begin(q);
            if (!V.EstimatesInverseSqrt || V.Count < 8)
            {
                return Finish(q, root, beta, out inverse);
            }

            // AVX-512 estimates 14 bits, so four terms are enough.
            V e = V.NegatedMultiplyAdd(q, root * root, V.Broadcast(1));
            V series = V.MultiplyAdd(e, V.MultiplyAdd(e, V.Broadcast(5.0 / 16), V.Broadcast(3.0 / 8)), V.Broadcast(0.5));
            root = V.MultiplyAdd(root * e, series, root);
            inverse = root * root;
            return root;
        }
    }

    private readonly struct AnyPower : IPower
    {
        [MethodImpl(Inline)]
        public static V Begin(V q) => SimdMath.Log(q);

        [MethodImpl(Inline)]
        public static V Finish(V q, V begun, double beta, out V inverse)
        {
            inverse = V.Broadcast(1) / q;
            return SimdMath.Exp(begun * V.Broadcast(-beta));
        }

        [MethodImpl(Inline)]
        public static V Whole(V q, double beta, out V inverse) => Finish(q, Begin(q), beta, out inverse);
    }
}
