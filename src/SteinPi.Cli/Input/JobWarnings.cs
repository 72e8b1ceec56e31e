namespace SteinPi.Cli;

internal static class JobWarnings
{
    public static void Warn(this Job job, IEnumerable<SteinWarning> warnings) =>
        job.Warn(warnings.Select(warning => warning.ToolText ?? warning.ToString()));
}
