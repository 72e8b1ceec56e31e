using System.Numerics;
using System.Runtime.CompilerServices;
using SteinPi.Numerics;

namespace SteinPi.Estimation;

/// <summary>
/// The one-parameter identities of a coordinate u with marginal score t: φ′(u) + φ(u)·t has mean zero for any φ. They cost the same
/// in any dimension. The nested sets take φ up to cubics; then the identities that u shares with one partner coordinate, which
/// matter where that sets its scale; then bumps along u, which suit a marginal that is far from normal.
/// </summary>
internal readonly struct OwnFeatures
{
    private const int Powers = 5;
    private const int WithPartner = Powers + 8;

    private readonly Block<Scaling> _bumps;

    /// <param name="bumps">Room for <see cref="Bumps"/> of them.</param>
    /// <param name="ranking">The values of u.</param>
    public OwnFeatures(Block<Scaling> bumps, in Ranking ranking)
    {
        _bumps = bumps;
        ReadOnlySpan<double> probabilities = [0.02, 0.1, 0.27, 0.5, 0.73, 0.9, 0.98];
        for (int k = 0; k < Bumps; k++)
        {
            (int before, int after) = (Math.Max(k - 1, 0), Math.Min(k + 1, Bumps - 1));
            double spacing = (ranking.Quantile(probabilities[after]) - ranking.Quantile(probabilities[before])) / (after - before);
            bumps[k] = new(ranking.Quantile(probabilities[k]), 1.2 * spacing + 0.02);
        }
    }

    public static int Bumps => 7;

    /// <summary>The sizes of the sets that have at most so many features, the constant included.</summary>
    public static Block<int> Sets(Arena arena, int most)
    {
        ReadOnlySpan<int> sets = [1, 2, 3, Powers, WithPartner, WithPartner + Bumps];
        return arena.Copy(sets[..(1 + sets.LastIndexOfAnyInRange(0, 1 + most))]);
    }

    /// <summary>Writes the set that has as many features as there are columns.</summary>
    /// <param name="own">u and t.</param>
    /// <param name="partner">The partner, less what u explains, and the score along the direction that moves it and not u.</param>
    /// <param name="hasPartner">Whether that is anything but zeros.</param>
    /// <param name="columns">Receives the features.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public unsafe void Write(Axis own, Axis partner, bool hasPartner, Matrix<double> columns)
    {
        int count = columns.Columns;
        nint stride = columns.Stride;
        Vector<double> one = Vector<double>.One;
        for (int i = 0; i < own.Positions.Length; i++)
        {
            double* row = columns.Pointer + i * Vector<double>.Count;
            void Put(int column, Vector<double> feature)
            {
                if (column < count)
                {
                    feature.Store(row + column * stride);
                }
            }

            Vector<double> u = own.Positions[i], t = own.Scores[i], a = partner.Positions[i], r = partner.Scores[i], stretch = one + u * t;
            Put(0, one);
            Put(1, t);
            Put(2, stretch);
            Put(3, u * (one + stretch));
            Put(4, u * u * (one + one + stretch));
            Put(5, a * t);
            Put(6, a * stretch);
            Put(7, a * a * t);
            Put(8, a * a * stretch);
            Put(9, r);
            Put(10, u * r);
            Put(11, u * u * r);

            // Where there is no partner this would be a constant, which does not have mean zero.
            Put(12, hasPartner ? one + a * r : default);
        }

        for (int k = 0; WithPartner + k < count; k++)
        {
            // φ = 1/(1 + x²), where x measures u from the bump's centre in its widths.
            Span<Vector<double>> feature = Chunk.Lanes(columns, WithPartner + k);
            (Vector<double> center, double inverse) = (new(_bumps[k].Center), 1 / _bumps[k].Scale);
            for (int i = 0; i < feature.Length; i++)
            {
                Vector<double> x = (own.Positions[i] - center) * inverse, bump = one / (one + x * x);
                feature[i] = bump * (own.Scores[i] - 2 * inverse * x * bump);
            }
        }
    }
}

/// <summary>One coordinate of a chunk's rows, and the score along a direction that moves it by one.</summary>
internal readonly ref struct Axis(Span<double> positions, Span<double> scores)
{
    public Span<Vector<double>> Positions { get; } = Chunk.Lanes(positions);

    public Span<Vector<double>> Scores { get; } = Chunk.Lanes(scores);
}
