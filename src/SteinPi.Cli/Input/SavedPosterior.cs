using SteinPi.IO.Internals;

namespace SteinPi.Cli.Input;

/// <summary>Tells a saved posterior from files of draws.</summary>
internal static class SavedPosterior
{
    /// <summary>Null if the paths are anything but one saved posterior.</summary>
    public static Posterior? Load(Job job, string[] paths) =>
        paths is not [string path] || !Formats.IsSavedPosterior(Formats.Peek(path)) ? null : job.Read(() =>
        {
            try
            {
                using FileStream file = File.OpenRead(path);
                return Posterior.Load(file);
            }
            catch (InvalidDataException error)
            {
                throw new InvalidDataException($"{path}: {error.Message}", error);
            }
        });
}
