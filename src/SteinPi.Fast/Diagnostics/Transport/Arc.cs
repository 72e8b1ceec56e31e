namespace SteinPi.Diagnostics;

/// <summary>A way to move mass between two nodes of a <see cref="BasisTree"/>, and its cost for each unit.</summary>
internal readonly record struct Arc(int Source, int Sink, long Cost);
