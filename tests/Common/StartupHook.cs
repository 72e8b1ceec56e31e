/// <summary>
/// Takes over a child of <see cref="SteinPi.Tests.Isolated"/>, or a <see cref="SteinPi.Tests.PlainRun"/>, before the test runner
/// starts. The runtime fixes the names.
/// </summary>
internal static class StartupHook
{
    public static void Initialize() => Environment.Exit(Environment.GetEnvironmentVariable("STEINPI_PLAIN_RUN") is { } patterns
        ? SteinPi.Tests.PlainRun.Run(patterns.Split(' '))
        : SteinPi.Tests.Isolated.RunBody());
}
