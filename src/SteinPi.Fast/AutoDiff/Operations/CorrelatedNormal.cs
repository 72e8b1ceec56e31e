using System.Runtime.CompilerServices;

namespace SteinPi.AutoDiff;

/// <summary>The normal log density of residuals r with covariance Σ, of which the lower triangle is read.</summary>
/// <remarks>
/// With P = Σ⁻¹ and α = P·r, the gradient is −α for r and (ααᵀ − P)/2 for Σ. Along a direction (ṙ, Σ̇), α̇ = P(ṙ − Σ̇α) and Ṗ = −PΣ̇P.
/// The memo holds P, α, and a matrix and a vector of scratch.
/// </remarks>
internal readonly unsafe struct CorrelatedNormal : IOperation
{
    public static Real Apply(in RealVector residuals, in RealVector covariance)
    {
        Tape tape = Tape.Current;
        Operand r = residuals.Place(tape), sigma = covariance.Place(tape);
        int n = residuals.Length, first = tape.Allocate(checked(2 * n * (n + 1))), result = tape.Allocate();
        var memo = new Memo(tape.Values + first, n);
        double logDeterminant = Invert(tape.Values + sigma.Slot, memo.Matrix, memo.Precision, n);
        for (int i = 0; i < n; i++)
        {
            memo.Alpha[i] = Dot(memo.Precision + (i * n), tape.Values + r.Slot, n);
        }

        tape.Record<CorrelatedNormal>(result, n, r, sigma, first);
        double value = (-0.5 * (logDeterminant + Dot(memo.Alpha, tape.Values + r.Slot, n))) - (n * Special.LogSqrtTwoPi);
        return new Real(value, tape.IdOf(result));
    }

    public static void Adjoints(Tape tape, in Step step) => AddGradient(tape, step, tape.Adjoints);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Tangents(Tape tape, in Step step)
    {
        int n = step.Length;
        var memo = new Memo(tape.Values + step.Extra, n);
        double* dSigma = tape.Tangents + step.B.Slot;
        double tangent = -Dot(memo.Alpha, tape.Tangents + step.A.Slot, n);
        for (int i = 0; i < n; i++)
        {
            for (int j = 0; j <= i; j++)
            {
                tangent += memo.Gradient(i, j) * dSigma[(i * n) + j];
            }
        }

        tape.Tangents[step.Result] = tangent;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void SecondAdjoints(Tape tape, in Step step)
    {
        AddGradient(tape, step, tape.SecondAdjoints);
        int n = step.Length;
        var memo = new Memo(tape.Values + step.Extra, n);
        double* dSigma = tape.Tangents + step.B.Slot, alpha = memo.Alpha, product = memo.Matrix, row = memo.Vector;
        double adjoint = tape.Adjoints[step.Result];
        if (adjoint == 0)
        {
            return;
        }

        for (int j = 0; j < n; j++)
        {
            for (int k = 0; k < n; k++)
            {
                row[k] = dSigma[k <= j ? (j * n) + k : (k * n) + j];
            }

            for (int i = 0; i < n; i++)
            {
                product[(i * n) + j] = Dot(memo.Precision + (i * n), row, n);
            }
        }

        double* dAlpha = row;
        for (int i = 0; i < n; i++)
        {
            dAlpha[i] = Dot(memo.Precision + (i * n), tape.Tangents + step.A.Slot, n) - Dot(product + (i * n), alpha, n);
            tape.SecondAdjoints[step.A.Slot + i] -= adjoint * dAlpha[i];
            for (int j = 0; j <= i; j++)
            {
                double change = (dAlpha[i] * alpha[j]) + (alpha[i] * dAlpha[j]) + Dot(product + (i * n), memo.Precision + (j * n), n);
                tape.SecondAdjoints[step.B.Slot + (i * n) + j] += adjoint * (i == j ? 0.5 : 1) * change;
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void AddGradient(Tape tape, in Step step, double* plane)
    {
        int n = step.Length;
        var memo = new Memo(tape.Values + step.Extra, n);
        double weight = plane[step.Result];
        for (int i = 0; i < n && weight != 0; i++)
        {
            plane[step.A.Slot + i] -= weight * memo.Alpha[i];
            for (int j = 0; j <= i; j++)
            {
                plane[step.B.Slot + (i * n) + j] += weight * memo.Gradient(i, j);
            }
        }
    }

    /// <summary>Inverts Σ through its Cholesky factor L, and returns log det Σ: NaN unless Σ is positive definite.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static double Invert(double* sigma, double* factor, double* inverse, int n)
    {
        // The diagonal holds 1 / Lⱼⱼ.
        double logDeterminant = 0;
        for (int j = 0; j < n; j++)
        {
            double* row = factor + (j * n);
            double pivot = sigma[(j * n) + j] - Dot(row, row, j);
            logDeterminant += Math.Log(pivot);
            row[j] = 1 / Math.Sqrt(pivot);
            for (int i = j + 1; i < n; i++)
            {
                factor[(i * n) + j] = (sigma[(i * n) + j] - Dot(factor + (i * n), row, j)) * row[j];
            }
        }

        // The upper triangle becomes L⁻ᵀ.
        for (int i = 1; i < n; i++)
        {
            for (int j = 0; j < i; j++)
            {
                factor[(j * n) + i] = -Dot(factor + (i * n) + j, factor + (j * n) + j, i - j) * factor[(i * n) + i];
            }
        }

        for (int i = 0; i < n; i++)
        {
            for (int j = 0; j <= i; j++)
            {
                inverse[(i * n) + j] = inverse[(j * n) + i] = Dot(factor + (i * n) + i, factor + (j * n) + i, n - i);
            }
        }

        return logDeterminant;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static double Dot(double* a, double* b, int length)
    {
        double sum = 0;
        nint i = 0;
        if (length >= 2 * Lanes.Count)
        {
            Lanes sums = default;
            for (; i + Lanes.Count <= length; i += Lanes.Count)
            {
                sums = Lanes.MultiplyAdd(Lanes.Load(a + i), Lanes.Load(b + i), sums);
            }

            sum = sums.Sum();
        }

        for (; i < length; i++)
        {
            sum += a[i] * b[i];
        }

        return sum;
    }

    private readonly struct Memo(double* start, int n)
    {
        public double* Precision => start;

        public double* Matrix => start + (n * n);

        public double* Alpha => start + (2 * n * n);

        public double* Vector => Alpha + n;

        /// <summary>The derivative for an entry of the lower triangle, which off the diagonal stands for two entries of Σ.</summary>
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public double Gradient(int i, int j) => (i == j ? 0.5 : 1) * ((Alpha[i] * Alpha[j]) - Precision[(i * n) + j]);
    }
}
