namespace SteinPi.Paper;

/// <summary>The default warm-up under the paper's own kernels, beside the lowest of the three published KSDs for each.</summary>
internal static class KsdStudy
{
    private static readonly SteinKernel[] s_kernels = [SteinKernel.Langevin(), SteinKernel.Kgm(3)];

    public static void Run(PosteriorDb database, IEnumerable<Problem> problems, int seeds)
    {
        Console.WriteLine($"The mean KSD over {seeds} seeds.");
        Markdown.Header(["posterior", .. s_kernels.SelectMany(kernel => (string[])[$"{kernel}", "best published"])]);
        List<double[]> ratios = [];
        foreach (Problem problem in problems)
        {
            (double Ours, double Best)[] row =
                [.. s_kernels.Select(kernel => (Measure(problem, kernel, seeds), BestPublished(database, problem, kernel)))];
            ratios.Add([.. row.Select(cell => cell.Ours / cell.Best)]);
            Markdown.Row([problem.Name, .. row.SelectMany(cell => (string[])[$"{cell.Ours:G3}", $"{cell.Best:G3}"])]);
        }

        Markdown.Header("kernel", "rows below the best published", "median ratio to it");
        foreach ((int index, SteinKernel kernel) in s_kernels.Index())
        {
            double median = MathNet.Numerics.Statistics.Statistics.Median(ratios.Select(row => row[index]));
            Markdown.Row($"{kernel}", $"{ratios.Count(row => row[index] < 1)} of {ratios.Count}", Markdown.Number(median));
        }
    }

    private static double Measure(Problem problem, SteinKernel kernel, int seeds) => Enumerable.Range(1, seeds).Average(seed =>
    {
        SampleOptions options = Contender.Shared(seed) with { Sampler = SamplerKind.Mala, CheckResult = false };
        return Stein.Sample(problem.Target, options with { Kernel = kernel, Geometry = problem.Geometry }).Report.Ksd;
    });

    private static double BestPublished(PosteriorDb database, Problem problem, SteinKernel kernel) =>
        (database.Published.GetValueOrDefault(problem.Name)
            ?? throw new InvalidDataException($"table1.csv is missing, or lacks {problem.Name}."))
        .Where(column => column.Key.StartsWith($"{kernel}_", StringComparison.OrdinalIgnoreCase))
        .Min(column => column.Value);
}
