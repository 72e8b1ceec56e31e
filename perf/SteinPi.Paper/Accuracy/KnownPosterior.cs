namespace SteinPi.Paper;

/// <summary>A posterior with the values that its estimates are scored against.</summary>
internal sealed record KnownPosterior(string Name, Target Target, Truth Truth)
{
    public static IEnumerable<string> Names => ExactPosterior.All.Select(entry => entry.Name).Concat(PosteriorDb.Names);

    public bool IsExact => Target is ExactPosterior;

    public static KnownPosterior Load(string name, PosteriorDb database, DiskCache cache)
    {
        if (ExactPosterior.All.FirstOrDefault(entry => entry.Name == name).Create?.Invoke() is { } exact)
        {
            return new(name, exact, Truth.Of(exact));
        }

        Problem problem = database.Load(name);
        return new(name, problem.Target, LongRun.Sharpen(problem, cache));
    }
}
