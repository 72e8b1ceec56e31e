using System.Runtime.CompilerServices;
using SteinPi.Numerics;

namespace SteinPi.Weighting;

/// <summary>Checks a caller's K, without which the certificate would mean nothing. Errors are judged beside √(Kᵢᵢ·Kⱼⱼ).</summary>
internal static class GramCheck
{
    private const double Slack = 1e-8;

    /// <exception cref="ArgumentException">It is not symmetric and positive semi-definite.</exception>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Require(Context context, Matrix<double> gram)
    {
        using Arena.Scope scope = context.Arena.Open();
        int n = gram.Rows;
        Block<double> roots = context.Arena.Take<double>(n);
        for (int i = 0; i < n; i++)
        {
            roots[i] = gram[i, i] >= 0 ? Math.Sqrt(gram[i, i]) : throw Indefinite(i + 1, nameof(gram));
        }

        Matrix<double> scaled = Matrix<double>.Take(context.Arena, n, n);
        for (int j = 0; j < n; j++)
        {
            context.ThrowIfCancelled();
            scaled[j, j] = 1 + Slack;
            for (int i = j + 1; i < n; i++)
            {
                double entry = gram[i, j], size = roots[i] * roots[j];
                if (Math.Abs(entry - gram[j, i]) > Slack * size)
                {
                    throw new ArgumentException(
                        $"gram is not symmetric: it holds {entry} at row {j}, column {i} and {gram[j, i]} opposite (counting from 0).",
                        nameof(gram));
                }

                scaled[i, j] = entry == 0 ? 0 : Math.Clamp(entry / size, -2, 2);
            }
        }

        if (Dense.Cholesky(context, scaled).FailedColumn is var failed and >= 0)
        {
            throw Indefinite(failed + 1, nameof(gram));
        }
    }

    private static ArgumentException Indefinite(int size, string name) =>
        new($"{name} is not positive semi-definite: its leading {size} × {size} block has a negative eigenvalue.", name);
}
