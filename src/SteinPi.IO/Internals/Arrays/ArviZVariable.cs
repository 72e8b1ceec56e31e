using System.Numerics;
using PureHDF;

namespace SteinPi.IO.Internals;

/// <summary>An array of shape (chain, draw, …), which is read whole when it is first needed.</summary>
internal sealed class ArviZVariable
{
    private readonly string _path;
    private readonly IH5Dataset _dataset;
    private readonly ulong[] _shape;

    public ArviZVariable(string path, IH5Dataset dataset)
    {
        (_path, _dataset, _shape) = (path, dataset, dataset.Space.Dimensions);
        if (_shape.Zip(dataset.Space.MaxDimensions).Any(extent => extent.First > extent.Second))
        {
            throw Problem.In(path, $"the shape of {Problem.Quote(Name)} exceeds its own bounds, so the file is damaged", "Save it again");
        }

        double width = _shape.Skip(2).Aggregate(1.0, (product, extent) => product * extent);
        Limits.CheckColumns(path, width);
        Width = (int)width;
    }

    public string Name => _dataset.Name;

    public long Chains => (long)_shape[0];

    public long Draws => (long)_shape[1];

    /// <summary>The number of elements in one draw.</summary>
    public int Width { get; }

    public double Bytes => (double)_shape[0] * _shape[1] * Width * _dataset.Type.Size;

    public double[] Values => field ??= ArviZFile.Guard(_path, Load);

    /// <summary>Coordinates have one dimension, and variables at least two.</summary>
    public static bool Holds(IH5Dataset dataset) =>
        dataset.Space.Rank >= 2 && !dataset.Space.Dimensions.Contains(0UL) && dataset.Layout.Class != H5DataLayoutClass.VirtualStorage
        && dataset.Type.Class is H5DataTypeClass.FloatingPoint or H5DataTypeClass.FixedPoint;

    /// <summary>The elements in storage order, numbered from 1 as in Stan: <c>theta[1,2]</c>.</summary>
    public IEnumerable<string> ElementNames()
    {
        ulong[] subscripts = new ulong[_shape.Length - 2];
        for (int element = 0; element < Width; element++)
        {
            ulong rest = (ulong)element;
            for (int axis = subscripts.Length - 1; axis >= 0; axis--)
            {
                (rest, ulong subscript) = Math.DivRem(rest, _shape[axis + 2]);
                subscripts[axis] = subscript + 1;
            }

            yield return subscripts.Length == 0 ? Name : $"{Name}[{string.Join(',', subscripts)}]";
        }
    }

    private double[] Load()
    {
        Limits.CheckFitsInMemory(_path, Chains * Draws, Width);
        bool isSigned = _dataset.Type.Class == H5DataTypeClass.FixedPoint && _dataset.Type.FixedPoint.IsSigned;
        return (_dataset.Type.Class, _dataset.Type.Size) switch
        {
            (H5DataTypeClass.FloatingPoint, 8) => _dataset.Read<double[]>(),
            (H5DataTypeClass.FloatingPoint, 4) => Load<float>(),
            (H5DataTypeClass.FixedPoint, 8) => isSigned ? Load<long>() : Load<ulong>(),
            (H5DataTypeClass.FixedPoint, 4) => isSigned ? Load<int>() : Load<uint>(),
            (H5DataTypeClass.FixedPoint, 2) => isSigned ? Load<short>() : Load<ushort>(),
            (H5DataTypeClass.FixedPoint, 1) => isSigned ? Load<sbyte>() : Load<byte>(),
            _ => throw Problem.In(_path, $"the variable {Problem.Quote(Name)} has an unusual type. Save it as float64"),
        };
    }

    private double[] Load<T>()
        where T : unmanaged, INumber<T> => Array.ConvertAll(_dataset.Read<T[]>(), double.CreateTruncating);
}
