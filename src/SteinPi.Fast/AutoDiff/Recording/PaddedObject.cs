using System.Runtime.InteropServices;

namespace SteinPi.AutoDiff;

/// <summary>An object whose fields share no cache line with the object before it, which another thread may be using.</summary>
internal abstract class PaddedObject
{
    internal readonly CacheLines LeadingPadding;

    protected PaddedObject() => LeadingPadding = default;
}

/// <summary>The two cache lines that a processor fetches together.</summary>
[StructLayout(LayoutKind.Sequential, Size = 128)]
internal readonly struct CacheLines;
