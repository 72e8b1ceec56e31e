using System.Runtime.CompilerServices;

namespace SteinPi.IO.Internals;

/// <summary>A named, row-major array with a value or a smaller array for each draw. It is read whole when it is first needed.</summary>
internal sealed class Variable
{
    private readonly Lazy<double[]> _values;
    private readonly long[] _extents;
    private readonly long[] _strides;
    private readonly long _chainStride;
    private readonly long _drawStride;

    /// <param name="path">The file, for messages.</param>
    /// <param name="name">The variable's name.</param>
    /// <param name="shape">Its extents, as stored.</param>
    /// <param name="chainAxis">The axis that counts chains, or −1 if there is one chain.</param>
    /// <param name="drawAxis">The axis that counts draws.</param>
    /// <param name="load">Reads the values.</param>
    public Variable(string path, string name, long[] shape, int chainAxis, int drawAxis, Func<double[]> load)
    {
        long StrideOf(int axis) => shape.Skip(axis + 1).Aggregate(1L, (product, extent) => product * extent);
        int[] others = [.. Enumerable.Range(0, shape.Length).Where(axis => axis != chainAxis && axis != drawAxis)];
        (_extents, _strides) = (Array.ConvertAll(others, axis => shape[axis]), Array.ConvertAll(others, StrideOf));
        double width = _extents.Aggregate(1.0, (product, extent) => product * extent);
        Limits.CheckColumns(path, width);
        (Name, Width, Chains, Draws) = (name, (int)width, chainAxis < 0 ? 1 : shape[chainAxis], shape[drawAxis]);
        (_chainStride, _drawStride) = (StrideOf(chainAxis), StrideOf(drawAxis));
        _values = new(() =>
        {
            Limits.CheckFitsInMemory(path, Chains * Draws, Width);
            return load();
        });
    }

    public string Name { get; }

    public long Chains { get; }

    public long Draws { get; }

    /// <summary>The number of elements in one draw.</summary>
    public int Width { get; }

    /// <summary>Whether it holds real numbers, which can be NaN, and not counts.</summary>
    public bool IsReal { get; init; } = true;

    public double this[long chain, long draw, int element] => _values.Value[IndexOf(chain, draw, element)];

    /// <summary>The elements with the last subscript fastest, numbered from 1 as in Stan: <c>theta[1,2]</c>.</summary>
    public IEnumerable<string> ElementNames() => _extents.Length == 0 ? [Name]
        : Enumerable.Range(0, Width).Select(element => $"{Name}[{string.Join(',', Subscripts(element).Select(index => index + 1))}]");

    public bool IsMissing(long chain, long draw) => Enumerable.Range(0, Width).All(element => double.IsNaN(this[chain, draw, element]));

    /// <summary>Copies an element of successive draws to every so many cells.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Copy(long chain, long firstDraw, int draws, int element, Span<double> cells, int cellStride)
    {
        double[] values = _values.Value;
        long index = IndexOf(chain, firstDraw, element);
        for (int row = 0; row < draws; row++, index += _drawStride)
        {
            cells[row * cellStride] = values[index];
        }
    }

    private long IndexOf(long chain, long draw, int element)
    {
        long index = (chain * _chainStride) + (draw * _drawStride), rest = element;
        for (int axis = _extents.Length - 1; axis >= 0; rest /= _extents[axis--])
        {
            index += rest % _extents[axis] * _strides[axis];
        }

        return index;
    }

    private long[] Subscripts(long element)
    {
        long[] subscripts = new long[_extents.Length];
        for (int axis = _extents.Length - 1; axis >= 0; axis--)
        {
            (element, subscripts[axis]) = Math.DivRem(element, _extents[axis]);
        }

        return subscripts;
    }
}
