using System.Numerics;
using System.Runtime.CompilerServices;
using SteinPi.Numerics;

namespace SteinPi.Estimation;

/// <summary>
/// Δh + ∇h·t for the products h of Hermite polynomials, in order of degree: the zero-variance control variates of Mira, Solgi and
/// Imparato (2013). The operator obeys the product rule on factors that share no coordinate, so each costs two multiplications.
/// </summary>
internal readonly struct Polynomials
{
    private readonly Block<Term> _terms;

    // The terms below the top degree, whose own h is a factor of later ones.
    private readonly int _factors;

    public Polynomials(Arena arena, int d, int degree)
    {
        (_terms, _factors) = (arena.Take<Term>(CountFor(d, degree)), (int)CountFor(d, degree - 1));
        int count = 0;
        for (int total = 1; total <= degree; total++)
        {
            // Each degree starts with its pure powers, so the power k of coordinate j is term CountFor(d, k − 1) + j.
            int lower = count;
            for (int j = 0; j < d; j++)
            {
                _terms[count++] = new(total, j, -1, -1);
            }

            for (int left = 0; left < lower; left++)
            {
                for (int j = _terms[left].Last + 1; j < d; j++)
                {
                    _terms[count++] = new(total, j, left, (int)CountFor(d, total - _terms[left].Degree - 1) + j);
                }
            }
        }
    }

    public int Count => _terms.Length;

    /// <summary>C(d + degree, degree) − 1</summary>
    public static long CountFor(int d, int degree)
    {
        long count = 1;
        for (int k = 1; k <= degree; k++)
        {
            count = count * (d + k) / k;
        }

        return count - 1;
    }

    /// <summary>Writes the terms in order: as many as there are columns in one matrix, and then as many as in the other.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Write(Arena arena, in Phase white, Matrix<double> first, Matrix<double> rest)
    {
        using Arena.Scope scope = arena.Open();
        var factors = Matrix<double>.Take(arena, first.Rows, _factors + 1);
        for (int index = 0; index < first.Columns + rest.Columns; index++)
        {
            Term term = _terms[index];
            Span<Vector<double>> feature = index < first.Columns ? Chunk.Lanes(first, index) : Chunk.Lanes(rest, index - first.Columns);
            Span<Vector<double>> h = Chunk.Lanes(factors, Math.Min(index, _factors));
            if (term.Left < 0)
            {
                WritePower(term.Degree, Chunk.Lanes(white.Positions, term.Last), Chunk.Lanes(white.Scores, term.Last), h, feature);
                continue;
            }

            Span<Vector<double>> leftH = Chunk.Lanes(factors, term.Left), rightH = Chunk.Lanes(factors, term.Right);
            Span<Vector<double>> left = Chunk.Lanes(first, term.Left), right = Chunk.Lanes(first, term.Right);
            for (int i = 0; i < feature.Length; i++)
            {
                feature[i] = Vector.MultiplyAddEstimate(left[i], rightH[i], leftH[i] * right[i]);
            }

            for (int i = 0; index < _factors && i < h.Length; i++)
            {
                h[i] = leftH[i] * rightH[i];
            }
        }
    }

    /// <summary>He_k′ = k·He_(k−1), and He_(k+1) = z·He_k − k·He_(k−1).</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void WritePower(
        int degree, Span<Vector<double>> z, Span<Vector<double>> t, Span<Vector<double>> h, Span<Vector<double>> feature)
    {
        for (int i = 0; i < z.Length; i++)
        {
            Vector<double> twoBelow = default, below = Vector<double>.One, current = z[i];
            for (int k = 1; k < degree; k++)
            {
                (twoBelow, below, current) = (below, current, z[i] * current - k * below);
            }

            (h[i], feature[i]) = (current, degree * (below * t[i] + (degree - 1) * twoBelow));
        }
    }

    /// <summary>The product of two earlier terms, or with none a pure power. <c>Last</c> is its highest coordinate.</summary>
    private readonly record struct Term(int Degree, int Last, int Left, int Right);
}
