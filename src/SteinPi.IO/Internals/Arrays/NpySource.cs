using System.Runtime.CompilerServices;

namespace SteinPi.IO.Internals;

/// <summary>A NumPy array of shape (n,), (n, d) or (chain, draw, d), or of records. Only Fortran order must be held whole.</summary>
internal sealed class NpySource : RowSource
{
    private const int BlockBytes = 1 << 20;
    private const int PreviewBytes = 1 << 22;

    private readonly Stream _stream;
    private readonly NpyHeader _header;
    private readonly long _rows;
    private readonly int _rowBytes;
    private readonly int[] _offsets;
    private byte[] _block = [];
    private ReadOnlyMemory<byte> _previewed;
    private byte[][]? _columnMajor;
    private long _next;

    /// <param name="path">The array, as messages name it.</param>
    /// <param name="stream">Its bytes.</param>
    /// <param name="length">Their number, if that is known.</param>
    /// <param name="role">What it is read for.</param>
    /// <param name="names">Names for its columns, if they are kept elsewhere.</param>
    public NpySource(string path, Stream stream, long? length, Role role, string[]? names = null)
        : base(path)
    {
        _stream = stream;
        _header = NpyHeader.Read(path, stream);
        (long chains, long draws, long width) = Interpret(_header, role);
        Limits.CheckColumns(path, width);
        (Width, Names) = ((int)width, _header.Fields ?? (names?.Length == width ? names : null));
        Grid = chains > 1 ? new(chains, draws) : null;
        LabelColumns = _header.Fields is null ? [] : FindIndexFields(_header.Fields);
        _offsets = new int[Width];
        for (int column = 0; column < Width; column++)
        {
            _offsets[column] = _rowBytes;
            _rowBytes += TypeOf(column).Size;
        }

        double claimed = (double)chains * draws * _rowBytes;
        if (claimed > (length - _header.Bytes ?? Limits.StreamedArrayBytes))
        {
            string room = length - _header.Bytes is long bytes ? $"but it has {Problem.Count(bytes, "byte")} of data" : "over 1 TB";
            throw Problem.In(path, $"its header claims the shape {Shape}, {room}", "It is damaged or cut off: save it again");
        }

        _rows = claimed > 0 ? chains * draws : throw Problem.In(path, $"it holds no draws: its shape is {Shape}");
        ExpectedRows = length is null ? Math.Min(_rows, Limits.FreeExpansionBytes / _rowBytes) : _rows;
    }

    public override string Format => "NumPy array";

    public long[] Extents => _header.Shape;

    public override long PreviewRows => Math.Min(_rows, PreviewBytes / _rowBytes);

    private bool IsColumnMajor => _header.IsFortranOrder && _header.Fields is null;

    private string Shape => $"({string.Join(", ", _header.Shape)})";

    public override int Read(int[] columns, Memory<double> values, Span<long> places)
    {
        int rows = (int)Math.Min(Math.Min(places.Length, _rows - _next), Math.Max(1, BlockBytes / _rowBytes));
        if (rows == 0)
        {
            return 0;
        }

        if (IsColumnMajor)
        {
            ReadColumnMajor(columns, values.Span, rows);
        }
        else
        {
            ReadRowMajor(columns, values.Span, rows);
        }

        for (int row = 0; row < rows; row++)
        {
            places[row] = ++_next;
        }

        if (_next == _rows && ReadBytes(new byte[1]) > 0)
        {
            throw Problem.In(Path, $"more data follows the array of shape {Shape}", "Save one array in each file");
        }

        return rows;
    }

    public override double Preview(long row, int column)
    {
        if (IsColumnMajor)
        {
            return TypeOf(0).Read((_columnMajor ??= LoadColumns())[column].AsSpan(ColumnMajorOffset(row)));
        }

        if (_previewed.IsEmpty)
        {
            byte[] bytes = new byte[PreviewRows * _rowBytes];
            _previewed = ReadBytes(bytes) is int count && count < bytes.Length ? throw CutOff(Describe((count / _rowBytes) + 1)) : bytes;
        }

        return TypeOf(column).Read(_previewed.Span[(((int)row * _rowBytes) + _offsets[column])..]);
    }

