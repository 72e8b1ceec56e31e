using System.Runtime.CompilerServices;
using SteinPi.Numerics;

namespace SteinPi.AutoDiff;

/// <summary>An immutable matrix of data, laid out for fast products with a vector. Build it once, outside the model's method.</summary>
public sealed class DataMatrix
{
    /// <summary>Copies a matrix.</summary>
    /// <param name="values">The entries, row by row.</param>
    /// <param name="rows">The number of rows.</param>
    /// <param name="columns">The number of columns.</param>
    public DataMatrix(ReadOnlySpan<double> values, int rows, int columns)
        : this(rows, columns)
    {
        if (values.Length != (long)rows * columns)
        {
            throw new ArgumentException($"A {rows} × {columns} matrix cannot be made from {values.Length} values.", nameof(values));
        }

        for (int i = 0; i < rows; i++)
        {
            SetRow(i, values.Slice(i * columns, columns));
        }
    }

    /// <summary>Copies a rectangular array, indexed by row and then column.</summary>
    public DataMatrix(double[,] values)
        : this(RowMajor.View(values), values.GetLength(0), values.GetLength(1))
    {
    }

    /// <summary>Copies rows of one length.</summary>
    [OverloadResolutionPriority(-1)]
    public DataMatrix(double[][] rows)
        : this(RowMajor.Copy(rows), rows.Length, RowMajor.CommonLength(rows))
    {
    }

    private DataMatrix(int rows, int columns)
    {
        ArgumentOutOfRangeException.ThrowIfNegative(rows);
        ArgumentOutOfRangeException.ThrowIfNegative(columns);
        (Rows, Columns) = (rows, columns);
        PaddedColumns = new double[checked(Simd.Pad(rows) * columns)];
        Weak = new WeakReference<DataMatrix>(this);
    }

    /// <summary>The number of rows.</summary>
    public int Rows { get; }

    /// <summary>The number of columns.</summary>
    public int Columns { get; }

    /// <summary>The columns, each padded with zeros to whole hardware vectors.</summary>
    internal double[] PaddedColumns { get; }

    internal WeakReference<DataMatrix> Weak { get; }

    /// <summary>One entry. Indices count from 0.</summary>
    public double this[int row, int column] => (uint)row < (uint)Rows && (uint)column < (uint)Columns
        ? PaddedColumns[(column * Simd.Pad(Rows)) + row]
        : throw new ArgumentOutOfRangeException(null, $"A {Rows} × {Columns} matrix has no entry [{row}, {column}].");

    /// <summary>The matrix times a vector with one element for each column.</summary>
    public static RealVector operator *(DataMatrix matrix, RealVector vector)
    {
        ArgumentNullException.ThrowIfNull(matrix);
        return vector.Length == matrix.Columns
            ? MatrixProduct.Apply(matrix, vector).Vector
            : throw new ArgumentException($"A {matrix.Rows} × {matrix.Columns} matrix cannot multiply a vector of {vector.Length}.");
    }

    /// <summary>Copies rows of one length.</summary>
    public static DataMatrix FromRows(params ReadOnlySpan<double[]> rows)
    {
        var matrix = new DataMatrix(rows.Length, RowMajor.CommonLength(rows));
        for (int i = 0; i < rows.Length; i++)
        {
            matrix.SetRow(i, rows[i]);
        }

        return matrix;
    }

    /// <summary>Copies columns of one length, such as the predictors of a regression.</summary>
    public static DataMatrix FromColumns(params ReadOnlySpan<double[]> columns)
    {
        var matrix = new DataMatrix(RowMajor.CommonLength(columns), columns.Length);
        for (int j = 0; j < columns.Length; j++)
        {
            columns[j].CopyTo(matrix.PaddedColumns, j * Simd.Pad(matrix.Rows));
        }

        return matrix;
    }

    private void SetRow(int row, ReadOnlySpan<double> values)
    {
        for (int j = 0; j < Columns; j++)
        {
            PaddedColumns[(j * Simd.Pad(Rows)) + row] = values[j];
        }
    }
}
