using SteinPi.IO.Internals;

namespace SteinPi.IO;

/// <summary>A row-major matrix of numbers with names for its columns.</summary>
public sealed class NumericTable
{
    internal NumericTable(IReadOnlyList<string> names, ReadOnlyMemory<double> values) => (Names, Values) = (names, values);

    /// <summary>The columns' names: the file's own, or x1, x2 and so on.</summary>
    public IReadOnlyList<string> Names { get; }

    /// <summary>The numbers, row by row.</summary>
    public ReadOnlyMemory<double> Values { get; }

    /// <summary>The number of rows.</summary>
    public int Rows => Values.Length / Columns;

    /// <summary>The number of columns.</summary>
    public int Columns => Names.Count;

    /// <summary>Reads a text table or array of finite numbers, such as a precision matrix. Only the options' text settings apply.</summary>
    /// <exception cref="InvalidDataException">The file holds something else.</exception>
    public static NumericTable Read(string path, ReadOptions? options = null)
    {
        using var table = Table.Open(path, Role.Matrix, options ?? new());
        table.Select(table.Layout.Parameters);
        return new NumericTable(table.NamesOf(table.Layout.Parameters), table.ReadToEnd(table.RequireFinite));
    }
}
