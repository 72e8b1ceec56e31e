using System.Runtime.CompilerServices;
using SteinPi.Numerics;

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
        tape.Perform<CorrelatedNormal>(isVariable: true, result, n, r, sigma, first);
        return tape.Read(result);
    }

    /// <summary>The residuals are one more row of the Cholesky factor, which whitens them.</summary>
    public static void Show(Observer observer, Tape tape, in Step step)
    {
        int n = step.Length;
        if (observer is not Tracer tracer || !tracer.HasRoomFor((long)n * n * n / 6))
        {
            return;
        }

        // Row i of the factor starts at i·n, and its diagonal holds 1 / Lᵢᵢ.
        Graph graph = tracer.Graph;
        Span<Symbol> factor = tracer.TakeScratch((n + 1) * n);
        Symbol total = -n * Special.LogSqrtTwoPi;
        for (int i = 0; i <= n; i++)
        {
            for (int j = 0; j <= i; j++)
            {
                graph.Include(1, i < n ? tracer[tape.Read(step.B, (i * n) + j)] : j < n ? tracer[tape.Read(step.A, j)] : 0);
                for (int k = 0; k < j; k++)
                {
                    graph.Include(graph.Multiply(-1, factor[(i * n) + k]), factor[(j * n) + k]);
                }

                Symbol rest = graph.Total();
                total = j < i ? total : graph.Add(total, graph.Multiply(i < n ? -0.5 : 0.5, i < n ? graph.Apply<Logarithm>(rest) : rest));
                if (j < n)
                {
                    factor[(i * n) + j] = j < i
                        ? graph.Multiply(rest, factor[(j * n) + j])
                        : graph.Apply<Reciprocal>(graph.Apply<SquareRoot>(rest));
                }
            }
        }

        tracer.Bind(step.Result, total);
    }

    public static void Values<V>(Tape tape, in Step step)
        where V : struct, ISimd<V, double>
    {
        int n = step.Length;
        var memo = new Memo(tape.Values + step.Extra, n);
        double* r = tape.Values + step.A.Slot;
        double logDeterminant = Invert<V>(tape.Values + step.B.Slot, memo.Matrix, memo.Precision, n);
        for (int i = 0; i < n; i++)
        {
            memo.Alpha[i] = Runs.Dot<V>(memo.Precision + (i * n), r, n);
        }

        tape.Values[step.Result] = (-0.5 * (logDeterminant + Runs.Dot<V>(memo.Alpha, r, n))) - (n * Special.LogSqrtTwoPi);
    }

    public static void Adjoints<V>(Tape tape, in Step step)
        where V : struct, ISimd<V, double> => AddGradient(tape, step, tape.Adjoints);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Tangents<V>(Tape tape, in Step step)
        where V : struct, ISimd<V, double>
    {
        int n = step.Length;
        var memo = new Memo(tape.Values + step.Extra, n);
        double* dSigma = tape.Tangents + step.B.Slot;
        double tangent = -Runs.Dot<V>(memo.Alpha, tape.Tangents + step.A.Slot, n);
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
    public static void SecondAdjoints<V>(Tape tape, in Step step)
        where V : struct, ISimd<V, double>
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
                product[(i * n) + j] = Runs.Dot<V>(memo.Precision + (i * n), row, n);
            }
        }

        double* dAlpha = row;
        for (int i = 0; i < n; i++)
        {
            dAlpha[i] = Runs.Dot<V>(memo.Precision + (i * n), tape.Tangents + step.A.Slot, n) - Runs.Dot<V>(product + (i * n), alpha, n);
            tape.SecondAdjoints[step.A.Slot + i] -= adjoint * dAlpha[i];
            for (int j = 0; j <= i; j++)
            {
                double change =
                    (dAlpha[i] * alpha[j]) + (alpha[i] * dAlpha[j]) + Runs.Dot<V>(product + (i * n), memo.Precision + (j * n), n);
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
    private static double Invert<V>(double* sigma, double* factor, double* inverse, int n)
        where V : struct, ISimd<V, double>
    {
        // The diagonal holds 1 / Lⱼⱼ.
        double logDeterminant = 0;
        for (int j = 0; j < n; j++)
        {
            double* row = factor + (j * n);
            double pivot = sigma[(j * n) + j] - Runs.Dot<V>(row, row, j);
            logDeterminant += Math.Log(pivot);
            row[j] = 1 / Math.Sqrt(pivot);
            for (int i = j + 1; i < n; i++)
            {
                factor[(i * n) + j] = (sigma[(i * n) + j] - Runs.Dot<V>(factor + (i * n), row, j)) * row[j];
            }
        }

        // The upper triangle becomes L⁻ᵀ.
        for (int i = 1; i < n; i++)
        {
            for (int j = 0; j < i; j++)
            {
                factor[(j * n) + i] = -Runs.Dot<V>(factor + (i * n) + j, factor + (j * n) + j, i - j) * factor[(i * n) + i];
            }
        }

        for (int i = 0; i < n; i++)
        {
            for (int j = 0; j <= i; j++)
            {
                inverse[(i * n) + j] = inverse[(j * n) + i] = Runs.Dot<V>(factor + (i * n) + i, factor + (j * n) + i, n - i);
            }
        }

        return logDeterminant;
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
