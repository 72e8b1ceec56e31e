namespace SteinPi.Tests;

internal sealed class TemporaryFolder : IDisposable
{
    public string Root { get; } = Directory.CreateTempSubdirectory("steinpi-paper-").FullName;

    public string this[string relativePath] => Path.Join(Root, relativePath);

    public void Dispose() => Directory.Delete(Root, recursive: true);
}
