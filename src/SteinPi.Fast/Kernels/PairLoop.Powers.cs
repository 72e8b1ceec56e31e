using System.Runtime.CompilerServices;

namespace SteinPi.Kernels;

// q^(−β), in two steps so that the first overlaps the sums.
internal static partial class PairLoop<S, V>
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
        public static V Begin(V q) => S.InverseSqrtEstimate(q);

        [MethodImpl(Inline)]
        public static V Finish(V q, V begun, double beta, out V inverse)
        {
            V root = begun;
            if (S.EstimatesInverseSqrt)
            {
                // Five terms of (1 − e)^(−½) take a 12-bit estimate to full precision.
                V e = S.NegatedMultiplyAdd(q, S.Multiply(root, root), S.Broadcast(1));
                V low = S.MultiplyAdd(e, S.Broadcast(3.0 / 8), S.Broadcast(0.5));
                V high = S.MultiplyAdd(e, S.Broadcast(35.0 / 128), S.Broadcast(5.0 / 16));
                root = S.MultiplyAdd(S.Multiply(root, e), S.MultiplyAdd(S.Multiply(e, e), high, low), root);
            }

            inverse = S.Multiply(root, root);
            return root;
        }

        [MethodImpl(Inline)]
        public static V Whole(V q, double beta, out V inverse)
        {
            V root = Begin(q);
            if (!S.EstimatesInverseSqrt || S.Count < 8)
            {
                return Finish(q, root, beta, out inverse);
            }

            // AVX-512 estimates 14 bits, so four terms are enough.
            V e = S.NegatedMultiplyAdd(q, S.Multiply(root, root), S.Broadcast(1));
            V series = S.MultiplyAdd(e, S.MultiplyAdd(e, S.Broadcast(5.0 / 16), S.Broadcast(3.0 / 8)), S.Broadcast(0.5));
            root = S.MultiplyAdd(S.Multiply(root, e), series, root);
            inverse = S.Multiply(root, root);
            return root;
        }
    }

    private readonly struct AnyPower : IPower
    {
        [MethodImpl(Inline)]
        public static V Begin(V q) => S.Log(q);

        [MethodImpl(Inline)]
        public static V Finish(V q, V begun, double beta, out V inverse)
        {
            inverse = S.Divide(S.Broadcast(1), q);
            return S.Exp(S.Multiply(begun, S.Broadcast(-beta)));
        }

        [MethodImpl(Inline)]
        public static V Whole(V q, double beta, out V inverse) => Finish(q, Begin(q), beta, out inverse);
    }
}
