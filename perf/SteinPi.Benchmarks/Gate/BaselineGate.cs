namespace SteinPi.Benchmarks;

/// <summary>Compares the workloads with a committed baseline, or makes one. The yardstick is the calibration loop.</summary>
internal static class BaselineGate
{
    private const int MostAttempts = 6;
    private const int AttemptsToAccept = 8;

    // Between the drift of a noisy machine, which calibration brings down to about 1.2, and a twofold slowdown.
    private const double TimeLimit = 1.5;

    // Processors differ in how much faster they run vector code than the calibration loop.
    private const double GenericTimeLimit = 3;
    private const double GenericCountLimit = 1.5;

    private static readonly TimeSpan s_pauseBetweenAttempts = TimeSpan.FromSeconds(2);

    public static GateReport Check(Func<Workload, Workload> plant)
    {
        bool isGeneric = !File.Exists(Baseline.ProcessorPath);
        string path = isGeneric ? Baseline.GenericPath : Baseline.ProcessorPath;
        Baseline baseline = Baseline.Load(path);
        double narrower = Math.Max(1.0, (double)Bits(baseline.InstructionSet) / Bits(Stein.InstructionSet));
        string? problem = (isGeneric ? Stein.InstructionSet == "scalar" : Stein.InstructionSet != baseline.InstructionSet)
            ? $"The instruction set is {Stein.InstructionSet}, but the baseline's is {baseline.InstructionSet}."
            : null;
        double timeLimit = isGeneric ? GenericTimeLimit * narrower : TimeLimit;

        using var workloads = new Workloads();
        var entries = workloads.Create().Select(workload => (Trial: new Trial(workload.Name), Workload: plant(workload))).ToArray();
        Finding Judge((Trial Trial, Workload Workload) entry) => Finding.Judge(
            entry.Trial,
            workloads.CountOperations(entry.Workload),
            baseline.Workloads.GetValueOrDefault(entry.Trial.Name)
                ?? throw new InvalidDataException($"{path} has no '{entry.Trial.Name}'. `gate --accept` writes a new baseline."),
            timeLimit,
            isGeneric && entry.Workload.CountsDependOnRounding ? GenericCountLimit : null);

        var doubtful = entries;
        for (int attempt = 0; attempt < (problem is null ? MostAttempts : 1) && doubtful.Length > 0; attempt++)
        {
            Attempt(attempt, doubtful);
            doubtful = [.. doubtful.Where(entry => Judge(entry).Problems is not [])];
        }

        return new(Path.GetFileName(path), timeLimit, [.. entries.Select(Judge)], problem);
    }

    /// <summary>Writes this processor's baseline and the generic one.</summary>
    public static void Accept()
    {
        if (Stein.InstructionSet == "scalar")
        {
            throw new InvalidOperationException("A baseline without vector instructions would let any slowdown pass.");
        }

        using var workloads = new Workloads();
        var entries = workloads.Create().Select(workload => (Trial: new Trial(workload.Name), Workload: workload)).ToArray();
        for (int attempt = 0; attempt < AttemptsToAccept; attempt++)
        {
            Attempt(attempt, entries);
        }

        Dictionary<string, Figures> figures = entries.ToDictionary(
            entry => entry.Trial.Name,
            entry => new Figures(Math.Round(entry.Trial.Ratio, 3), entry.Trial.Bytes, workloads.CountOperations(entry.Workload)));
        foreach (string path in (string[])[Baseline.ProcessorPath, Baseline.GenericPath])
        {
            new Baseline(Baseline.CurrentVersion, Machine.Description, Stein.InstructionSet, figures).Save(path);
            Console.WriteLine($"Wrote {Path.GetRelativePath(Machine.RepositoryRoot, path)}");
        }
    }

    private static void Attempt(int attempt, (Trial Trial, Workload Workload)[] entries)
    {
        // A later attempt should meet other neighbours.
        Thread.Sleep(attempt > 0 ? s_pauseBetweenAttempts : TimeSpan.Zero);
        Trial.Attempt(entries.Select(entry => (entry.Trial, entry.Workload, Calibration.Loop)));
    }

    private static int Bits(string instructionSet) => instructionSet switch { "avx512" => 512, "avx2" => 256, _ => 128 };
}
