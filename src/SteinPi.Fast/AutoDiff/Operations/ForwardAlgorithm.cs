using System.Runtime.CompilerServices;
using SteinPi.Numerics;

namespace SteinPi.AutoDiff;

/// <summary>A number of states, which the compiler may know.</summary>
internal interface IStateCount
{
    static abstract int Of(int states);
}

/// <summary>The usual case, in which the loops over states unroll.</summary>
internal readonly struct TwoStates : IStateCount
{
    public static int Of(int states) => 2;
}

internal readonly struct AnyStates : IStateCount
{
    public static int Of(int states) => states;
}

/// <summary>The likelihood Z = Σₖ αₜ(k) at the last t of a hidden Markov model, where α₀ = π ∘ b₀ and αₜ = (αₜ₋₁·A) ∘ bₜ.</summary>
/// <remarks>
/// Each emission bₜ is scaled to keep α in range. Z is linear in each, so the scales count as constants. The step's operands are the
/// rows of A followed by π, and the scaled emissions followed by the slots of their logarithms. α has slots of its own in every plane.
/// </remarks>
internal readonly unsafe struct ForwardAlgorithm<TStates> : IOperation
    where TStates : struct, IStateCount
{
    private const double SmallestTotal = 1e-20;

    public static Real Apply(ReadOnlySpan<RealVector> logEmissions, ReadOnlySpan<RealVector> transitions, RealVector initial)
    {
        Tape tape = Tape.Current;
        int states = initial.Length, length = logEmissions[0].Length, chain = tape.Allocate(checked(states * (states + 1)));
        for (int j = 0; j <= states; j++)
        {
            for (int k = 0; k < states; k++)
            {
                Real probability = j < states ? transitions[j][k] : initial[k];
                if (!(probability >= 0))
                {
                    return double.NaN;
                }

                tape.Assign(chain + (j * states) + k, probability);
            }
        }

        int stride = Simd.Pad(length), emissions = tape.Allocate(checked(states * (stride + 1)));
        for (int k = 0; k < states; k++)
        {
            int slot = logEmissions[k].Place(tape).Slot;
            ((int*)(tape.Values + emissions + (states * stride)))[k] = slot;
        }

        int result = tape.Allocate(checked(2 + (states * length)));
        tape.Perform<ForwardAlgorithm<TStates>>(isVariable: true, result, length, new(chain, true), new(emissions, true), states);
        return Functions.Log(tape.Read(result)) + tape.Values[result + 1 + (states * length)];
    }

    /// <summary>A trace cannot rescale only when it must, so <see cref="Densities.HiddenMarkov"/> gives it the plain recursion.</summary>
    public static void Show(Observer observer, Tape tape, in Step step)
    {
    }

    /// <summary>Sets α and Z, and after α the logarithm of all that scaling took out.</summary>
    public static void Values<V>(Tape tape, in Step step)
        where V : struct, ISimd<V, double>
    {
        var s = new Shape(tape, step);
        tape.Values[s.Alpha(s.Length)] = Exponentiate<V>(tape.Values, s) + Filter(tape.Values, s);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Adjoints<V>(Tape tape, in Step step)
        where V : struct, ISimd<V, double>
    {
        var s = new Shape(tape, step);
        double* values = tape.Values, adjoints = tape.Adjoints, a = values + s.Chain;
        if (!s.Seed(adjoints))
        {
            return;
        }

        for (nint t = s.Length - 1; t >= 0; t--)
        {
            nint now = s.Alpha(t), before = now - s.States;
            for (int k = 0; k < s.States; k++)
            {
                adjoints[s.LogEmission(t, k)] += adjoints[now + k] * values[now + k];
                double toPrior = adjoints[now + k] * s.Emission(t, k);
                if (t == 0)
                {
                    adjoints[s.Initial + k] += toPrior;
                    continue;
                }

                for (int j = 0; j < s.States; j++)
                {
                    adjoints[before + j] += toPrior * a[(j * s.States) + k];
                    adjoints[s.Chain + (j * s.States) + k] += toPrior * values[before + j];
                }
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Tangents<V>(Tape tape, in Step step)
        where V : struct, ISimd<V, double>
    {
        var s = new Shape(tape, step);
        double* values = tape.Values, tangents = tape.Tangents;
        for (nint t = 0; t < s.Length; t++)
        {
            nint now = s.Alpha(t), before = now - s.States;
            for (int k = 0; k < s.States; k++)
            {
                double prior = t == 0
                    ? tangents[s.Initial + k]
                    : s.Predict(values + before, tangents + s.Chain, k) + s.Predict(tangents + before, values + s.Chain, k);
                tangents[now + k] = (prior * s.Emission(t, k)) + (values[now + k] * tangents[s.LogEmission(t, k)]);
            }
        }

        s.SumLast(tangents);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void SecondAdjoints<V>(Tape tape, in Step step)
        where V : struct, ISimd<V, double>
    {
        var s = new Shape(tape, step);
        double* values = tape.Values, adjoints = tape.Adjoints, tangents = tape.Tangents, seconds = tape.SecondAdjoints;
        if (!s.Seed(seconds) && adjoints[step.Result] == 0)
        {
            return;
        }

        for (nint t = s.Length - 1; t >= 0; t--)
        {
            nint now = s.Alpha(t), before = now - s.States;
            for (int k = 0; k < s.States; k++)
            {
                double adjoint = adjoints[now + k], second = seconds[now + k], emission = s.Emission(t, k);
                seconds[s.LogEmission(t, k)] += (second * values[now + k]) + (adjoint * tangents[now + k]);
                double toPrior = adjoint * emission, secondToPrior = (second * emission) + (toPrior * tangents[s.LogEmission(t, k)]);
                if (t == 0)
                {
                    seconds[s.Initial + k] += secondToPrior;
                    continue;
                }

                for (int j = 0; j < s.States; j++)
                {
                    nint entry = s.Chain + (j * s.States) + k;
                    seconds[before + j] += (secondToPrior * values[entry]) + (toPrior * tangents[entry]);
                    seconds[entry] += (secondToPrior * values[before + j]) + (toPrior * tangents[before + j]);
                }
            }
        }
    }

    /// <summary>Sets the emissions, scaling the largest at each time to 1, and returns the logarithm of what was taken out.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static double Exponentiate<V>(double* values, Shape s)
        where V : struct, ISimd<V, double>
    {
        V logScale = default;
        for (int t = 0; t < s.Length; t += V.Count)
        {
            V largest = double.MinValue;
            for (int k = 0; k < s.States; k++)
            {
                V log = V.Load(values + s.LogEmission(t, k));
                largest = V.IfLess(largest, log, log, largest);
            }

            logScale += SimdMath.Head(largest, s.Length - t, 0);
            for (int k = 0; k < s.States; k++)
            {
                V log = V.Load(values + s.LogEmission(t, k)) - largest;
                V.Store(SimdMath.Exp(SimdMath.Head(log, s.Length - t, 0)), (double*)Unsafe.AsPointer(ref s.Emission(t, k)));
            }
        }

        return V.Sum(logScale);
    }

    /// <summary>Sets α and Z, scaling again whenever α drifts far from 1, and returns the logarithm of what was taken out.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static double Filter(double* values, Shape s)
    {
        double logScale = 0;
        for (nint t = 0; t < s.Length; t++)
        {
            double* alpha = values + s.Alpha(t);
            double total = 0;
            for (int k = 0; k < s.States; k++)
            {
                double prior = t == 0 ? values[s.Initial + k] : s.Predict(alpha - s.States, values + s.Chain, k);
                total += alpha[k] = prior * s.Emission(t, k);
            }

            if (total is (> 0 and < SmallestTotal) or > 1 / SmallestTotal)
            {
                logScale += Math.Log(total);
                for (int k = 0; k < s.States; k++)
                {
                    alpha[k] /= total;
                    s.Emission(t, k) /= total;
                }
            }
        }

        s.SumLast(values);
        return logScale;
    }

    /// <summary>Where everything is. Apart from the emissions, these are slots, and so serve for any plane.</summary>
    [method: MethodImpl(MethodImplOptions.AggressiveInlining)]
    private readonly struct Shape(Tape tape, in Step step)
    {
        public readonly int Length = step.Length;
        public readonly nint Chain = step.A.Slot;

        private readonly int _states = step.Extra;
        private readonly nint _result = step.Result, _stride = Simd.Pad(step.Length);
        private readonly double* _emissions = tape.Values + step.B.Slot;
        private readonly int* _logEmissions = (int*)(tape.Values + step.B.Slot + (step.Extra * Simd.Pad(step.Length)));

        public int States => TStates.Of(_states);

        public nint Initial => Chain + (States * States);

        public nint Alpha(nint t) => _result + 1 + (t * States);

        public nint LogEmission(nint t, int k) => _logEmissions[k] + t;

        public ref double Emission(nint t, int k) => ref _emissions[(k * _stride) + t];

        /// <summary>Element k of a row vector times a matrix.</summary>
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public double Predict(double* row, double* matrix, int k)
        {
            double sum = row[0] * matrix[k];
            for (int j = 1; j < States; j++)
            {
                sum += row[j] * matrix[(j * States) + k];
            }

            return sum;
        }

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public void SumLast(double* plane)
        {
            plane[_result] = 0;
            for (int k = 0; k < States; k++)
            {
                plane[_result] += plane[Alpha(Length - 1) + k];
            }
        }

        /// <summary>Passes Z's adjoint to the last α, and says whether it is other than 0.</summary>
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public bool Seed(double* plane)
        {
            new Span<double>(plane + Alpha(Length - 1), States).Fill(plane[_result]);
            return plane[_result] != 0;
        }
    }
}
