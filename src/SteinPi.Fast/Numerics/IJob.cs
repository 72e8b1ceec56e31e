namespace SteinPi.Numerics;

/// <summary>The body of a parallel loop. A struct, so that running one allocates nothing.</summary>
internal interface IJob
{
    /// <param name="task">Which piece of the work. Results must depend on this alone, to be the same at any thread count.</param>
    /// <param name="seat">Which thread, below <see cref="Team.Threads"/>: an index for scratch memory.</param>
    void Run(int task, int seat);
}
