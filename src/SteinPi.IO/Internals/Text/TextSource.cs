using System.Runtime.CompilerServices;
using System.Text;
using System.Text.Unicode;
using SteinPi.Warnings;

namespace SteinPi.IO.Internals;

/// <summary>A delimited text table. One thread finds the lines of a buffer, then several parse them.</summary>
internal sealed class TextSource : RowSource
{
    private const int SampleRows = 64;
    private const int SampleBytes = 1 << 17;
    private const int BytesPerTask = 1 << 16;

    private readonly LineReader _lines;
    private readonly Dialect _dialect;
    private readonly TableShape _shape;
    private readonly List<SampleRow> _firstRows;
    private readonly int _threads;
    private RowParser? _parser;
    private Line[] _block = [];
    private int _linesWithoutData;

    public TextSource(InputStream input, Role role, ReadOptions options)
        : base(input.Path)
    {
        _lines = new LineReader(Path, TextEncoding.Open(input, options.Encoding), input.ExactLength);
        _threads = options.Threads > 0 ? options.Threads : Environment.ProcessorCount;
        (List<SampleLine> rows, List<SampleLine> comments) = Sample();
        _dialect = DialectSniffer.Detect(Path, rows, options);
        var preamble = new Preamble(rows.ConvertAll(line => new SampleRow(Path, line, _dialect)), _dialect, options.Header, role);
        Line start = preamble.Data is [SampleRow first, ..]
            ? first.Source.Line
            : throw NoDraws($"no row of numbers follows line {rows[0].Line.Number}");
        (_shape, _firstRows) = (new TableShape(preamble, role), preamble.Data);
        (Width, Names, LabelColumns, IndexIsGuessed) = (_shape.Width, _shape.Names, _shape.LabelColumns, _shape.IndexIsGuessed);
        (TitleLines, Doubts) = (preamble.TitleLines, ListDoubts(preamble));
        Comments = comments.FindAll(line => line.Line.Number < start.Number).ConvertAll(line => Dialect.CommentOf(line.Text));
        if (preamble.Header is null && options.Header != false && Comments is [.., string comment] && NamesIn(comment) is string[] names)
        {
            (Names, NamesAreGuessed) = (names, true);
        }
        else if (preamble.Header is null && role == Role.Points && GetDistNames.Beside(Path, Width) is string[] listed)
        {
            (Names, NamesAreGuessed) = (listed, true);
        }

        _lines.Rewind(start);
        ExpectedRows = (long)(input.ExpectedLength * _lines.LinesPerByte());
    }

    public override string Format => _dialect switch
    {
        { DecimalMark: (byte)',' } => "table with decimal commas",
        { Delimiter: (byte)',' } => "CSV",
        _ => "text table",
    };

    public override string PlaceUnit => "line";

    public override long PreviewRows => _firstRows.Count;

    public override double Preview(long row, int column) => _firstRows[(int)row][column].Value;

    public override bool IsText(int column) => _shape.IsText(column);

    public override int Read(int[] columns, Memory<double> values, Span<long> places)
    {
        if (_block.Length < places.Length)
        {
            _block = GC.AllocateUninitializedArray<Line>(places.Length);
        }

        int rows;
        while ((rows = FindRows(places)) == 0)
        {
            if (!_lines.Refill())
            {
                return 0;
            }
        }

        _parser ??= new RowParser(this, _dialect, columns, _block[rows - 1]);
        RefuseTotals(_block[rows - 1]);
        EndsAbruptly = _lines.IsUnterminated(_block[rows - 1]);
        int tasks = (_block[rows - 1].Start - _block[0].Start) / BytesPerTask;
        if (_threads == 1 || tasks < 8)
        {
            ParseRows(0, rows, values.Span);
        }
        else
        {
            ParseInParallel(rows, tasks, values);
        }

        return rows;
    }

    public override void Dispose() => _lines.Dispose();

