using SteinPi.Numerics;

namespace SteinPi.AutoDiff;

/// <summary>An immutable matrix that carries its derivatives. It is kept column by column, as in Stan, and indices count from 0.</summary>
/// <remarks>A <see cref="DataMatrix"/> converts to a constant one. It lives only until the model's method returns.</remarks>
public readonly struct RealMatrix
{
    /// <summary>Views a vector as a matrix.</summary>
    /// <param name="elements">The first column, then the second, and so on.</param>
    /// <param name="rows">The number of rows.</param>
    /// <param name="columns">The number of columns.</param>
    public RealMatrix(RealVector elements, int rows, int columns)
    {
        if (rows < 0 || columns < 0 || elements.Length != (long)rows * columns)
        {
            throw new ArgumentException($"A {rows} × {columns} matrix cannot be made from {elements.Length} elements.", nameof(elements));
        }

        (Elements, Rows, Columns) = (elements, rows, columns);
    }

    /// <summary>The number of rows.</summary>
    public int Rows { get; }

    /// <summary>The number of columns.</summary>
    public int Columns { get; }

    /// <summary>The first column, then the second, and so on. Functions and arithmetic apply to the elements through this.</summary>
    public RealVector Elements { get; }

    /// <summary>One element.</summary>
    public Real this[int row, int column] => (uint)row < (uint)Rows && (uint)column < (uint)Columns
        ? Elements[(column * Rows) + row]
        : throw Missing(null, $"element [{row}, {column}]");

    /// <summary>Copies data into a constant matrix.</summary>
    public static implicit operator RealMatrix(DataMatrix data)
    {
        ArgumentNullException.ThrowIfNull(data);
        Tape tape = Tape.Current;
        tape.Explanation?.NoteData(data);
        int rows = data.Rows, first = tape.Allocate(rows * data.Columns);
        for (int j = 0; j < data.Columns; j++)
        {
            data.PaddedColumns.AsSpan(j * Simd.Pad(rows), rows).CopyTo(tape.Span(first + (j * rows), rows));
        }

        return new(new RealVector(tape.IdOf(first), rows * data.Columns, isVariable: false), rows, data.Columns);
    }

    /// <summary>The matrix times a vector with one element for each column.</summary>
    public static RealVector operator *(RealMatrix matrix, RealVector vector) => vector.Length == matrix.Columns
        ? MatrixMultiplication.Apply(matrix, new(vector, vector.Length, 1)).Elements
        : throw new ArgumentException($"A {matrix.Rows} × {matrix.Columns} matrix cannot multiply a vector of {vector.Length}.");

    /// <summary>The matrix product.</summary>
    public static RealMatrix operator *(RealMatrix a, RealMatrix b)
    {
        RequireProduct(a.Rows, a.Columns, b);
        return MatrixMultiplication.Apply(a, b);
    }

    /// <summary>The matrix product.</summary>
    public static RealMatrix operator *(DataMatrix a, RealMatrix b)
    {
        ArgumentNullException.ThrowIfNull(a);
        RequireProduct(a.Rows, a.Columns, b);
        var product = new VectorBuilder(checked(a.Rows * b.Columns));
        for (int j = 0; j < b.Columns; j++)
        {
            product.Append(a * b.Column(j));
        }

        return new(product.Vector, a.Rows, b.Columns);
    }

    /// <summary>Joins columns of one length.</summary>
    public static RealMatrix FromColumns(params ReadOnlySpan<RealVector> columns)
    {
        int rows = columns.IsEmpty ? 0 : columns[0].Length;
        var joined = new VectorBuilder(checked(rows * columns.Length));
        for (int j = 0; j < columns.Length; j++)
        {
            joined.Append(columns[j].Length == rows ? columns[j] : throw new ArgumentException(
                $"columns[{j}] has {columns[j].Length} elements, but columns[0] has {rows}.", nameof(columns)));
        }

        return new(joined.Vector, rows, columns.Length);
    }

    /// <summary>One column, without copying.</summary>
    public RealVector Column(int index) =>
        (uint)index < (uint)Columns ? Elements.Slice(index * Rows, Rows) : throw Missing(nameof(index), $"column {index}");

    /// <summary>One row.</summary>
    public RealVector Row(int index) => (uint)index < (uint)Rows
        ? Gather.Grid(Elements, index, (Columns, Rows), (1, 0))
        : throw Missing(nameof(index), $"row {index}");

    /// <summary>The matrix with its rows as columns.</summary>
    public RealMatrix Transpose() => new(Gather.Grid(Elements, 0, (Columns, Rows), (Rows, 1)), Columns, Rows);

    /// <summary>Multiplies each row by its scale. Standard deviations turn a correlation's Cholesky factor into a covariance's.</summary>
    public RealMatrix ScaleRows(RealVector scales) => scales.Length == Rows
        ? new(Elements * Gather.Grid(scales, 0, (Rows, 1), (Columns, 0)), Rows, Columns)
        : throw new ArgumentException($"A {Rows} × {Columns} matrix needs {Rows} scales, not {scales.Length}.", nameof(scales));

    private static void RequireProduct(int rows, int columns, in RealMatrix right)
    {
        if (columns != right.Rows)
        {
            throw new ArgumentException($"A {rows} × {columns} matrix cannot multiply a {right.Rows} × {right.Columns} matrix.");
        }
    }

    private ArgumentOutOfRangeException Missing(string? argument, string part) =>
        new(argument, $"A {Rows} × {Columns} matrix has no {part}, counted from 0.");
}
