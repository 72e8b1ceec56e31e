namespace SteinPi.Benchmarks;

/// <summary>Compares the workloads with a committed baseline, or makes one. The yardstick is the calibration loop.</summary>
internal static class BaselineGate
{
    private const int MostAttempts = 6;
    private const int AttemptsToAccept = 8;

    // What calibration leaves of a noisy machine's drift.
    private const double Drift = 1.2;

    // Between that and a twofold slowdown.
    private const double TimeLimit = 1.5;

    // Processors differ in how much faster they run vector code than the calibration loop.
    private const double GenericTimeLimit = 3;
    private const double GenericCountLimit = 1.5;

    private static readonly TimeSpan s_pauseBetweenAttempts = TimeSpan.FromSeconds(2);

    public static GateReport Check(Func<Workload, Workload> plant)
    {
        Baseline generic = Baseline.Load(Baseline.GenericPath);
        Baseline? own = File.Exists(Baseline.ProcessorPath) ? Baseline.Load(Baseline.ProcessorPath) : null;
        string? problem = (own is null ? Stein.InstructionSet == "scalar" : Stein.InstructionSet != own.InstructionSet)
            ? $"The instruction set is {Stein.InstructionSet}, but the baseline's is {(own ?? generic).InstructionSet}."
            : null;
        double genericLimit = GenericTimeLimit * Math.Max(1.0, (double)Bits(generic.InstructionSet) / Bits(Stein.InstructionSet));

        using var workloads = new Workloads();
        var entries = workloads.Create().Select(workload => (Trial: new Trial(workload.Name), Workload: plant(workload))).ToArray();
        Finding Judge((Trial Trial, Workload Workload) entry)
        {
            (string name, Operations counted) = (entry.Trial.Name, workloads.CountOperations(entry.Workload));
            if (own?.Workloads.GetValueOrDefault(name) is { } figures)
            {
                return Finding.Judge(entry.Trial, counted, figures, TimeLimit);
            }

            figures = generic.Workloads.GetValueOrDefault(name)
                ?? throw new InvalidDataException($"{Baseline.GenericPath} has no '{name}'. `gate --accept` writes a new baseline.");
            double? countLimit = entry.Workload.CountsDependOnRounding ? GenericCountLimit : null;
            return Finding.Judge(entry.Trial, counted, figures, genericLimit, countLimit);
        }

        var doubtful = entries;
        for (int attempt = 0; attempt < (problem is null ? MostAttempts : 1) && doubtful.Length > 0; attempt++)
        {
            Attempt(attempt, doubtful);
            doubtful = [.. doubtful.Where(entry => Judge(entry).Problems is not [])];
        }

        return new(Path.GetFileName(own is null ? Baseline.GenericPath : Baseline.ProcessorPath), [.. entries.Select(Judge)], problem);
    }

    /// <summary>Writes this processor's baseline and the generic one, and takes out of the others' what that outdates.</summary>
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
        DropOutdated(figures);
        foreach (string path in (string[])[Baseline.ProcessorPath, Baseline.GenericPath])
        {
            new Baseline(Baseline.CurrentVersion, Machine.Description, Stein.InstructionSet, figures).Save(path);
            Console.WriteLine($"Wrote {Path.GetRelativePath(Machine.RepositoryRoot, path)}");
        }
    }

    /// <summary>A workload that has changed here has changed everywhere. Other processors will judge it by the generic figures.</summary>
    private static void DropOutdated(Dictionary<string, Figures> figures)
    {
        Baseline? before = File.Exists(Baseline.ProcessorPath) ? Baseline.Load(Baseline.ProcessorPath) : null;
        foreach (string path in Baseline.OtherProcessorPaths)
        {
            Baseline other = Baseline.Load(path);
            bool Holds(string name) => figures.TryGetValue(name, out Figures? now)
                && (before is null ? now with { Time = 0 } == other.Workloads[name] with { Time = 0 }
                    : before.Workloads.TryGetValue(name, out Figures? then)
                        && now with { Time = then.Time } == then && now.Time <= Drift * then.Time);
            foreach (string name in other.Workloads.Keys.Where(name => !Holds(name)).ToArray())
            {
                other.Workloads.Remove(name);
                Console.WriteLine($"Dropped '{name}' from {Path.GetFileName(path)}");
            }

            other.Save(path);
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