    /// <summary>The first rows, and the comments among them. All stay in the buffer, to be read again.</summary>
    private (List<SampleLine> Rows, List<SampleLine> Comments) Sample()
    {
        List<SampleLine> rows = [], comments = [];
        while (rows.Count < SampleRows && (rows.Count < 4 || rows[^1].Line.Start - rows[0].Line.Start < SampleBytes))
        {
            if (_lines.TryNext(out Line line))
            {
                if (_lines[line].Contains((byte)0))
                {
                    throw Problem.In(
                        Describe(line.Number), $"this is not text, nor a known binary format", "If it is text, give --encoding");
                }

                (IsRow(line) ? rows : Dialect.IsComment(_lines[line]) ? comments : null)?.Add(new(line, _lines[line].ToArray()));
            }
            else if (!_lines.Extend())
            {
                break;
            }
        }

        return rows.Count > 0 ? (rows, comments) : throw NoDraws("it is empty");
    }

    /// <summary>A spreadsheet's totals come last, and their label may stand in a column that is never read.</summary>
    private void RefuseTotals(Line line)
    {
        ReadOnlySpan<byte> text = _lines[line].TrimStart("\" "u8);
        ReadOnlySpan<byte> label = text[..Math.Max(0, text.IndexOfAny("\",;\t|"u8))];
        if (Ascii.EqualsIgnoreCase(label.TrimEnd((byte)'s'), "total"u8) || Ascii.EqualsIgnoreCase(label, "sum"u8))
        {
            throw Problem.In(Describe(line.Number), $"this is a row of totals, not a draw", "Delete the line");
        }
    }

    private InvalidDataException NoDraws(string cause) =>
        Problem.In(Path, $"it holds no draws: {cause}", "Check that the sampler or the export finished");

    /// <summary>numpy.savetxt writes its header as a comment.</summary>
    private string[]? NamesIn(string comment)
    {
        var line = new SampleLine(default, Encoding.UTF8.GetBytes(comment));
        foreach (byte delimiter in (byte[])[(byte)',', _dialect.Delimiter, (byte)' '])
        {
            var row = new SampleRow(Path, line, _dialect with { Delimiter = delimiter });
            if (row.Width == Width && row.Words == Width && !row.Cells.Any(cell => cell.Text.AsSpan().ContainsAny(" =:")))
            {
                return [.. row.Cells.Select(cell => cell.Text)];
            }
        }

        return null;
    }

    private SteinWarning[] ListDoubts(Preamble preamble) => preamble switch
    {
        { HeaderIsDoubtful: true, Header.Number: long line } => [Concern.HeaderGuessed.With([Describe(line)])],
        { Stack.HasUnits: true } => [Concern.TitleDropped.With([Path, "1 line"])],
        { Header.Source.Text: byte[] header } when !Utf8.IsValid(header) => [Concern.EncodingGuessed.With([Path])],
        _ => [],
    };

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool IsRow(Line line)
    {
        bool isRow = Dialect.IsRow(_lines[line]);
        _linesWithoutData = isRow ? 0 : _linesWithoutData + 1;
        return _linesWithoutData <= Limits.LinesWithoutData ? isRow : throw NoData(line);
    }

    private InvalidDataException NoData(Line line) =>
        Problem.In(Describe(line.Number), $"over {Limits.LinesWithoutData:N0} lines in a row are blank or comments", "Check the file");

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int FindRows(Span<long> places)
    {
        int rows = 0;
        while (rows < places.Length && _lines.TryNext(out Line line))
        {
            if (IsRow(line))
            {
                _block[rows] = line;
                places[rows++] = line.Number;
            }
        }

        return rows;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void ParseRows(int first, int end, Span<double> values)
    {
        RowParser parser = _parser!;
        for (int row = first; row < end; row++)
        {
            parser.Parse(_lines.From(_block[row]), _block[row], values.Slice(row * parser.Width, parser.Width));
        }
    }

    private void ParseInParallel(int rows, int tasks, Memory<double> values)
    {
        try
        {
            Parallel.For(0, tasks, new ParallelOptions { MaxDegreeOfParallelism = _threads }, task =>
                ParseRows((int)((long)rows * task / tasks), (int)((long)rows * (task + 1) / tasks), values.Span));
        }
        catch (AggregateException)
        {
            // One thread meets the earliest error, and so reports the same one every time.
            ParseRows(0, rows, values.Span);
            throw;
        }
    }
}
