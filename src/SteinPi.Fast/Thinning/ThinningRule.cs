namespace SteinPi.Thinning;

/// <summary>The part of <see cref="ThinOptions"/> that applies once the geometry is fitted.</summary>
internal readonly record struct ThinningRule(SteinKernel Kernel, ThinningMethod Method, bool Distinct = false);
