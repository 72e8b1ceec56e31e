using SteinPi.Numerics;

namespace SteinPi.Estimation;

/// <summary>Where a chunk lies: its fold, the batch of its first row, and that row's position among all.</summary>
internal readonly record struct Place(int Fold, int Batch, int Start);

internal interface IChunkVisitor
{
    /// <summary>Scratch memory taken here goes back after the chunk.</summary>
    void Visit(Context context, in Chunk chunk, Place place);
}

/// <summary>One pass over some rows, a chunk at a time. It ends early, and is then incomplete, once the context should stop.</summary>
internal static class Pass
{
    /// <param name="context">Runs the tasks.</param>
    /// <param name="batches">The rows.</param>
    /// <param name="visitor">Sees each chunk.</param>
    /// <param name="columns">About how many values it computes for each row.</param>
    /// <param name="byFold">Whether one task takes a whole fold, and so may add to that fold's sums. Otherwise it takes a batch.</param>
    /// <param name="isStoppable">Whether it may end early.</param>
    public static void Run<TVisitor>(
        Context context, in Batches batches, in TVisitor visitor, int columns, bool byFold, bool isStoppable = true)
        where TVisitor : struct, IChunkVisitor
    {
        int batchesInTask = byFold ? batches.InFold : 1;
        var walk = new Walk<TVisitor>(batches, visitor, batchesInTask, Chunk.LengthFor(columns), isStoppable);
        context.ForEach(batches.Count / batchesInTask, walk, "estimating");
    }

    private readonly struct Walk<TVisitor>(Batches batches, TVisitor visitor, int batchesInTask, int length, bool isStoppable) : ITask
        where TVisitor : struct, IChunkVisitor
    {
        public void Run(Context context, int index)
        {
            int batch = index * batchesInTask, end = batches.Start(batch + batchesInTask);
            for (int start = batches.Start(batch); start < end && !(isStoppable && context.ShouldStop); start += length)
            {
                context.ThrowIfCancelled();
                while (batches.Start(batch + 1) <= start)
                {
                    batch++;
                }

                using Arena.Scope scope = context.Arena.Open();
                int count = Math.Min(length, end - start);
                var chunk = new Chunk(context.Arena, batches.Rows.Slice(start, count), batches.Weights.Slice(start, count));
                visitor.Visit(context, chunk, new(batch / batches.InFold, batch, start));
            }
        }
    }
}
