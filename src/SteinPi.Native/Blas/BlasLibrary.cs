using System.Runtime.InteropServices;

namespace SteinPi.Native;

/// <summary>The BLAS that a choice resolves to: a loaded library, or <see cref="Managed"/>.</summary>
internal sealed class BlasLibrary
{
    public const string Variable = "STEINPI_BLAS";

    private const string Automatic = "auto";

    private static readonly Lock s_loading = new();
    private static readonly string? s_variable = Environment.GetEnvironmentVariable(Variable);

    // Replaced and never changed, so that a request does not wait while another loads a library.
    private static volatile Dictionary<string, BlasLibrary> s_chosen = [];

    private BlasLibrary(nint handle, string name, string? version, string? path) =>
        (Handle, Name, Version, Path) = (handle, name, version, path);

    public static BlasLibrary Managed { get; } = new(0, "managed", null, null);

    /// <summary>The first argument of the functions of <see cref="BlasShim"/>.</summary>
    public nint Handle { get; }

    /// <summary><c>mkl</c>, <c>openblas</c>, <c>system</c> or <c>managed</c>.</summary>
    public string Name { get; }

    /// <summary>Null if the library does not say.</summary>
    public string? Version { get; }

    /// <summary>Null for the managed path.</summary>
    public string? Path { get; }

    /// <summary>Resolves a choice, once in a process. Null defers to <see cref="Variable"/>.</summary>
    /// <exception cref="ArgumentException">The library that was asked for cannot be loaded.</exception>
    public static BlasLibrary Choose(string? choice)
    {
        string source = string.IsNullOrWhiteSpace(choice) ? Variable : "the BLAS option";
        choice = !string.IsNullOrWhiteSpace(choice) ? choice : !string.IsNullOrWhiteSpace(s_variable) ? s_variable : Automatic;
        if (s_chosen.TryGetValue(choice, out BlasLibrary? library))
        {
            return library;
        }

        lock (s_loading)
        {
            if (!s_chosen.TryGetValue(choice, out library))
            {
                string? mklRoot = Environment.GetEnvironmentVariable("MKLROOT");
                library = Find(choice, source, AppContext.BaseDirectory, mklRoot, Processor.Current);
                s_chosen = new(s_chosen) { [choice] = library };
            }

            return library;
        }
    }

    /// <summary>Searches afresh, as an application in the given folder, on the given processor, would.</summary>
    public static BlasLibrary Find(string choice, string source, string applicationFolder, string? mklRoot, Processor processor)
    {
        string keyword = choice.Trim().ToLowerInvariant();
        if (keyword == Managed.Name)
        {
            return Managed;
        }

        bool isKeyword = keyword is Automatic or "mkl" or "openblas" or "system";
        string wanted = isKeyword ? keyword : File.Exists(choice) ? System.IO.Path.GetFullPath(choice) : choice;
        mklRoot = string.IsNullOrEmpty(mklRoot) ? null : mklRoot;
        nint handle = Search(wanted, FoldersOf(applicationFolder), mklRoot, processor, out string tried);
        if (handle != 0)
        {
            return new(handle, Text(BlasShim.Name(handle))!, Text(BlasShim.Version(handle)), Text(BlasShim.Path(handle)));
        }

        return keyword == Automatic ? Managed : throw new ArgumentException(
            $"Cannot load '{choice}', which {source} asks for. The choices are auto, mkl, openblas, system, managed or a library's path. " +
            $"Tried:{("\n" + tried.TrimEnd()).ReplaceLineEndings(Environment.NewLine + "  ")}");
    }

    private static unsafe nint Search(string choice, string folders, string? mklRoot, Processor processor, out string tried)
    {
        const int Capacity = 16 << 10;
        byte* log = stackalloc byte[Capacity];
        try
        {
            lock (s_loading)
            {
                nint handle = BlasShim.Find(choice, folders, mklRoot, processor, log, Capacity);
                tried = Text((nint)log) ?? "";
                return handle;
            }
        }
        catch (Exception exception) when (exception is DllNotFoundException or BadImageFormatException)
        {
            tried = "steinpi_blas, through which any BLAS is loaded: "
                + (BlasShim.Refusal ?? "absent. Building SteinPi where there is a C compiler provides it.");
            return 0;
        }
    }

    /// <summary>The application's folder, the one where NuGet packages put native files, and any others that the host names.</summary>
    private static string FoldersOf(string applicationFolder)
    {
        string hosted = AppContext.GetData("NATIVE_DLL_SEARCH_DIRECTORIES") as string ?? "";
        List<string> folders = [];
        string packaged = BlasShim.PackagedFolder(applicationFolder);
        foreach (string folder in (string[])[applicationFolder, packaged, .. hosted.Split(System.IO.Path.PathSeparator)])
        {
            string trimmed = System.IO.Path.TrimEndingDirectorySeparator(folder);
            if (trimmed.Length > 0 && !folders.Contains(trimmed))
            {
                folders.Add(trimmed);
            }
        }

        return string.Join('\n', folders);
    }

    private static string? Text(nint utf8) => Marshal.PtrToStringUTF8(utf8) is { Length: > 0 } text ? text : null;
}
