using System.Numerics;
using System.Runtime.CompilerServices;
using SteinPi.Numerics;

namespace SteinPi.Estimation;

/// <summary>
/// The features that serve every quantity, in nested sets: the constant, polynomials up to cubics, kernel sections, and quartics.
/// Where quadratics would be too many, the scores are followed by 1 + u·s for each coordinate.
/// </summary>
internal readonly struct SharedFeatures
{
    public const int MostSections = 320;
    private const int FewestSections = 16;
    private const int WidestForSections = 64;

    private readonly Polynomials _polynomials;
    private readonly Sections _sections;

    // The columns at which the sections start and end.
    private readonly int _sectionsStart, _sectionsEnd;

    /// <summary>Plans as rich a set as has at most so many features.</summary>
    public SharedFeatures(Arena arena, in Coordinates coordinates, in Batches batches, int most)
    {
        int d = coordinates.Count, degree = 0, count = 1;
        while (d > 0 && degree < 4 && Polynomials.CountFor(d, degree + 1) <= most)
        {
            degree++;
        }

        Block<int> sets = arena.Take<int>(8);
        sets[0] = 1;
        for (int lower = 1; lower <= Math.Min(degree, 3); lower++)
        {
            sets[count++] = 1 + (int)Polynomials.CountFor(d, lower);
        }

        if (degree == 1 && 2 * d <= most)
        {
            sets[count++] = 1 + 2 * d;
        }

        int quartics = degree == 4 ? (int)(Polynomials.CountFor(d, 4) - Polynomials.CountFor(d, 3)) : 0;
        int sections = Math.Min(Math.Min(MostSections, 64 * d * d), most + 1 - sets[count - 1] - quartics);
        sections = d > WidestForSections || sections < FewestSections ? 0 : sections;
        (_sectionsStart, _sectionsEnd) = (sets[count - 1], sets[count - 1] + sections);
        int broad = Sections.BroadAmong(sections);
        foreach (int added in (ReadOnlySpan<int>)[broad < 64 ? 0 : broad * 3 / 8, broad, sections, sections + quartics])
        {
            sets[count] = _sectionsStart + added;
            count += sets[count] > sets[count - 1] ? 1 : 0;
        }

        (Coordinates, Sets) = (coordinates, sets.Slice(0, count));
        _polynomials = degree > 1 ? new(arena, d, degree) : default;
        _sections = sections > 0 ? new(arena, coordinates, batches, sections) : default;
    }

    public Coordinates Coordinates { get; }

    /// <summary>The sizes of the sets, the constant included.</summary>
    public Block<int> Sets { get; }

    /// <summary>Writes the set that has as many features as there are columns.</summary>
    public void Write(Context context, in Phase standard, Matrix<double> columns)
    {
        using Arena.Scope scope = context.Arena.Open();
        int rows = columns.Rows, count = columns.Columns, start = Math.Min(_sectionsStart, count), end = Math.Min(_sectionsEnd, count);
        Phase white = _polynomials.Count > 0 || end > start ? Coordinates.Whiten(context.Arena, standard) : default;
        columns.Column(0).Fill(1);
        if (_polynomials.Count > 0)
        {
            _polynomials.Write(context.Arena, white, columns.Slice(0, 1, rows, start - 1), columns.Slice(0, end, rows, count - end));
        }
        else
        {
            WriteByCoordinate(standard, columns.Slice(0, 1, rows, start - 1));
        }

        if (end > start)
        {
            _sections.Write(context, white, columns.Slice(0, start, rows, end - start));
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void WriteByCoordinate(in Phase standard, Matrix<double> columns)
    {
        for (int j = 0, d = standard.Scores.Columns; j < columns.Columns; j++)
        {
            Span<Vector<double>> u = Chunk.Lanes(standard.Positions, j % d), s = Chunk.Lanes(standard.Scores, j % d);
            Span<Vector<double>> feature = Chunk.Lanes(columns, j);
            for (int i = 0; i < feature.Length; i++)
            {
                feature[i] = j < d ? s[i] : Vector<double>.One + u[i] * s[i];
            }
        }
    }
}
