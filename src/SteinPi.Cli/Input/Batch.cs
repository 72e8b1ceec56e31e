using SteinPi.IO;

namespace SteinPi.Cli.Input;

/// <summary>Some or all of a command's draws.</summary>
/// <param name="Info">What is known of the files.</param>
/// <param name="Draws">As the library takes them.</param>
/// <param name="Values">As the files hold them, which differs if they are constrained.</param>
/// <param name="Coordinates">The names of the draws' coordinates, if the files or a model give any.</param>
internal sealed record Batch(DrawsInfo Info, Draws Draws, ReadOnlyMemory<double> Values, IReadOnlyList<string>? Coordinates);
