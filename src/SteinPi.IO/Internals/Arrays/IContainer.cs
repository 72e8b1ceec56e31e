namespace SteinPi.IO.Internals;

/// <summary>A file of several arrays, which may hold scores, log p and the like beside the draws.</summary>
internal interface IContainer : IDisposable
{
    /// <summary>The arrays beside the draws that have not been opened.</summary>
    IEnumerable<string> LeftOut { get; }

    /// <summary>Whether it has an array of weights.</summary>
    bool HasWeights => false;

    /// <summary>The array for a role, or null. It can be read until the container is disposed.</summary>
    RowSource? OpenCompanion(Role role);
}
