namespace SteinPi.Tests;

internal static class WarningCodes
{
    public static string[] Codes(this IEnumerable<SteinWarning> warnings) => [.. warnings.Select(warning => warning.Code)];
}
