using System.Runtime.CompilerServices;
using SteinPi.Numerics;

namespace SteinPi.Estimation;

/// <summary>
/// The coordinates from which features are built, standardised. Stein's identities hold for any subset of the coordinates, so a
/// wide posterior can be taken a group at a time, and columns that have no density can be left out.
/// </summary>
internal readonly struct Coordinates
{
    private const double SmallestPivot = 1e-10;

    private readonly Table _points, _scores;
    private readonly Block<Scaling> _scalings;

    /// <summary>Keeps those of a run of columns that vary, and are not linear functions of the columns before them.</summary>
    public Coordinates(Context context, Table points, Table scores, int first, int count, in Batches pilot)
    {
        (_points, _scores) = (points, scores);
        (Columns, _scalings) = (context.Arena.Take<int>(count), context.Arena.Take<Scaling>(count));
        Block<double> factor = context.Arena.Take<double>((long)count * count);
        using Arena.Scope scope = context.Arena.Open();
        var chunk = new Chunk(context.Arena, pilot.Rows, pilot.Weights);
        Matrix<double> standard = chunk.Take(context.Arena, count), correlation = NormalEquations.TakeZeroed(context.Arena, count, 0);
        for (int k = 0; k < count; k++)
        {
            context.ThrowIfCancelled();
            points.Column(first + k).Gather(chunk.Rows, standard.Column(k), Scaling.None);
            _scalings[k] = Scaling.Fit(standard.Column(k), chunk.Weights);
            points.Column(first + k).Gather(chunk.Rows, standard.Column(k), _scalings[k].Scale > 0 ? _scalings[k] : Scaling.None);
        }

        chunk.Weigh(context.Arena, standard);
        NormalEquations.Accumulate(context, standard, correlation);
        int kept = 0;
        for (int k = 0; k < count; k++)
        {
            context.ThrowIfCancelled();
            Span<double> row = factor.Row(kept, count);
            for (int j = 0; j < kept; j++)
            {
                row[j] = (correlation[k, Columns[j] - first] - Vectors.Dot(row[..j], factor.Row(j, count))) / factor[j * count + j];
            }

            double pivot = correlation[k, k] - Vectors.Dot(row[..kept], row);
            if (_scalings[k].Scale > 0 && pivot > SmallestPivot)
            {
                (row[kept], Columns[kept], _scalings[kept]) = (Math.Sqrt(pivot), first + k, _scalings[k]);
                kept++;
            }
        }

        (Columns, Factor, FactorWidth) = (Columns.Slice(0, kept), factor, count);
    }

    /// <summary>Which columns of the draws these are.</summary>
    public Block<int> Columns { get; }

    public int Count => Columns.Length;

    private Block<double> Factor { get; }

    private int FactorWidth { get; }

    public Column Column(int k) => _points.Column(Columns[k]);

    public Scaling ScalingOf(int k) => _scalings[k];

    /// <summary>Takes the standardised positions of a chunk's rows, and their scores in the same units.</summary>
    public Phase Load(Arena arena, in Chunk chunk)
    {
        var standard = new Phase(chunk.Take(arena, Count), chunk.Take(arena, Count));
        for (int k = 0; k < Count; k++)
        {
            _points.Column(Columns[k]).Gather(chunk.Rows, standard.Positions.Column(k), _scalings[k]);
            _scores.Column(Columns[k]).Gather(chunk.Rows, standard.Scores.Column(k), new(0, 1 / _scalings[k].Scale));
        }

        return standard;
    }

    /// <summary>z = L⁻¹u and t = Lᵀs, where L·Lᵀ is the correlation matrix.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public Phase Whiten(Arena arena, in Phase standard)
    {
        int rows = standard.Positions.Rows;
        var white = new Phase(Matrix<double>.Take(arena, rows, Count), Matrix<double>.Take(arena, rows, Count));
        for (int k = 0; k < Count; k++)
        {
            Span<double> z = white.Positions.Column(k), row = Factor.Row(k, FactorWidth);
            standard.Positions.Column(k).CopyTo(z);
            white.Scores.Column(k).Clear();
            for (int j = 0; j <= k; j++)
            {
                Vectors.AddScaled(row[j], standard.Scores.Column(k), white.Scores.Column(j));
            }

            for (int j = 0; j < k; j++)
            {
                Vectors.AddScaled(-row[j], white.Positions.Column(j), z);
            }

            Vectors.Scale(1 / row[k], z);
        }

        return white;
    }
}

/// <summary>Positions and their scores, with a row for each of a chunk's and a column for each coordinate.</summary>
internal readonly record struct Phase(Matrix<double> Positions, Matrix<double> Scores);
