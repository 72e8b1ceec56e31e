namespace SteinPi;

/// <summary>The library that does the dense linear algebra.</summary>
public sealed class BlasInfo
{
    internal BlasInfo(string name, string? version, string? path) => (Name, Version, Path) = (name, version, path);

    /// <summary><c>mkl</c>, <c>openblas</c>, <c>system</c> or <c>managed</c>.</summary>
    public string Name { get; }

    /// <summary>The library's own account of its version, if it gives one.</summary>
    public string? Version { get; }

    /// <summary>Where a native library was found.</summary>
    public string? Path { get; }
}
