using System.Collections.Concurrent;
using System.Diagnostics;
using System.Runtime.ExceptionServices;

namespace SteinPi.Paper;

/// <summary>Computes the units that have no stored result. Subjects run in parallel, and the units of each in turn.</summary>
internal sealed class Runner(ResultStore store, TextWriter progress, int threads)
{
    public Results Run(IEnumerable<Unit> units, bool resume)
    {
        ConcurrentDictionary<string, Observation[]> done = [];
        Unit[] all = [.. units.DistinctBy(unit => unit.Key)];
        foreach (Unit unit in all)
        {
            if (resume && store.Find(unit.Key) is { } stored)
            {
                done[unit.Key] = stored;
            }
        }

        progress.WriteLine($"{all.Length} units of work, {done.Count} of them already done");
        long start = Stopwatch.GetTimestamp();
        IGrouping<Subject, Unit>[] pending = [.. all.Where(unit => !done.ContainsKey(unit.Key)).GroupBy(unit => unit.Subject)];
        var oneByOne = Partitioner.Create(pending, EnumerablePartitionerOptions.NoBuffering);
        try
        {
            Parallel.ForEach(oneByOne, new() { MaxDegreeOfParallelism = threads }, group =>
            {
                Source source = group.Key.Open();
                foreach (Unit unit in group)
                {
                    store.Save(unit.Key, done[unit.Key] = [.. unit.Compute(source)]);
                }

                progress.WriteLine($"[{Stopwatch.GetElapsedTime(start):h\\:mm\\:ss}] {done.Count}/{all.Length} {group.Key.Name}");
            });
        }
        catch (AggregateException failures)
        {
            ExceptionDispatchInfo.Throw(failures.InnerExceptions[0]);
        }

        return new(done);
    }
}