    public override void Dispose()
    {
        _stream.Dispose();
        Container?.Dispose();
    }

    private (long Chains, long Draws, long Width) Interpret(NpyHeader header, Role role) => (header.Shape, header.Fields) switch
    {
        ([long draws], string[] fields) => (1, draws, fields.Length),
        ([long chains, long draws], string[] fields) when !header.IsFortranOrder => (chains, draws, fields.Length),
        ([], null) => (1, 1, 1),
        ([long draws], null) => (1, draws, 1),
        ([long chains, long draws], null) when role is Role.LogDensities or Role.Weights or Role.Divergences => (chains, draws, 1),
        ([long draws, long width], null) => (1, draws, width),
        ([long chains, long draws, long width], null) => (chains, draws, width),
        _ => throw Problem.In(Path, $"its shape is {Shape}. Reshape it to (draw, parameter) or (chain, draw, parameter)"),
    };

    private HashSet<int> FindIndexFields(string[] fields) =>
        [.. Enumerable.Range(0, Width).Where(field => TypeOf(field).Kind != 'f' && ColumnNames.SuggestsIndex(fields[field]))];

    private NumberType TypeOf(int column) => _header.Types[_header.Fields is null ? 0 : column];

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void ReadRowMajor(int[] columns, Span<double> values, int rows)
    {
        int bytes = rows * _rowBytes;
        _block = _block.Length < bytes ? GC.AllocateUninitializedArray<byte>(bytes) : _block;
        if (ReadBytes(_block.AsSpan(0, bytes)) is int count && count < bytes)
        {
            throw CutOff(Describe(_next + (count / _rowBytes) + 1));
        }

        for (int slot = 0; slot < columns.Length; slot++)
        {
            NumberType type = TypeOf(columns[slot]);
            for (int row = 0, offset = _offsets[columns[slot]]; row < rows; row++, offset += _rowBytes)
            {
                values[(row * columns.Length) + slot] = type.Read(_block.AsSpan(offset));
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void ReadColumnMajor(int[] columns, Span<double> values, int rows)
    {
        _columnMajor ??= LoadColumns();
        NumberType type = TypeOf(0);
        for (int row = 0; row < rows; row++)
        {
            int offset = ColumnMajorOffset(_next + row);
            for (int slot = 0; slot < columns.Length; slot++)
            {
                values[(row * columns.Length) + slot] = type.Read(_columnMajor[columns[slot]].AsSpan(offset));
            }
        }
    }

    private int ColumnMajorOffset(long row) =>
        (int)(Grid is null ? row : (row / Grid.Inner) + (Grid.Outer * (row % Grid.Inner))) * TypeOf(0).Size;

    private byte[][] LoadColumns()
    {
        if (!Limits.FitsInMemory(_rows, Math.Max(Width, sizeof(double)), 1))
        {
            throw Problem.In(Path, $"the shape {Shape} is too large to read in Fortran order", "Save numpy.ascontiguousarray(x)");
        }

        byte[][] columns = new byte[Width][];
        for (int column = 0; column < Width; column++)
        {
            columns[column] = GC.AllocateUninitializedArray<byte>((int)_rows * TypeOf(0).Size);
            if (ReadBytes(columns[column]) < columns[column].Length)
            {
                throw CutOff($"{Path}, column {column + 1}");
            }
        }

        return columns;
    }

    private int ReadBytes(Span<byte> buffer)
    {
        int held = Math.Min(buffer.Length, _previewed.Length);
        _previewed.Span[..held].CopyTo(buffer);
        _previewed = _previewed[held..];
        return held + _stream.ReadAtLeast(buffer[held..], buffer.Length - held, throwOnEndOfStream: false);
    }

    private InvalidDataException CutOff(string place) => Problem.In(place, $"the array of shape {Shape} is cut off here", "Save it again");
}
