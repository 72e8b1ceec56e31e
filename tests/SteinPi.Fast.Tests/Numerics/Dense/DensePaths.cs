using System.Globalization;
using System.Numerics;
using SteinPi.Numerics;

namespace SteinPi.Tests;

/// <summary>The code paths of the dense algebra.</summary>
public sealed class DensePaths() : TheoryData<string>("managed 128", "managed 256", "managed 512")
{
    internal static DenseRig<T> Open<T>(string path)
        where T : unmanaged, IFloatingPointIeee754<T> => new("managed", (SimdWidth)int.Parse(path[^3..], CultureInfo.InvariantCulture));
}
