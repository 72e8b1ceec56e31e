/// <summary>
/// Takes over a child of <see cref="SteinPi.Tests.Isolated"/> before the test runner starts. The runtime fixes the names.
/// </summary>
internal static class StartupHook
{
    public static void Initialize() => Environment.Exit(SteinPi.Tests.Isolated.RunBody());
}
