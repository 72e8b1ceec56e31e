using SteinPi.IO.Internals;

namespace SteinPi.IO;

/// <summary>Writes a file whole or not at all.</summary>
internal static class OutputFile
{
    /// <summary>Checks, before any work is spent, that a file can be written and is none of the inputs.</summary>
    /// <exception cref="ArgumentException">The path leads to an input, directly or through symbolic links.</exception>
    /// <exception cref="IOException">The file cannot be written.</exception>
    public static void Check(string path, IEnumerable<string> inputs)
    {
        ArgumentException.ThrowIfNullOrEmpty(path);
        ArgumentNullException.ThrowIfNull(inputs);
        if (inputs.FirstOrDefault(input => Paths.AreSameFile(input, path)) is string input)
        {
            throw new ArgumentException($"Writing {path} would overwrite the input {Paths.Display(input)}. Choose another name.");
        }

        CreateBeside(path, Paths.Resolve(path), FileOptions.DeleteOnClose).Dispose();
    }

    /// <summary>Writes a temporary file, which then takes the path's place in one step. A failure leaves the old file.</summary>
    public static void Write(string path, Action<Stream> write)
    {
        ArgumentException.ThrowIfNullOrEmpty(path);
        ArgumentNullException.ThrowIfNull(write);
        string target = Paths.Resolve(path);
        FileStream temporary = CreateBeside(path, target, FileOptions.None);
        try
        {
            using (temporary)
            {
                if (!OperatingSystem.IsWindows() && File.Exists(target))
                {
                    File.SetUnixFileMode(temporary.SafeFileHandle, File.GetUnixFileMode(target));
                }

                write(temporary);
            }

            File.Move(temporary.Name, target, overwrite: true);
        }
        catch
        {
            File.Delete(temporary.Name);
            throw;
        }
    }

    private static FileStream CreateBeside(string path, string target, FileOptions options)
    {
        string? folder = Path.GetDirectoryName(target);
        string? obstacle = Directory.Exists(target) ? "it is a folder"
            : folder == "/dev" || target.StartsWith("/proc/", StringComparison.Ordinal) ? "it is a device"
            : !Directory.Exists(folder) ? $"the folder {folder} does not exist"
            : File.Exists(target) && new FileInfo(target).IsReadOnly ? "it is read-only"
            : null;
        if (obstacle is not null)
        {
            throw new IOException($"Cannot write {path}: {obstacle}.");
        }

        try
        {
            string temporary = Path.Join(folder, $".steinpi-{Random.Shared.NextInt64():x}.tmp");
            return new FileStream(temporary, FileMode.CreateNew, FileAccess.Write, FileShare.None, 1 << 16, options);
        }
        catch (Exception error) when (error is UnauthorizedAccessException or IOException)
        {
            throw new IOException($"Cannot write {path}: no file can be created in {folder}.", error);
        }
    }
}
