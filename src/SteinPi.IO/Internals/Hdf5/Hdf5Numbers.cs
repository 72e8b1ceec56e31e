using System.Numerics;
using PureHDF;

namespace SteinPi.IO.Internals;

/// <summary>Reads an HDF5 dataset as the numbers that it stands for under NetCDF's conventions.</summary>
internal static class Hdf5Numbers
{
    /// <summary>What NetCDF leaves in the reals that nothing has written, unless a variable has a marker of its own.</summary>
    private const double Unwritten = 9.969209968386869e36;

    /// <summary>h5py stores Booleans as an enumeration.</summary>
    public static bool AreIn(IH5Dataset dataset) =>
        !dataset.Space.Dimensions.Contains(0UL) && dataset.Layout.Class != H5DataLayoutClass.VirtualStorage
        && dataset.Type is { Class: H5DataTypeClass.FloatingPoint or H5DataTypeClass.FixedPoint }
            or { Class: H5DataTypeClass.Enumerated, Size: 1 };

    /// <summary>The values in storage order, unpacked, with NaN for those marked as missing.</summary>
    public static double[] Read(string path, IH5Dataset dataset)
    {
        double[] values = ReadStored(path, dataset);
        foreach (string name in (string[])["_FillValue", "missing_value"])
        {
            if ((Marker(dataset, name) ?? Unwritten) is var marker && !double.IsNaN(marker))
            {
                values.AsSpan().Replace(marker, double.NaN);
            }
        }

        (double? scale, double? offset) = (Attribute(dataset, "scale_factor"), Attribute(dataset, "add_offset"));
        for (int i = 0; (scale ?? offset) is not null && i < values.Length; i++)
        {
            values[i] = (values[i] * (scale ?? 1)) + (offset ?? 0);
        }

        return values;
    }

    /// <summary>An attribute that holds one number, or null.</summary>
    public static double? Attribute(IH5Object owner, string name) =>
        owner.AttributeExists(name) && owner.Attribute(name) is var attribute && TypeOf(attribute.Type) is { IsSupported: true } type
            ? (type.Kind, type.Size) switch
            {
                ('f', 8) => attribute.Read<double[]>()[0],
                ('f', 4) => attribute.Read<float[]>()[0],
                (_, 8) => type.Read(BitConverter.GetBytes(attribute.Read<long[]>()[0])),
                (_, 4) => type.Read(BitConverter.GetBytes(attribute.Read<int[]>()[0])),
                (_, 2) => type.Read(BitConverter.GetBytes(attribute.Read<short[]>()[0])),
                _ => type.Read(attribute.Read<byte[]>()),
            }
            : null;

    /// <summary>The library reads no big-endian attribute, but the dataset's own fill value is the same number.</summary>
    private static double? Marker(IH5Dataset dataset, string name)
    {
        try
        {
            return Attribute(dataset, name);
        }
        catch (Exception error) when (IsAboutByteOrder(error))
        {
            return dataset.FillValue.Value is { Length: > 0 } bytes ? (TypeOf(dataset.Type) with { IsBigEndian = true }).Read(bytes) : null;
        }
    }

    private static double[] ReadStored(string path, IH5Dataset dataset)
    {
        NumberType type = TypeOf(dataset.Type);
        try
        {
            return (type.Kind, type.Size) switch
            {
                ('f', 8) => dataset.Read<double[]>(),
                ('f', 4) => Read<float>(dataset),
                ('i', 8) => Read<long>(dataset),
                ('i', 4) => Read<int>(dataset),
                ('i', 2) => Read<short>(dataset),
                ('u', 8) => Read<ulong>(dataset),
                ('u', 4) => Read<uint>(dataset),
                ('u', 2) => Read<ushort>(dataset),
                ('i' or 'u', 1) => ReadBytes(dataset, type),
                _ => throw Problem.In(path, $"the variable {Problem.Quote(dataset.Name)} has an unusual type. Save it as float64"),
            };
        }
        catch (Exception error) when (IsAboutByteOrder(error))
        {
            return ReadBytes(dataset, type with { IsBigEndian = true });
        }
    }

    /// <summary>The library tells of big-endian data in no other way than by refusing to convert it.</summary>
    private static bool IsAboutByteOrder(Exception error) =>
        error.GetBaseException().Message.StartsWith("Byte order conversion", StringComparison.Ordinal);

    private static NumberType TypeOf(IH5DataType type) => new(
        type.Class switch
        {
            H5DataTypeClass.FloatingPoint => 'f',
            H5DataTypeClass.FixedPoint => type.FixedPoint.IsSigned ? 'i' : 'u',
            H5DataTypeClass.Enumerated => 'i',
            _ => '?',
        },
        type.Size,
        IsBigEndian: false);

    private static double[] Read<T>(IH5Dataset dataset)
        where T : unmanaged, INumber<T> => Array.ConvertAll(dataset.Read<T[]>(), double.CreateTruncating);

    private static double[] ReadBytes(IH5Dataset dataset, NumberType type)
    {
        byte[] bytes = dataset.Read<byte[]>();
        double[] values = new double[bytes.Length / type.Size];
        for (int i = 0; i < values.Length; i++)
        {
            values[i] = type.Read(bytes.AsSpan(i * type.Size));
        }

        return values;
    }
}
