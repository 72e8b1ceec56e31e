namespace SteinPi.Numerics;

/// <summary>The body of <see cref="Context.ForEach"/>: a piece of work large enough to want a context of its own.</summary>
internal interface ITask
{
    /// <param name="context">For this task alone.</param>
    /// <param name="index">Which piece of the work. Results must depend on this alone, to be the same at any thread count.</param>
    void Run(Context context, int index);
}
