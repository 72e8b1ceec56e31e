using System.Diagnostics;

namespace SteinPi.AutoDiff;

/// <summary>The place in a model's own code from which the library was called.</summary>
internal static class CallSite
{
    private static readonly string? s_library = typeof(CallSite).Assembly.FullName;

    /// <summary>Such as ", in Filter.LogDensity at Filter.cs, line 12". The line needs the program's symbols. It may be empty.</summary>
    public static string Describe()
    {
        if (Find(withLines: true) is not var (frame, method))
        {
            return "";
        }

        // A lambda's type and name are the compiler's, such as Program+<>c and <Main>b__0.
        string type = method.DeclaringTypeName?.Split('+')[0].Split('.')[^1] ?? "", name = method.Name.TrimStart('<').Split('>')[0];
        return $", in {type}.{name}" + (frame.GetFileName() is { } file && frame.GetFileLineNumber() is > 0 and var line
            ? FormattableString.Invariant($" at {Path.GetFileName(file.Replace('\\', '/'))}, line {line}")
            : "");
    }

    /// <summary>Equal for calls from one place.</summary>
    public static (string?, int) Identify() => Find(withLines: false) is var (frame, method) ? (method.Name, frame.GetILOffset()) : default;

    private static (StackFrame, DiagnosticMethodInfo)? Find(bool withLines)
    {
        foreach (StackFrame frame in new StackTrace(withLines).GetFrames())
        {
            if (DiagnosticMethodInfo.Create(frame) is { DeclaringTypeName: { } type } method
                && method.DeclaringAssemblyName != s_library && !type.StartsWith("System.", StringComparison.Ordinal))
            {
                return (frame, method);
            }
        }

        return null;
    }
}
