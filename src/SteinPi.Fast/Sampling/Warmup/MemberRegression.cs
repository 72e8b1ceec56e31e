using System.Numerics;
using System.Runtime.CompilerServices;
using SteinPi.Numerics;

namespace SteinPi.Sampling;

/// <summary>
/// Fits the members of a <see cref="Hierarchy"/>. A member's score is linear in 1, E, E times each location, x and E·x, and the
/// coefficients of the last two are minus the parts of its precision that come from the data and from the scale.
/// </summary>
internal readonly struct MemberRegression(Arena arena, Columns columns)
{
    // In standard errors of the part that comes from the scale.
    private const double ClearMember = 3;

    // The features, and then the score.
    private const int MostRows = Hierarchy.MostLocations + 5;

    private readonly Block<double> _rows = arena.Take<double>(MostRows * columns.Count), _gram = arena.Take<double>(MostRows * MostRows);
    private readonly Block<double> _tightness = arena.Take<double>(columns.Count);

    /// <summary>A score's noise grows about as its precision's root, so these keep the neck from drowning the mouth.</summary>
    public Span<double> Weights => Row(0);

    /// <summary>Sets the scale and the rate of the hierarchies that follow.</summary>
    public void Weigh(int scale, double rate)
    {
        for (int t = 0; t < columns.Count; t++)
        {
            _tightness[t] = Math.Exp(-rate * columns.Deviations(scale)[t]);
            Weights[t] = 1 / Math.Sqrt(1 + _tightness[t]);
        }

        LinearMap.ApplyDiagonal(Weights, _tightness, Row(1));
    }

    /// <summary>Sets the locations of the members that follow.</summary>
    public void Locate(Hierarchy hierarchy)
    {
        for (int k = 0; k < hierarchy.LocationCount; k++)
        {
            LinearMap.ApplyDiagonal(Row(1), columns.Deviations(hierarchy.Location(k)), Row(2 + k));
        }

        Multiply(0, hierarchy.LocationCount + 2, hierarchy.LocationCount + 5);
    }

    /// <summary>Adds a coordinate if its score clearly steepens with the scale.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void TryAdd(Hierarchy hierarchy, int index)
    {
        int own = hierarchy.LocationCount + 2, size = own + 3;
        LinearMap.ApplyDiagonal(Row(0), columns.Deviations(index), Row(own));
        LinearMap.ApplyDiagonal(Row(1), columns.Deviations(index), Row(own + 1));
        LinearMap.ApplyDiagonal(Row(0), columns.Scores(index), Row(own + 2));
        Multiply(own, size, size);

        // The factor's last row holds the score's parts along the orthogonalised features, and then the length of its residual.
        Span<double> factor = stackalloc double[size * size], fit = factor[^size..];
        _gram.Span[..factor.Length].CopyTo(factor);
        if (!SmallMatrix.TryCholesky(factor, size) || -fit[^2] < ClearMember * fit[^1] / Math.Sqrt(columns.Count))
        {
            return;
        }

        for (int i = size - 2; i >= 0; i--)
        {
            fit[i] /= factor[i * size + i];
            Vectors.AddScaled(-fit[i], factor.Slice(i * size, i), fit);
        }

        // Data cannot take precision away, so a fit that says so is read as one with no data.
        (double fromData, double precision, double mean) = (-fit[own], -fit[own] - fit[own + 1], columns.Means[index]);
        (double share, double intercept, double pull) = fromData > 0
            ? (1 - fromData / precision, mean - fit[1] / fit[own + 1], (fit[0] + fromData * mean) / precision)
            : (1, mean + (fit[0] + fit[1]) / precision, 0);
        Span<double> slopes = fit[2..own];
        for (int k = 0; k < slopes.Length; k++)
        {
            intercept -= (slopes[k] /= share * precision) * columns.Means[hierarchy.Location(k)];
        }

        if (precision > 0 && share > 0 && double.IsFinite(intercept + pull))
        {
            hierarchy.Add(index, share, intercept, pull, slopes);
        }
    }

    /// <summary>What part of the mean square of the scale's score is left once the members move with it.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double Remainder(Hierarchy hierarchy)
    {
        Span<double> before = columns.Scores(hierarchy.Scale), after = Row(MostRows - 1), attractors = Row(MostRows - 2);
        before.CopyTo(after);
        for (int i = 0; i < hierarchy.MemberCount; i++)
        {
            Member member = hierarchy[i];
            double usual = member.Intercept, mean = columns.Means[member.Index];
            attractors.Clear();
            for (int k = 0; k < member.Slopes.Length; k++)
            {
                usual += member.Slopes[k] * columns.Means[hierarchy.Location(k)];
                Vectors.AddScaled(member.Slopes[k], columns.Deviations(hierarchy.Location(k)), attractors);
            }

            ReadOnlySpan<double> deviations = columns.Deviations(member.Index), scores = columns.Scores(member.Index);
            for (int t = 0; t < after.Length; t += Vector<double>.Count)
            {
                var given = new Conditional(new(member.Share), new(member.Pull), At(_tightness, t), At(attractors, t, usual));
                (At(after, t) + hierarchy.Rate * given.ScaleGradient(At(deviations, t, mean), At(scores, t))).CopyTo(after[t..]);
            }
        }

        return Vectors.Dot(after, after) / Vectors.Dot(before, before);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector<double> At(ReadOnlySpan<double> values, int start, double offset = 0) =>
        new Vector<double>(values[start..]) + new Vector<double>(offset);

    private Span<double> Row(int row) => _rows.Row(row, columns.Count);

    /// <summary>Fills in some rows of the Gram matrix's lower triangle.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Multiply(int first, int end, int size)
    {
        for (int i = first; i < end; i++)
        {
            for (int j = 0; j <= i; j++)
            {
                // An exact fit must not make it singular.
                _gram[i * size + j] = Vectors.LongDot(Row(i), Row(j)) * (i == j ? 1 + 1e-10 : 1);
            }
        }
    }
}
